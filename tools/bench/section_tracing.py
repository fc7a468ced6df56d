"""The window at 1920x1080 on the software renderer"""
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


def measure_redraws(bench: Bench, screen: Screen, resting: Path) -> None:
    # Inverting a lead reads every lead anew and draws the whole page.
    keys = ["i"] * 4 * bench.repeat
    with open_window(bench, screen, resting) as window:
        window.focus()
        report_keys(bench, window, "redraw, 3x4 and a rhythm strip", keys)
        window.key_ms("4")
        report_keys(bench, window, "redraw, 12x1", keys)
        for key in ("shift+b", "shift+F2", "shift+F7"):
            window.key_ms(key)
        report_keys(bench, window, "redraw, 12x1 with three filters", keys)


def first_tracing_s(bench: Bench, screen: Screen, *records: Path) -> list[float]:
    """The fastest start on each. They take turns, so that a busy moment slows them alike."""
    def once(record: Path) -> float:
        with open_window(bench, screen, record) as window:
            return window.wait_for_paper()
    rounds = [[once(record) for record in records] for _ in range(bench.repeat)]
    return [min(times) for times in zip(*rounds)]


def measure_long_records(bench: Bench, screen: Screen, resting: Path) -> None:
    with open_window(bench, screen) as window:
        window.wait_until_idle(1)
        empty_mib = window.peak_mib()
    records = {"a day as WFDB": bench.day, "a day as EDF": bench.day_edf}
    if bench.large:
        records |= {"ten days": bench.ten_days, "12 leads at 1 kHz": bench.twelve_lead_day}

    for name, record in records.items():
        resting_s, first_s = first_tracing_s(bench, screen, resting, record)
        bench.report(f"first tracing, {name}", first_s / resting_s, "x a 10 s file",
                     f"{first_s:.2f} s against {resting_s:.2f} s")
        with open_window(bench, screen, record) as window:
            window.focus()
            report_keys(bench, window, f"each zoom out to the whole, {name}", ["minus"] * 13)
            for key in ("ctrl+5", "alt+3"):
                window.key_ms(key)
            window.wait_until_idle(1)
            bench.report(f"memory above the empty window, {name}", window.peak_mib() - empty_mib,
                         "MiB", f"empty {empty_mib:.0f} MiB")


def run(bench: Bench) -> None:
    resting = bench.scratch / "resting.hea"
    subprocess.run([bench.cli, "synth", resting], check=True, capture_output=True)
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", f"{WIDTH}x{HEIGHT}x24", "-nolisten",
               "tcp", "-noreset", "-fbdir", str(bench.scratch)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL,
                          text=True) as server:
        try:
            screen = Screen(server, bench.scratch)
            measure_redraws(bench, screen, resting)
            measure_long_records(bench, screen, resting)
        finally:
            server.terminate()
