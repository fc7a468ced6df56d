"""Comparing, printing, exporting and sending, in the real window."""
import os
import stat
from pathlib import Path

import pytest

from paper_driver import Paper
from paper_tools import measure_pdf, page_size_mm, pdf_pages, square_wave, write_wfdb


def make(cli, name, patient_id, date, *options):
    cli("synth", "source.edf", *options)
    cli("edit", "source.edf", "--set", f"id={patient_id}", "--set", f"recording_date={date}",
        "--set", "last_name=Doe", "-o", name)
    os.remove(cli.folder / "source.edf")


def wait_for_change_of_rate(window, change):
    window.wait(lambda: any(node.description == f"Change in Rate, bpm: {change}"
                            for node in window.nodes()), f"a change of {change}")


def test_compare_offers_the_latest_earlier_ecg_and_warns_of_another_id(app, cli, tmp_path):
    for name, patient_id, date, rate in (
            ("now", "7", "2021-06-01", 75), ("before", "7", "2020-01-01", 60),
            ("oldest", "7", "2015-01-01", 50), ("later", "7", "2022-01-01", 100),
            ("namesake", "8", "2021-01-01", 70)):
        make(cli, f"{name}.edf", patient_id, date, "--heart-rate", rate)
    cli("synth", "source.edf", "--heart-rate", 80)
    cli("edit", "source.edf", "--set", "id=9", "--set", "recording_date=2019-01-01",
        "-o", "stranger.edf")
    window = Paper(app("now.edf")).window
    window.key("ctrl+d")
    window.wait_title("Compare")
    wait_for_change_of_rate(window, "+15")
    assert not window.look(".*(differ|missing).*")
    window.key("comma")
    wait_for_change_of_rate(window, "+25")
    window.key("period", "period")
    window.find("The patient IDs differ: 7 and 8.*")
    window.key("period")
    window.find("Later")
    window.key("alt+m")
    window.find("Both median beats, overlaid")

    window.key("ctrl+o")
    window.choose_file("Choose a Recording", tmp_path / "stranger.edf")
    window.find("The patient IDs differ: 7 and 9.*")
    wait_for_change_of_rate(window, "−5")
    window.key("Escape")
    window.wait_title("now.edf")


def test_compare_passes_over_a_copy_and_claims_no_order_it_does_not_know(app, cli, tmp_path):
    make(cli, "now.edf", "7", "2021-06-01", "--heart-rate", 75)
    make(cli, "before-with-a-long-name-for-the-list-2.edf", "7", "2020-01-01", "--heart-rate", 60)
    cli("edit", "now.edf", "--set", "sex=male", "-o", "now.edf")
    cli("convert", "now.edf", "copy.scp")
    (tmp_path / "elsewhere").mkdir()
    cli("edit", "now.edf", "--set", "recording_time=", "--set", "sex=female",
        "-o", "elsewhere/untimed.scp")
    window = Paper(app("now.edf")).window
    window.key("ctrl+d")
    wait_for_change_of_rate(window, "+15")
    window.find(r"2020-01-01 09:00 · before-with-a-…he-list-2\.edf")
    window.find(r"Earlier: Median of \d+ beats")
    window.key("period")
    window.find("Both start at the same time.*")

    window.key("ctrl+o")
    window.choose_file("Choose a Recording", tmp_path / "elsewhere/untimed.scp")
    window.find("The IDs agree, but the sexes differ.*")
    window.find("Other", "label")


def test_compare_orders_by_the_utc_offsets(app, cli):
    for name, time, offset, rate in (("now", "09:00:00", -300, 75), ("before", "13:00:00", 60, 60)):
        make(cli, f"{name}.scp", "7", "2021-06-01", "--heart-rate", rate)
        cli("edit", f"{name}.scp", "--set", f"recording_time={time}",
            "--set", f"utc_offset_min={offset}", "-o", f"{name}.scp")
    window = Paper(app("now.scp")).window
    window.key("ctrl+d")
    window.find(r"(Earlier|Later): Median of \d+ beats")
    assert window.look("Earlier", "label")
    wait_for_change_of_rate(window, "+15")


def test_compare_says_why_it_has_nothing_to_show(app, tmp_path):
    window = app(write_wfdb(tmp_path, "square", {"II": square_wave()}))
    Paper(window, analysed=False)
    window.key("ctrl+d")
    window.find("This ECG has no patient ID.*Other File.*")
    window.key("ctrl+o")
    window.choose_file("Choose a Recording", write_wfdb(tmp_path, "eeg", {"EEG": square_wave()}))
    window.find("Other: .*ECG.*")


def test_export_follows_the_paper_and_the_page_size(app, cli, tmp_path):
    make(cli, "a.edf", "7", "2021-06-01")
    paper = Paper(app("a.edf"))
    paper.press("3 8 shift+F2 Down h ctrl+shift+F3", "Hidden: I")
    window = paper.window
    window.key("ctrl+shift+p")
    window.choose_file("Export Report", tmp_path / "r.pdf")
    window.find("Exported “r.pdf”")
    assert page_size_mm(tmp_path / "r.pdf") == pytest.approx((279.4, 215.9), abs=0.4)
    page, = pdf_pages(tmp_path / "r.pdf")
    assert "Doe" in page and "25 mm/s · 5 mm/mV · Low-pass 40 Hz · Hidden: I" in page

    window.wait_title("Isoline")
    window.key("ctrl+shift+p")
    window.choose_file("Export Report", tmp_path / "r.doc")
    window.find("Could Not Export the Report")


def test_print_is_to_scale(app, tmp_path):
    window = app(write_wfdb(tmp_path, "square", {"II": square_wave()}),
                 env={"GTK_PRINT_BACKENDS": "file"})
    Paper(window, analysed=False)
    window.key("shift+x", "shift+w", "ctrl+p")
    window.wait_title("^Print")
    window.click("Print to File")
    window.wait(lambda: window.find(".*Print", "button").has("sensitive"), "a printer")
    window.key("alt+p")
    printed = window.wait(lambda: next((path for path in tmp_path.rglob("*.pdf")
                                        if b"%%EOF" in path.read_bytes()), None), "the print")
    assert measure_pdf(printed) == pytest.approx((25, 10), rel=0.005)


def test_send_hands_a_private_pdf_to_the_mail_program(app, cli, tmp_path):
    make(cli, "a.edf", "7", "2021-06-01")
    fake = tmp_path / "bin/xdg-email"
    fake.parent.mkdir()
    fake.write_text('#!/bin/sh\n[ -e sent ] && exit 4\nprintf "%s\\n" "$@" > t && mv t sent\n')
    fake.chmod(0o755)
    window = Paper(app("a.edf", env={"PATH": f"{fake.parent}:{os.environ['PATH']}"})).window
    window.key("ctrl+m")
    window.wait((tmp_path / "sent").exists, "the mail program")
    arguments = (tmp_path / "sent").read_text().splitlines()
    attachment = Path(arguments[arguments.index("--attach") + 1])
    assert "Doe" in pdf_pages(attachment)[0] and "Doe" not in "".join(arguments)
    assert stat.S_IMODE(attachment.parent.stat().st_mode) == 0o700

    window.wait_title("Isoline")
    window.key("ctrl+m")
    window.find("Could Not Open the Mail Program")
    window.find(".*xdg-email.*attach the PDF yourself.*")
