"""Drives the real window: keys and clicks through xdotool, and what it shows through AT-SPI."""
import os
import re
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from gi.repository import Gio, GLib

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("ISOLINE_BUILD", ROOT / "build")).resolve()
PROGRAM = Path(os.environ.get("ISOLINE_APP", BUILD / "src/app/isoline"))
# A limit against hanging, not a measure of speed.
PATIENCE_S = float(os.environ.get("ISOLINE_PATIENCE_S", 60))
ACCESSIBLE = "org.a11y.atspi.Accessible"
REGISTRY = ("org.a11y.atspi.Registry", "/org/a11y/atspi/accessible/root")
STATES = dict(checked=4, focusable=11, focused=12, pressed=20, selected=23, sensitive=24,
              invalid=36)


def wait_for(condition, what="a condition"):
    """Polls until the condition gives something true, and returns that."""
    deadline = time.monotonic() + PATIENCE_S
    while not (result := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.15)
    return result


class Desktop:
    """An X server, a window manager and a private bus, all of this test run's own."""

    def __init__(self, size="1280x720"):
        self.folder = tempfile.TemporaryDirectory(prefix="isoline-desktop-")
        self.processes = []
        # Openbox 3.6 reads freed memory, and crashes without GLib's slice allocator.
        foreign = ("WAYLAND_DISPLAY", "LANGUAGE", "G_SLICE")
        self.env = {k: v for k, v in os.environ.items() if k not in foreign}
        self.env.update(XDG_RUNTIME_DIR=self.folder.name, HOME=self.folder.name)
        number = self._start("Xvfb", "-displayfd", "1", "-screen", "0", size + "x24", "-nolisten",
                             "tcp", "-noreset").stdout.readline().strip()
        config = Path(__file__).with_name("bus.conf")
        address = self._start("dbus-daemon", f"--config-file={config}",
                              f"--address=unix:dir={self.folder.name}",
                              "--print-address").stdout.readline().strip()
        self.env.update(DISPLAY=":" + number, DBUS_SESSION_BUS_ADDRESS=address,
                        AT_SPI_BUS_ADDRESS=address)
        self._start("openbox", "--config-file", Path(__file__).with_name("openbox.xml"))
        self._start("/usr/libexec/at-spi2-registryd")
        self.notifications = self._start(sys.executable,
                                         Path(__file__).with_name("notifications.py")).stdout
        self.notifications.readline()
        self.bus = Gio.DBusConnection.new_for_address_sync(
            address, Gio.DBusConnectionFlags.AUTHENTICATION_CLIENT
            | Gio.DBusConnectionFlags.MESSAGE_BUS_CONNECTION)
        wait_for(lambda: self.ask_bus("NameHasOwner", REGISTRY[0]), "the registry")
        wait_for(lambda: self.xdotool("get_desktop"), "the window manager")

    def _start(self, *command):
        self.processes.append(subprocess.Popen(command, env=self.env, text=True,
                                               stdout=subprocess.PIPE, stderr=subprocess.DEVNULL))
        return self.processes[-1]

    def call(self, name, path, interface, method, signature="()", *arguments):
        """The first result, or None if the object has gone."""
        try:
            result = self.bus.call_sync(name, path, interface, method,
                                        GLib.Variant(signature, arguments), None, 0,
                                        PATIENCE_S * 1000).unpack()
        except GLib.Error:
            return None
        return result[0] if result else None

    def ask_bus(self, method, name):
        return self.call("org.freedesktop.DBus", "/", "org.freedesktop.DBus", method, "(s)", name)

    def wait_notified(self, title):
        os.set_blocking(self.notifications.fileno(), False)
        wait_for(lambda: title + "\n" in self.notifications, f"the notification {title!r}")

    def xdotool(self, *arguments):
        return subprocess.run(["xdotool", *map(str, arguments)], capture_output=True, text=True,
                              env={**self.env, "LC_ALL": "C.UTF-8"}).stdout.strip()

    def close(self):
        self.bus.close_sync()
        for process in reversed(self.processes):
            process.terminate()
            process.communicate()
        self.folder.cleanup()


class Node:
    """One widget, as a screen reader sees it."""

    def __init__(self, desktop, reference, top=None):
        self.desktop, self.reference, self.top = desktop, reference, top or self

    def _call(self, interface, method, *arguments):
        return self.desktop.call(*self.reference, interface, method, *arguments)

    def _property(self, name):
        return self._call("org.freedesktop.DBus.Properties", "Get", "(ss)", ACCESSIBLE, name) or ""

    @property
    def name(self):
        # GTK 4.8 names a button with a mnemonic twice, as "_Save Save".
        name = self._property("Name")
        first, second = name[:len(name) // 2], name[len(name) // 2 + 1:]
        return second if "_" in first and first.replace("_", "") == second else name

    @property
    def description(self):
        return self._property("Description")

    @property
    def role(self):
        return self._call(ACCESSIBLE, "GetRoleName")

    @property
    def text(self):
        return self._call("org.a11y.atspi.Text", "GetText", "(ii)", 0, 1 << 20)

    def has(self, state):
        words = self._call(ACCESSIBLE, "GetState") or [0, 0]
        return bool(words[STATES[state] // 32] >> STATES[state] % 32 & 1)

    @property
    def extents(self):
        """x, y, width and height within its window."""
        return self._call("org.a11y.atspi.Component", "GetExtents", "(u)", 1) or (0, 0, 0, 0)

    def children(self):
        return [Node(self.desktop, child, self.top)
                for child in self._call(ACCESSIBLE, "GetChildren") or []]

    def walk(self):
        yield self
        for child in self.children():
            yield from child.walk()


class App:
    """One run of the program. Runs with the same `home` share settings, drafts and reviews."""

    def __init__(self, desktop, home, *arguments, env=None, **options):
        self.desktop = desktop
        self.log = tempfile.TemporaryFile("a+", errors="replace")
        self.env = {**desktop.env, "HOME": str(home), "LC_ALL": "C.UTF-8",
                    "XDG_CONFIG_HOME": f"{home}/config", "XDG_DATA_HOME": f"{home}/data",
                    "XDG_STATE_HOME": f"{home}/state", "GSETTINGS_BACKEND": "keyfile",
                    "XDG_CACHE_HOME": f"{desktop.folder.name}/cache", "GSK_RENDERER": "cairo",
                    "GDK_DEBUG": "gl-disable", "GIO_USE_VFS": "local", "G_DEBUG": "fatal-warnings",
                    # GTK and fontconfig keep memory until the end; the core's leaks are tested.
                    "ASAN_OPTIONS": "detect_leaks=0", "G_SLICE": "always-malloc", **(env or {})}
        settings = Path(home, "config/gtk-4.0/settings.ini")
        settings.parent.mkdir(parents=True, exist_ok=True)
        Path(home, "data").mkdir(exist_ok=True)
        settings.write_text("[Settings]\ngtk-enable-animations=false\ngtk-cursor-blink=false\n")
        desktop.xdotool("mousemove", 0, 0)
        self.process = subprocess.Popen([PROGRAM, *map(str, arguments)], env=self.env,
                                        stdout=self.log, stderr=self.log, **options)
        try:
            self.root = self.wait(self._find_root, "the program on the accessibility bus")
            self.wait(lambda: self.desktop.xdotool("getactivewindow", "getwindowpid")
                      == str(self.process.pid), "the window")
        except AssertionError:
            self.kill()
            raise

    def _find_root(self):
        for node in Node(self.desktop, REGISTRY).children():
            pid = self.desktop.ask_bus("GetConnectionUnixProcessID", node.reference[0])
            if pid == self.process.pid:
                return node
        return None

    def output(self):
        self.log.seek(0)
        return self.log.read()

    def wait(self, condition, what="a condition"):
        def alive_and_true():
            assert self.process.poll() is None, f"the program ended:\n{self.output()}"
            return condition()
        return wait_for(alive_and_true, what)

    def nodes(self):
        """Every widget that shows, those of the newest window first."""
        for window in reversed(self.root.children()):
            yield from Node(self.desktop, window.reference).walk()

    def look(self, pattern, role=None):
        """The first widget whose whole name matches the regular expression, or None."""
        return next((node for node in self.nodes()
                     if re.fullmatch(pattern, node.name, re.S) and role in (None, node.role)), None)

    def find(self, pattern, role=None):
        """Waits for such a widget."""
        return self.wait(lambda: self.look(pattern, role), f"{role or 'a widget'} {pattern!r}")

    def wait_gone(self, pattern, role=None):
        self.wait(lambda: not self.look(pattern, role), f"{pattern!r} to go")

    @property
    def title(self):
        """Of the window that has the keyboard."""
        return self.desktop.xdotool("getactivewindow", "getwindowname")

    def wait_title(self, pattern):
        self.wait(lambda: re.search(pattern, self.title), f"the title {pattern!r}")

    def settle(self):
        """Returns once the program has had its turn at the input sent so far."""
        for _ in range(3):
            time.sleep(0.03)
            self.root.children()

    def key(self, *keys):
        for key in keys:
            self.desktop.xdotool("key", key)
            self.settle()

    def activate(self, action):
        """Runs a command even behind a modal dialog, where a late result would strike."""
        for name in self.desktop.call("org.freedesktop.DBus", "/", "org.freedesktop.DBus",
                                      "ListNames"):
            if self.desktop.ask_bus("GetConnectionUnixProcessID", name) == self.process.pid:
                self.desktop.call(name, "/org/isoline/Isoline/window/1", "org.gtk.Actions",
                                  "Activate", "(sava{sv})", action, [], {})
        self.settle()

    def type(self, text):
        """Keys for ASCII; other text is pasted, because the keyboard map has no keys for it."""
        if text.isascii():
            self.desktop.xdotool("type", "--delay", 4, "--", text.replace("\n", "\r"))
        else:
            subprocess.run(["xclip", "-selection", "clipboard"], input=text.encode(), check=True,
                           env=self.desktop.env, stdout=subprocess.DEVNULL,
                           stderr=subprocess.DEVNULL)
            time.sleep(0.2)
            self.key("ctrl+v")
            time.sleep(0.3)
        self.settle()

    def point(self, node, across=0.5, down=0.5):
        """The screen position at a fraction of the widget, which is in the active window."""
        def laid_out():
            before = node.extents
            self.settle()
            return min(before[2:]) > 0 and node.extents == before
        self.wait(laid_out, "the widget to be laid out")
        info = subprocess.run(["xwininfo", "-id", self.desktop.xdotool("getactivewindow")],
                              env=self.desktop.env, capture_output=True, text=True).stdout
        left, top, width, height = (int(re.search(name + r": +(-?\d+)", info)[1])
                                    for name in ("Absolute upper-left X", "Absolute upper-left Y",
                                                 "Width", "Height"))
        x, y, w, h = node.extents
        # The frame that GTK draws lies outside the window's own coordinates.
        _, _, inner_width, inner_height = node.top.extents
        return (round(left + (width - inner_width) / 2 + x + across * w),
                round(top + (height - inner_height) / 2 + y + down * h))

    def click(self, target, role=None, across=0.5, down=0.5, button=1):
        node = self.find(target, role) if isinstance(target, str) else target
        self.desktop.xdotool("mousemove", *self.point(node, across, down), "click", button)
        self.settle()

    def drag(self, start, end):
        """Between two screen positions, as point() gives them."""
        middle = [(a + b) // 2 for a, b in zip(start, end)]
        for step in (("mousemove", *start), ("mousedown", 1), ("mousemove", *middle),
                     ("mousemove", *end), ("mouseup", 1)):
            self.desktop.xdotool(*step)
            self.settle()

    def choose_file(self, title, path):
        """Answers the file chooser whose title matches."""
        self.wait_title(title)
        self.settle()
        self.key("ctrl+l", "ctrl+a")
        self.type(str(path))

        def accepted():
            if re.search(title, self.title):
                self.key("Return")
                time.sleep(0.5)
            return not re.search(title, self.title)
        self.wait(accepted, "the chooser to close")

    def screenshot(self, path):
        self.settle()
        subprocess.run(["import", "-window", "root", path], env=self.desktop.env, check=True)

    def wait_exit(self):
        assert self.process.wait(PATIENCE_S) == 0, self.output()

    def kill(self):
        self.process.kill()
        self.process.wait()

    def close(self):
        """Ends the run, and fails if the program had crashed."""
        if self.log.closed:
            return
        self.kill()
        output = self.output()
        self.log.close()
        assert self.process.returncode in (0, -signal.SIGKILL) and "Sanitizer" not in output, output
