"""The real window on an X server of its own, timed from outside by what it shows."""
import ctypes
import os
import re
import subprocess
import time
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Iterator

SIZE = "1280x720x24"
# A row of pixels that crosses the paper: x, y, width and height.
PROBE = (200, 400, 400, 1)
Z_PIXMAP = 2
# The grid is the only red in the window; so many of the row's pixels lie on it at least.
GRID_PIXELS = 10
GRID_REDNESS = 25
IDLE_S = 1.0
PATIENCE_S = 600


class XImage(ctypes.Structure):
    _fields_ = [("width", ctypes.c_int), ("height", ctypes.c_int), ("xoffset", ctypes.c_int),
                ("format", ctypes.c_int), ("data", ctypes.c_void_p)]


class Screen:
    def __init__(self, display: str) -> None:
        self.display = display
        self.xlib = ctypes.CDLL("libX11.so.6")
        self.xlib.XOpenDisplay.restype = ctypes.c_void_p
        self.xlib.XDefaultRootWindow.restype = ctypes.c_ulong
        self.xlib.XGetImage.restype = ctypes.POINTER(XImage)
        self.connection = ctypes.c_void_p(self.xlib.XOpenDisplay(display.encode()))
        if not self.connection:
            raise OSError(f"cannot open the display {display}")
        self.root = ctypes.c_ulong(self.xlib.XDefaultRootWindow(self.connection))

    def shows_paper(self) -> bool:
        """The window draws the grid and the traces in one frame."""
        image = self.xlib.XGetImage(self.connection, self.root, *PROBE, ctypes.c_ulong(-1),
                                    Z_PIXMAP)
        pixels = ctypes.string_at(image.contents.data, 4 * PROBE[2])
        self.xlib.XDestroyImage(image)
        return sum(red - green > GRID_REDNESS
                   for green, red in zip(pixels[1::4], pixels[2::4])) >= GRID_PIXELS

    def wait_for_paper(self, shown: bool) -> None:
        deadline = time.monotonic() + PATIENCE_S
        while self.shows_paper() != shown:
            if time.monotonic() > deadline:
                raise TimeoutError("the tracing did not come or go")
            time.sleep(0.003)


@contextmanager
def open_screen() -> Iterator[Screen]:
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", SIZE, "-nolisten", "tcp", "-noreset"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL,
                          text=True) as server:
        assert server.stdout
        try:
            screen = Screen(":" + server.stdout.readline().strip())
            yield screen
            screen.xlib.XCloseDisplay(screen.connection)
        finally:
            server.terminate()


@dataclass
class Window:
    screen: Screen
    process: subprocess.Popen[bytes]

    def _read(self, name: str) -> str:
        if self.process.poll() is not None:
            raise OSError(f"the window ended with status {self.process.returncode}")
        return Path(f"/proc/{self.process.pid}/{name}").read_text()

    def _cpu_s(self) -> float:
        user, system = self._read("stat").rpartition(")")[2].split()[11:13]
        return (int(user) + int(system)) / os.sysconf("SC_CLK_TCK")

    @property
    def peak_mib(self) -> float:
        return int(re.findall(r"VmHWM:\s*(\d+)", self._read("status"))[0]) / 1024

    def wait_until_idle(self) -> float:
        """Gives the CPU time that the program has used by then."""
        used_s = -1.0
        while used_s != (used_s := self._cpu_s()):
            time.sleep(IDLE_S)
        return used_s

    def press(self, key: str) -> float:
        """Gives the CPU time of all that the key sets off."""
        before_s = self._cpu_s()
        env = os.environ | {"DISPLAY": self.screen.display}
        # Without a window manager, nothing else gives the window the keyboard.
        subprocess.run(["xdotool", "search", "--all", "--onlyvisible", "--pid",
                        str(self.process.pid), "--name", ".", "windowfocus", "--sync"],
                       env=env, check=True)
        subprocess.run(["xdotool", "key", key], env=env, check=True)
        return self.wait_until_idle() - before_s


@contextmanager
def open_window(screen: Screen, program: Path, home: Path, *files: Path) -> Iterator[Window]:
    """With standard settings, and nothing of the user's session."""
    env = {"DISPLAY": screen.display, "HOME": str(home), "LC_ALL": "C.UTF-8", "GTK_A11Y": "none",
           "DBUS_SESSION_BUS_ADDRESS": "disabled:", "GSETTINGS_BACKEND": "memory",
           "GSK_RENDERER": "cairo", "GDK_DEBUG": "gl-disable", "GIO_USE_VFS": "local"}
    with subprocess.Popen([program, *files], env=env, stderr=subprocess.DEVNULL) as process:
        try:
            yield Window(screen, process)
        finally:
            process.kill()
    screen.wait_for_paper(False)
