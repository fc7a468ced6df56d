"""The paper in the real window: layouts, scale, leads, and moving through a record."""
import os

import numpy
import pytest

from paper_driver import Paper
from paper_tools import RATE_HZ, line_centres, measure_square_wave, square_wave, write_wfdb


def wait_for_scale(paper, px_per_mm, speed, gain):
    def measured():
        try:
            found = measure_square_wave(paper.ink(), px_per_mm)
        except (AssertionError, ValueError):
            return False
        return (found[0] == pytest.approx(speed, rel=0.005)
                and found[1] == pytest.approx(gain, abs=1.1 / px_per_mm))
    paper.window.wait(measured, f"{speed} mm/s and {gain} mm/mV on screen")


def test_layouts_and_filters_are_kept_for_the_next_start(app, cli):
    cli("synth", "a.hea")
    paper = Paper(app("a.hea"))
    paper.shows(r"Shows 0.000 s to 10.000 s. Rows: I, aVR, V1, V4; II, aVL, V2, V5; "
                r"III, aVF, V3, V6; II\. 25 mm/s · 10 mm/mV · Filters off")
    paper.press("2", r"V6; II; V1; V5\.")
    paper.press("4", r"Rows: I; II; III; aVR; aVL; aVF; V1; V2; V3; V4; V5; V6\.")
    paper.press("3 o", "Rows: aVL, V1; I, V2; −aVR, V3; II, V4; aVF, V5; III, V6")
    paper.press("7 8", r"to 5\.\d+ s.* 50 mm/s · 5 mm/mV")
    kept = "−aVR.* 50 mm/s · 5 mm/mV · High-pass 0.5 Hz · Low-pass 40 Hz · Mains 60 Hz"
    paper.press("shift+b shift+F2 shift+F8", kept)
    paper.window.key("ctrl+q")
    paper.window.wait_exit()
    Paper(app("a.hea")).shows(kept)


def test_the_screen_is_to_scale_and_can_be_calibrated(app, tmp_path):
    window = app(write_wfdb(tmp_path, "square", {"II": square_wave() + 12}))
    paper = Paper(window, analysed=False)
    window.key("shift+x", "shift+w")
    wait_for_scale(paper, paper.fitted_px_per_mm, 25, 10)
    window.key("7", "0")
    wait_for_scale(paper, paper.fitted_px_per_mm, 50, 20)

    window.key("6", "9", "shift+z")
    window.wait_title("Calibrate Screen")
    window.key("ctrl+a")
    window.type("100")
    window.key("Return")
    window.wait_title("Isoline")
    wait_for_scale(paper, 5, 25, 10)
    window.key("ctrl+0")
    wait_for_scale(paper, paper.fitted_px_per_mm, 25, 10)


def test_the_mains_filter_takes_hum_off_the_screen(app, tmp_path):
    hum = 0.5 * numpy.sin(2 * numpy.pi * 50 * numpy.arange(10 * RATE_HZ) / RATE_HZ)
    paper = Paper(app(write_wfdb(tmp_path, "hum", {"II": hum})), analysed=False)
    paper.window.key("shift+x", "shift+w")

    def height_px():
        return paper.ink()[:, 300:600].any(axis=1).sum()
    paper.window.wait(lambda: height_px() > 30, "the hum")
    paper.window.key("shift+F7")
    paper.window.wait(lambda: 0 < height_px() < 4, "a flat line")


def test_leads_are_inverted_hidden_and_restored(app, cli):
    cli("synth", "a.hea", "--ppg", "--annotate")
    paper = Paper(app("a.hea"))
    paper.shows(r"V6; II; PPG \((not calibrated|scaled to fit)")
    paper.click(6, down=0.12)
    paper.press("i", r"aVR, −V1 \(inverted\), V4")
    paper.press("Down h", r"aVL, V5;.* Hidden: V2")
    paper.press("shift+h", r"aVR, V1, V4; II, aVL, V2, V5;")
    paper.press("shift+a", "With the file’s annotations “atr”")
    paper.window.key("d")
    paper.window.find("Invert V6")
    paper.press("space", r"Rows: aVR.* Hidden: I\b")


def test_moving_through_a_long_record(app, tmp_path):
    signal = numpy.zeros(3600 * RATE_HZ)
    signal[2700 * RATE_HZ + 7] = 2
    window = app(write_wfdb(tmp_path, "long", {"II": signal}, "23:30:00 01/02/2020"))
    paper = Paper(window, analysed=False)
    paper.shows("Shows 23:30:00.000 to 23:30:10.000")
    paper.press("Next Next Prior Right", "Shows 23:30:11.000 to")
    paper.press("End", "Shows 00:29:50.000 to 00:30:00.000")
    paper.answer("g", "Go to a Time.*", "0:10")
    paper.shows("Shows 00:09:55.000 to 00:10:05.000")
    paper.press("plus plus", "Shows 00:09:57.500 to 00:10:02.500.* 25 mm/s")

    paper.press("Escape shift+x w", r"Shows 23:30:00.000 to 00:(30:00|29:59).* 0.0694 mm/s")
    mm = paper.fitted_px_per_mm

    def spikes():
        return line_centres(paper.ink()[:, 150:].sum(axis=0) > 19 * mm) + 150
    window.wait(lambda: len(spikes()) == 1, "one sample in an hour to show")
    assert spikes()[0] == pytest.approx(48 + 0.75 * 250 * mm, abs=3)


def test_a_file_that_shrinks_gives_a_message(app, tmp_path):
    header = write_wfdb(tmp_path, "long", {"II": square_wave(3600)})
    paper = Paper(app(header), analysed=False)
    os.truncate(header.with_suffix(".dat"), 20 * RATE_HZ * 2)
    paper.press("End", r"^[^\n]*long\.dat")


@pytest.mark.parametrize("name, rows", [
    ("scp/welchallyn-2017.scp", "Rows: I, aVR, V1, V4; II, aVL"),
    ("mitdb/208.hea", r"Rows: MLII; V1\..* Ventricular: "),
    ("edf/faros180.edf", r"Rows: ECG; Accelerometer_X \(scaled to fit.* Marker \(not calibrated")])
def test_real_recordings(app, corpus, name, rows):
    Paper(app(corpus / name), analysed=False).shows(rows)
