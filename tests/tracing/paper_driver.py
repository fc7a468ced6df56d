"""The Tracing view, as its tests see it."""
import re
import subprocess

import numpy

# At 1280x720 the text is 12 px, the pulses take four times that, and a little is left at the right.
LEFT_PX = 48
RIGHT_PX = 7.2


class Paper:
    def __init__(self, window, analysed=True):
        self.window = window
        self.node = window.find("ECG tracing")
        self.shows("Normal: " if analysed else "Rows: ")

    def shows(self, pattern):
        """Waits until the summary for screen readers matches."""
        try:
            return self.window.wait(lambda: re.search(pattern, self.node.description), pattern)
        except AssertionError as error:
            raise AssertionError(f"{error}; it says: {self.node.description}") from None

    def press(self, keys, pattern):
        self.window.key(*keys.split())
        return self.shows(pattern)

    def status(self, pattern):
        return re.fullmatch(pattern, self.window.find(pattern, "label").name)

    @property
    def fitted_px_per_mm(self):
        return (self.node.extents[2] - LEFT_PX - RIGHT_PX) / 250

    def at(self, seconds, down):
        """The screen position of a time on a fitted page that starts at 0."""
        x = LEFT_PX + seconds * 25 * self.fitted_px_per_mm
        return self.window.point(self.node, x / self.node.extents[2], down)

    def click(self, seconds, down=0.5):
        self.window.desktop.xdotool("mousemove", *self.at(seconds, down), "click", 1)
        self.window.settle()

    def answer(self, key, heading, text):
        self.window.key(key)
        self.window.find(heading)
        self.window.wait(lambda: "Isoline" not in self.window.title, "the dialog")
        self.window.type(text)
        self.window.key("Return")
        self.window.wait_title("Isoline")

    def ink(self):
        """Where the paper, without its margins above and below, is dark."""
        self.window.settle()
        left, top = self.window.point(self.node, 0, 0)
        _, _, width, height = self.node.extents
        width, height = width - 20, height - 60
        data = subprocess.check_output(
            ["import", "-window", "root", "-crop", f"{width}x{height}+{left}+{top + 20}", "-depth",
             "8", "gray:-"], env=self.window.desktop.env)
        return numpy.frombuffer(data, numpy.uint8).reshape(height, width) < 150
