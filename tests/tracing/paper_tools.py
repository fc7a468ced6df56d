"""Records of known shape, and ways to read a report back."""
import subprocess

import numpy

RATE_HZ = 500
PIXELS_PER_MM = 20


def write_wfdb(folder, name, channels, start=""):
    """`channels` maps names to values in mV. Returns the header's path."""
    frames = numpy.column_stack(list(channels.values()))
    (frames * 1000).round().astype("<i2").tofile(folder / f"{name}.dat")
    header = folder / f"{name}.hea"
    header.write_text(f"{name} {len(channels)} {RATE_HZ} {len(frames)} {start}\n" + "".join(
        f"{name}.dat 16 1000/mV 16 0 {int(round(values[0] * 1000))} "
        f"{int((values * 1000).round().sum()) % 65536} 0 {lead}\n"
        for lead, values in channels.items()))
    return header


def square_wave(seconds=10):
    """1 mV high from 0.5 s to 0.75 s of each second."""
    return (numpy.arange(seconds * RATE_HZ) % RATE_HZ // (RATE_HZ // 4) == 2).astype(float)


def pdf_pages(path):
    """The text of each page."""
    text = subprocess.check_output(["pdftotext", "-layout", path, "-"], text=True)
    return [" ".join(page.split()) for page in text.split("\f")[:-1]]


def render_band(path, top_mm, height_mm):
    """Grey pixels across the first page, PIXELS_PER_MM to the millimetre."""
    data = subprocess.check_output(
        ["pdftoppm", "-gray", "-r", str(25.4 * PIXELS_PER_MM), "-y", str(top_mm * PIXELS_PER_MM),
         "-H", str(height_mm * PIXELS_PER_MM), "-l", "1", "-singlefile", path])
    _, size, _, pixels = data.split(b"\n", 3)
    width, height = map(int, size.split())
    return numpy.frombuffer(pixels, numpy.uint8).reshape(height, width)


def page_size_mm(path):
    """As it is shown, width first."""
    lines = subprocess.check_output(["pdfinfo", path], text=True).splitlines()
    info = dict(line.split(":", 1) for line in lines)
    size = [float(points) / 72 * 25.4 for points in info["Page size"].split()[0:3:2]]
    return size[::-1] if int(info["Page rot"]) % 180 else size


def line_centres(flags):
    """The middle of each run of true flags."""
    edges = numpy.flatnonzero(numpy.diff(numpy.concatenate([[0], flags.astype(int), [0]])))
    return (edges[::2] + edges[1::2]) / 2


def measure_square_wave(ink, pixels_per_mm):
    """(mm per second, mm per mV) of the topmost square_wave() in a mask of the trace."""
    columns = ink.shape[1]
    ink = ink[:, columns // 5:columns * 4 // 5]
    share = ink.mean(axis=1)
    top, base = line_centres(share > 0.12)[:2]
    edges = line_centres(ink[int((top + base) / 2)])
    rising = edges[::2]
    assert len(rising) >= 3
    return (rising[-1] - rising[0]) / (len(rising) - 1) / pixels_per_mm, \
        (base - top) / pixels_per_mm


def measure_pdf(path):
    # Below the heading and the measurements only the trace is black and this wide.
    return measure_square_wave(render_band(path, 60, 42) < 60, PIXELS_PER_MM)
