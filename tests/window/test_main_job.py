"""Open, correct the patient, export: through the real window."""
import csv
import json
import resource
import subprocess
import sys

import pytest

from window.driver import PROGRAM
from window.steps import export_to, set_field

DRAG_SOURCE = """
import sys, gi
gi.require_version("Gtk", "4.0")
from gi.repository import Gdk, Gio, GLib, Gtk
window = Gtk.Window(title="source", decorated=False, default_width=120, default_height=120)
uri = Gio.File.new_for_path(sys.argv[1]).get_uri() + "\\r\\n"
content = Gdk.ContentProvider.new_for_bytes("text/uri-list", GLib.Bytes(uri.encode()))
window.add_controller(Gtk.DragSource(content=content))
window.present()
GLib.MainLoop().run()
"""


def test_second_reader_finds_the_new_name_and_the_same_voltages(app, cli, tmp_path):
    cli("synth", "ecg.edf")
    window = app()
    window.click(r"Open…", "button")
    window.choose_file("Open a Recording", tmp_path / "ecg.edf")
    window.find(r"Rate \d+ bpm.*")
    set_field(window, "Last name", "Corrected")
    window.find("Corrected, .*", "label")
    export_to(window, tmp_path / "out.scp")

    header = subprocess.run(["save2gdf", "--anon=no", "-JSON", "out.scp"], cwd=tmp_path,
                            check=True, capture_output=True, text=True).stdout
    assert "Corrected" in json.loads(header[header.index("{"):], strict=False)["Patient"]["Name"]
    subprocess.run(["save2gdf", "-CSV", "out.scp", "out.csv"], cwd=tmp_path, check=True)
    titles, *rows = csv.reader((tmp_path / "out.csv").read_text().splitlines())
    for channel in range(8):
        to_mv = 1e3 if "[V]" in titles[channel] else 1 if "[mV]" in titles[channel] else 1e-3
        assert [float(row[channel]) * to_mv for row in rows] == pytest.approx(
            cli.values("ecg.edf", channel), abs=1e-4)


def test_without_a_display_it_points_to_the_command_line():
    done = subprocess.run([PROGRAM], env={}, capture_output=True, text=True)
    assert done.returncode == 1 and "isoline-cli" in done.stderr


def test_example_and_recent_files(app, cli):
    cli("synth", "ecg.scp")
    window = app("ecg.scp")
    window.wait_title("ecg.scp")
    window.key("ctrl+w")
    window.click("Open Example", "button")
    window.wait_title("Not saved to a file")
    window.key("ctrl+w")
    window.click("ecg.scp", "label")
    window.wait_title("ecg.scp")


def test_dropped_file_opens(app, cli, desktop, tmp_path):
    cli("synth", "é dropped.scp")
    window = app()
    with subprocess.Popen([sys.executable, "-c", DRAG_SOURCE, tmp_path / "é dropped.scp"],
                          env={**window.env, "GTK_A11Y": "none"}) as source:
        try:
            window.wait_title("^source$")
            desktop.xdotool("getactivewindow", "windowmove", "--sync", 20, 200)

            def dropped():
                window.drag((80, 260), (900, 600))
                return window.look("é dropped.scp", "label")
            window.wait(dropped, "the drop")
        finally:
            source.kill()


def test_fields_are_checked_as_typed_and_undone(app):
    window = app()
    window.key("ctrl+shift+n")
    set_field(window, "Birth date", "1961-02-30")
    window.find("There is no such day.")
    assert not window.title.startswith("•")
    set_field(window, "Birth date", "2030-02-03")
    window.find("The birth date is after the date of recording.")
    set_field(window, "Last name", "<b>Müller & 王")
    window.find("<b>Müller & 王, Synthetic", "label")
    window.key("ctrl+z", "ctrl+z")
    window.find("Example, Synthetic", "label")
    assert window.find("Last name", "text box").text == "Example"
    assert not window.title.startswith("•")
    window.key("ctrl+shift+z")
    window.find("The birth date is after the date of recording.")


def test_closing_asks_about_text_that_was_only_typed(app, cli):
    cli("synth", "ecg.scp")
    window = app("ecg.scp")
    window.click("Patient ID", "text box")
    window.key("ctrl+a")
    window.type("4711")
    window.key("ctrl+q")
    window.click("Cancel", "button")
    window.wait_title("^• ecg.scp")
    window.key("ctrl+q")
    window.find(r"Save Changes\?")
    window.key("Return")
    window.wait_exit()
    assert cli.json("info", "ecg.scp")["patient"]["id"] == "4711"
    assert cli.json("info", "ecg.scp", "--no-review")["patient"]["id"] == "SYNTHETIC"


def test_failed_export_keeps_the_old_file_and_the_edits(app, cli, tmp_path):
    cli("synth", "long.edf", "--seconds", 600)
    (tmp_path / "old.edf").write_text("old")
    limit = 4 << 20
    window = app("long.edf", preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE,
                                                                   (limit, limit)))
    set_field(window, "Last name", "Kept")
    window.key("ctrl+e")
    window.click("Export…", "button")
    window.choose_file("Export To", tmp_path / "old.edf")
    window.click("Replace", "button")
    window.find(".*old.edf: File too large")
    window.key("Escape")
    assert (tmp_path / "old.edf").read_text() == "old"
    window.wait_title("^• long.edf")
    window.find("Kept, .*", "label")


def test_export_dialog_shows_size_and_error_and_anonymises(app, cli, tmp_path):
    cli("synth", "ecg.scp")
    window = app("ecg.scp")
    window.find(r"Rate \d+ bpm.*")
    window.key("ctrl+e")
    window.find(r"[\d.]+\skB .* exact voltages")
    window.click("Compression", "combo box")
    window.key("End", "Return")
    window.find(r"[\d.]+\skB .* error up to .* rms")
    window.key("Escape")
    window.wait_title("ecg.scp")
    export_to(window, tmp_path / "anonymous.scp", "ctrl+shift+a")
    assert b"Example" in (tmp_path / "ecg.scp").read_bytes()
    assert b"Example" not in (tmp_path / "anonymous.scp").read_bytes()


def test_bad_file_is_named_and_missing_rate_is_asked_for(app, tmp_path):
    (tmp_path / "noise.bin").write_bytes(bytes(range(256)) * 8)
    (tmp_path / "bare.csv").write_text("".join(f"{i % 50}\n" for i in range(-1000, 1000)))
    window = app("noise.bin")
    window.find(".*noise.bin: The content is not an ECG format.*")
    window.key("Escape")
    window.wait_title("^Isoline")
    window.key("ctrl+o")
    window.choose_file("Open a Recording", tmp_path / "bare.csv")
    window.find("bare.csv does not state its sampling rate.*")
    window.type("250\n")
    window.wait_title("bare.csv")
    window.key("ctrl+4")
    window.find(".*250 Hz, uncalibrated.*")
    window.click("Set Unit…", "button")
    window.click("Unit of the values", "combo box")
    window.key("Down", "Down", "Return", "alt+o")
    window.find(".*250 Hz, steps of 1 µV.*")
    window.key("ctrl+alt+4")
    window.find("µV", "label")


def test_numbers_taken_for_intervals_can_be_given_a_rate(app, tmp_path):
    (tmp_path / "board.csv").write_text("".join(f"{800 + i * 37 % 61}\n" for i in range(1000)))
    window = app("board.csv")
    window.find("The values are read as RR intervals.*")
    window.click("Set Rate…", "button")
    window.wait_title("Rate and Unit")
    window.type("250\n")
    window.find("Set Unit…", "button")
    window.key("ctrl+4")
    window.find(".*250 Hz, uncalibrated.*")


def test_commands_work_from_a_text_field(app):
    window = app()
    window.key("ctrl+shift+n")
    set_field(window, "Last name", "Corrected")
    window.key("ctrl+shift+a")
    window.find("Compression", "combo box")
