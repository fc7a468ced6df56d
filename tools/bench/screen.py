"""Drives and times the real window, on an X server of its own."""
import mmap
import os
import statistics
import subprocess
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from harness import Bench

WIDTH, HEIGHT = 1920, 1080
BYTES_PER_PIXEL = 4
FRAME_MS = 1000 / 60
PATIENCE_S = 300
SETTINGS = f"""[org/isoline/Isoline]
window-width={WIDTH}
window-height={HEIGHT}
side-panel=false
"""


def thread_cpu_ms(pid: int, thread: str | int) -> float:
    try:
        return int(Path(f"/proc/{pid}/task/{thread}/schedstat").read_text().split()[0]) / 1e6
    except OSError:
        return 0


def is_runnable(pid: int) -> bool:
    return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] == "R"


class Screen:
    """An X server of our own, whose pixels can be read from a file."""

    def __init__(self, server: "subprocess.Popen[str]", folder: Path) -> None:
        assert server.stdout
        self.pid = server.pid
        self.env = os.environ | {
            "DISPLAY": ":" + server.stdout.readline().strip(), "GDK_BACKEND": "x11",
            "GSK_RENDERER": "cairo", "GDK_DEBUG": "gl-disable", "GTK_A11Y": "none",
            "GSETTINGS_BACKEND": "keyfile", "DBUS_SESSION_BUS_ADDRESS": "disabled:",
            "ADW_DISABLE_PORTAL": "1", "GIO_USE_VFS": "local"}
        with open(folder / "Xvfb_screen0", "rb") as file:
            self.pixels = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)

    def shows_paper(self) -> bool:
        """Whether the red lines of the grid cross the middle of the screen."""
        start = len(self.pixels) - HEIGHT // 2 * WIDTH * BYTES_PER_PIXEL
        row = self.pixels[start:start + WIDTH * BYTES_PER_PIXEL // 2]
        return sum(red - green > 30 for green, red in zip(row[1::4], row[2::4])) > 20

    def xdotool(self, *arguments: str) -> None:
        subprocess.run(["xdotool", *arguments], env=self.env, check=True)


@contextmanager
def start_screen(bench: Bench) -> Iterator[Screen]:
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", f"{WIDTH}x{HEIGHT}x24", "-nolisten",
               "tcp", "-noreset", "-fbdir", str(bench.scratch)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL,
                          text=True) as server:
        try:
            yield Screen(server, bench.scratch)
        finally:
            server.terminate()


class Window:
    def __init__(self, screen: Screen, process: "subprocess.Popen[bytes]") -> None:
        self.screen, self.process = screen, process
        self.started = time.perf_counter()

    def _check(self) -> None:
        if self.process.poll() is not None or time.perf_counter() - self.started > PATIENCE_S:
            raise OSError("the window ended or hung")

    def wait_for_paper(self) -> float:
        """Seconds from the start of the program."""
        while not self.screen.shows_paper():
            self._check()
            time.sleep(0.005)
        return time.perf_counter() - self.started

    def wait_until_idle(self, quiet_s: float) -> None:
        pid = self.process.pid
        before = None
        while True:
            self._check()
            now = [thread_cpu_ms(pid, task) for task in os.listdir(f"/proc/{pid}/task")]
            if now == before and not is_runnable(pid) and not is_runnable(self.screen.pid):
                return
            before = now
            time.sleep(quiet_s)

    def focus(self) -> None:
        self.wait_for_paper()
        self.screen.xdotool("search", "--all", "--onlyvisible", "--pid", str(self.process.pid),
                            "--name", ".", "windowfocus", "--sync")
        self.wait_until_idle(1)

    def key_ms(self, key: str) -> float:
        """CPU time of the main thread and of the X server, from a key to the finished picture."""
        def spent() -> float:
            return sum(thread_cpu_ms(pid, pid) for pid in (self.process.pid, self.screen.pid))
        before = spent()
        self.screen.xdotool("key", key)
        self.wait_until_idle(0.1)
        return spent() - before

    def peak_mib(self) -> float:
        status = Path(f"/proc/{self.process.pid}/status").read_text()
        return int(status.split("VmHWM:")[1].split()[0]) / 1024


@contextmanager
def open_window(bench: Bench, screen: Screen, *record: Path) -> Iterator[Window]:
    with tempfile.TemporaryDirectory(dir=bench.scratch) as home:
        keyfile = Path(home, "glib-2.0/settings/keyfile")
        keyfile.parent.mkdir(parents=True)
        keyfile.write_text(SETTINGS)
        env = screen.env | {f"XDG_{kind}_HOME": home for kind in ("CONFIG", "DATA", "STATE")}
        with subprocess.Popen([bench.build / "src/app/isoline", *record], env=env,
                              stderr=subprocess.DEVNULL) as process:
            try:
                yield Window(screen, process)
            finally:
                process.kill()
    while screen.shows_paper():
        time.sleep(0.01)


def report_keys(bench: Bench, window: Window, name: str, keys: list[str]) -> None:
    """A key that does nothing gives the cost of sending one, which is taken off."""
    sending_ms = statistics.median(window.key_ms("y") for _ in range(5))
    times_ms = [window.key_ms(key) - sending_ms for key in keys]
    median_ms = statistics.median(times_ms)
    bench.report(name, median_ms / FRAME_MS, "x 60 Hz frame",
                 f"median {median_ms:.1f} ms CPU, slowest {max(times_ms):.1f} ms")
