"""`isoline-cli report`."""
import re
import subprocess
import xml.etree.ElementTree as ElementTree

import numpy
import pytest

from paper_tools import (PIXELS_PER_MM, line_centres, measure_pdf, page_size_mm, pdf_pages,
                         render_band, square_wave, write_wfdb)


@pytest.fixture
def square(tmp_path):
    return write_wfdb(tmp_path, "square", {"II": square_wave() + 12})


@pytest.mark.parametrize("paper, speed, gain", [
    ("a4", 25, 10), ("letter", 25, 10), ("a4", 50, 20), ("letter", 12.5, 10)])
def test_the_pdf_is_to_scale(cli, tmp_path, square, paper, speed, gain):
    cli("report", square, "-o", "r.pdf", "--paper", paper, "--speed", speed, "--gain", gain,
        "--no-overlays")
    assert measure_pdf(tmp_path / "r.pdf") == pytest.approx((speed, gain), rel=0.005)
    assert f"{speed} mm/s · {gain} mm/mV · Filters off" in pdf_pages(tmp_path / "r.pdf")[0]


@pytest.mark.parametrize("paper, size_mm", [("a4", (297, 210)), ("letter", (279.4, 215.9))])
def test_page_and_grid(cli, tmp_path, square, paper, size_mm):
    cli("report", square, "-o", "r.pdf", "--paper", paper, "--no-overlays")
    assert page_size_mm(tmp_path / "r.pdf") == pytest.approx(size_mm, abs=0.4)
    band = render_band(tmp_path / "r.pdf", 82, 4)[:, 25 * PIXELS_PER_MM:-25 * PIXELS_PER_MM]
    lines = line_centres(numpy.median(band, axis=0) < 245) / PIXELS_PER_MM
    assert len(lines) > 200 and numpy.diff(lines) == pytest.approx(1, abs=0.1)
    images = subprocess.check_output(["pdfimages", "-list", tmp_path / "r.pdf"], text=True)
    assert len(images.splitlines()) == 2, "a heading and no image: the page is all vector"


def test_every_page_says_whose_it_is_and_how_to_read_it(cli, tmp_path):
    cli("synth", "a.edf", "--heart-rate", 60)
    cli("edit", "a.edf", "--set", "last_name=Doe <b>&", "--set", "id=A-17", "-o", "b.edf")
    cli("report", "b.edf", "-o", "r.pdf", "--speed", 50, "--layout", "6x2", "--cabrera",
        "--baseline", "--mains", 60, "--low-pass", 40)
    pages = pdf_pages(tmp_path / "r.pdf")
    assert len(pages) == 2
    for number, page in enumerate(pages, 1):
        for expected in ("Doe <b>&", "ID A-17", "Unconfirmed", "60 bpm", "Sinus rhythm", "−aVR",
                         "50 mm/s · 10 mm/mV · High-pass 0.5 Hz · Low-pass 40 Hz · Mains 60 Hz",
                         "Not a certified medical device", f"Page {number} of 2"):
            assert expected in page


@pytest.mark.parametrize("name", ["Παπαδόπουλος", "Иванова", "山田太郎", "김민준", "כהן", "حداد"])
def test_names_in_any_script(cli, tmp_path, name):
    cli("synth", "a.xml")
    cli("edit", "a.xml", "--set", f"last_name={name}", "-o", "b.xml")
    # Cairo 1.16 leaks a small table when it embeds a CJK font.
    cli("report", "b.xml", "-o", "r.pdf", env={"ASAN_OPTIONS": "detect_leaks=0"})
    # Readers differ on the order in which they give right-to-left text.
    assert set(name) <= set(pdf_pages(tmp_path / "r.pdf")[0])


def test_channels_that_overflow_a_page_go_on(cli, tmp_path):
    names = [f"X{number:02}" for number in range(30)]
    header = write_wfdb(tmp_path, "wide", dict.fromkeys(names, square_wave()))
    cli("report", header, "-o", "r.pdf")
    pages = pdf_pages(tmp_path / "r.pdf")
    assert len(pages) > 1
    assert [word for page in pages for word in page.split() if word in names] == names


def test_svg_and_png(cli, tmp_path, square):
    cli("report", square, "-o", "r.SVG")
    root = ElementTree.parse(tmp_path / "r.SVG").getroot()
    assert float(root.get("width").removesuffix("pt")) == pytest.approx(297 / 25.4 * 72, abs=1)
    assert not root.findall(".//{*}image")
    cli("report", square, "-o", "r.png")
    png = (tmp_path / "r.png").read_bytes()
    assert png.startswith(b"\x89PNG") and int.from_bytes(png[16:20], "big") == 297 * 8


@pytest.mark.parametrize("arguments, message", [
    (["-o", "r.doc"], ".pdf, .svg or .png"),
    (["-o", "r.pdf", "--speed", "30"], "--speed must be one of"),
    (["-o", "r.pdf", "--at", "soon"], "--at must be"),
    (["-o", "r.pdf", "--at", "11"], "past the end")])
def test_wrong_calls(cli, tmp_path, square, arguments, message):
    assert message in cli("report", square, *arguments, status=2).stderr
    assert not list(tmp_path.glob("r.*"))


def test_a_failed_write_names_the_place(cli, square):
    assert "absent/r.pdf" in cli("report", square, "-o", "absent/r.pdf", status=1).stderr


def test_a_long_record_gets_holter_pages_first_and_the_strip_asked_for(cli, tmp_path):
    cli("synth", "a.hea", "--seconds", 400, "--leads", 2, "--rate", 250)
    cli("report", "a.hea", "-o", "r.pdf", "--at", 120)
    pages = pdf_pages(tmp_path / "r.pdf")
    assert "Holter" in pages[0] and "QTc Bazett" not in pages[0]
    assert any("ECG, measured" in page and ":02:10" in page for page in pages)
    assert any("SDNN" in page for page in pages[1:])


@pytest.mark.parametrize("layout, gain", [("12x1", 10), ("6x2", 20)])
def test_calibration_pulses_do_not_run_together(cli, tmp_path, layout, gain):
    cli("synth", "a.hea")
    cli("report", "a.hea", "-o", "r.pdf", "--layout", layout, "--gain", gain, "--no-overlays")
    gutter = render_band(tmp_path / "r.pdf", 55, 132)[:, 9 * PIXELS_PER_MM:18 * PIXELS_PER_MM]
    inked = numpy.concatenate([[0], (gutter < 60).any(axis=1), [0]])
    heights_mm = numpy.diff(numpy.flatnonzero(numpy.diff(inked)))[::2] / PIXELS_PER_MM
    assert len(heights_mm) >= 3 and heights_mm == pytest.approx(gain, abs=0.4)


def test_a_second_that_is_left_out_is_owned_up_to(cli, tmp_path):
    for seconds in (10, 11):
        cli("synth", "a.hea", "--seconds", seconds)
        cli("report", "a.hea", "-o", "r.pdf")
        page, = pdf_pages(tmp_path / "r.pdf")
        assert re.findall("Last (.*) s not printed", page) == ["1.0"] * (seconds - 10)


def test_a_short_remainder_is_not_cut_into_columns(cli, tmp_path):
    cli("synth", "a.hea", "--seconds", 12)
    cli("report", "a.hea", "-o", "r.pdf", "--no-overlays")
    first, second = pdf_pages(tmp_path / "r.pdf")
    assert "I aVR V1 V4" in first and "I II III aVR aVL aVF V1 V2 V3 V4 V5 V6" in second


def test_three_leads_at_double_gain_share_the_first_page(cli, tmp_path):
    header = write_wfdb(tmp_path, "three", dict.fromkeys(("V1", "V2", "V5"), square_wave()))
    cli("report", header, "-o", "r.pdf", "--gain", 20)
    assert len(pdf_pages(tmp_path / "r.pdf")) == 1


def test_short_intervals_are_given(cli, tmp_path):
    cli("synth", "a.hea", "--heart-rate", 180, "--annotate")
    cli("report", "a.hea", "-o", "r.pdf", "--annotator", "atr")
    assert len(re.findall(r"N 3\d\d", pdf_pages(tmp_path / "r.pdf")[0])) > 20


def test_a_files_confirmation_does_not_cover_our_values(cli, corpus, tmp_path):
    cli("report", corpus / "scp/pfe105-high.scp", "-o", "r.pdf")
    page = pdf_pages(tmp_path / "r.pdf")[0]
    assert "Confirmed in the file" in page and "Isoline, unconfirmed" in page
