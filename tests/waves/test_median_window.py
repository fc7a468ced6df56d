"""The Median beat view and the Measurements panel, with real keys and drags."""
import re

import pytest

PIXELS_PER_MM = 4


@pytest.fixture
def measured(cli):
    cli("synth", "a.hea", "--heart-rate", 60, "--qt", 400)
    return cli.json("measure", "a.hea")


def open_median(app, path):
    window = app(path)
    window.find(".*QTc.*")
    window.key("alt+2", "ctrl+2")
    window.find("Proposed findings")
    return window


def expect(window, name, value, by_reader):
    """Waits for the value under the paper, where the reader's are starred."""
    window.find(rf".*\b{name} {value:.0f} ms" + (r"\*" if by_reader else " ") + ".*", "label")


def row_of(window, title):
    """The texts that stand beside a title of the panel, from left to right."""
    left, top, _, _ = window.find(re.escape(title)).extents
    cells = [(node.extents, node.name) for node in window.nodes() if node.role == "label"]
    return [name for (x, y, _, _), name in sorted(cells) if x > left and abs(y - top) <= 3]


def test_nudging_is_the_readers_is_undone_and_is_saved(app, cli, measured):
    window = open_median(app, "a.hea")
    qt = measured["qt_ms"]
    expect(window, "QT", qt, False)
    assert row_of(window, "QT (ms)") == [f"{qt:.0f}"]

    window.key("alt+k", "alt+k", "alt+j")
    expect(window, "QT", qt + 2, True)
    window.click("Median beat: .*", across=0.02)
    window.key(*["shift+Right"] * 8)
    expect(window, "QT", qt + 82, True)
    window.find("Long QTc")
    assert row_of(window, "QT (ms)") == [f"{qt:.0f}", f"{qt + 82:.0f}"]

    window.key("ctrl+z")
    expect(window, "QT", qt + 72, True)
    window.key("Up", "Left")
    expect(window, "QRS", measured["qrs_ms"] - 2, True)

    window.key("ctrl+s")
    window.wait(lambda: cli.json("measure", "a.hea")["analysis"], "the saved review")
    saved = cli.json("measure", "a.hea")
    assert (saved["qt_ms"], saved["analysis"]["qt_ms"]) == (qt + 72, qt)
    assert {"qrs_ms", "qt_ms", "qtc_ms"} <= set(saved["by_reader"])

    window.key("ctrl+d")
    window.find("The folder has no other.*|This ECG has no patient ID.*")
    window.key("ctrl+o")
    window.choose_file("Choose a Recording", cli.folder / "a.hea")
    window.find(rf"{qt + 72:.0f}\*", "label")
    window.key("Escape")
    window.wait_title("a.hea")

    window.key("alt+0")
    expect(window, "QT", qt, False)
    window.wait_gone("Long QTc")


def find_p_onset(window, bounds):
    """Superimposes the leads, and gives the mark's place on the screen and the pixels to a ms."""
    window.key("alt+u")
    window.find("Lead to emphasise")
    paper = window.find("Median beat: .*")
    first_ms, last_ms = bounds["p_onset"] - 40, bounds["t_end"] + 60
    pixels_per_ms = max(speed * PIXELS_PER_MM / 1000 for speed in (100, 200, 400)
                        if (last_ms - first_ms) * speed * PIXELS_PER_MM / 1000 <= paper.extents[2])
    centre, y = window.point(paper)
    x = round(centre + (bounds["p_onset"] - (first_ms + last_ms) / 2) * pixels_per_ms)
    return x, y, pixels_per_ms


def test_a_drag_is_one_edit(app, measured):
    window = open_median(app, "a.hea")
    x, y, pixels_per_ms = find_p_onset(window, measured["bounds_ms"])
    window.drag((x, y), (x - round(30 * pixels_per_ms), y))
    expect(window, "PR", measured["pr_ms"] + 30, True)
    expect(window, "P", measured["p_ms"] + 30, True)
    window.key("ctrl+z")
    expect(window, "PR", measured["pr_ms"], False)


def test_an_unsteady_click_only_selects(app, measured):
    window = open_median(app, "a.hea")
    x, y, _ = find_p_onset(window, measured["bounds_ms"])
    window.drag((x, y), (x + 2, y))
    window.key("shift+Left")
    expect(window, "PR", measured["pr_ms"] + 10, True)


def test_a_wave_is_removed_and_added(app, measured):
    window = open_median(app, "a.hea")
    window.key("alt+m", "alt+h")
    window.find("The reader removed the mark")
    assert row_of(window, "PR (ms)") == [f"{measured['pr_ms']:.0f}", "—"]
    window.click("Add Wave")
    expect(window, "PR", measured["pr_ms"], True)


def test_the_panel_shows_the_files_values_and_reasons(app, cli):
    cli("synth", "a.xml", "--af", "10@0", "--results", "always")
    result = cli.json("measure", "a.xml")
    window = open_median(app, "a.xml")
    window.find("No P wave tied to the QRS")
    assert row_of(window, "PR (ms)") == ["—"]
    assert row_of(window, "QRS (ms)") == [f"{result['stored']['qrs_ms']:.0f}",
                                          f"{result['qrs_ms']:.0f}"]
    window.find("Irregular rhythm without P waves")


def test_a_dash_among_the_files_values_does_not_blame_the_lead(app, cli):
    cli("synth", "a.scp", "--results", "always")
    window = open_median(app, "a.scp")
    window.find(".*Dash: the lead is flat.*")
    window.key("Tab", "space")
    window.find("Dash: the file holds no such value.")
    assert not window.look(".*the lead is flat.*")


def test_pages_turn_by_the_measured_strip(app, cli):
    cli("synth", "a.edf", "--seconds", 60, "--leads", 2)
    window = app("a.edf")
    window.find(r"Rate \d+ bpm.*")
    window.key("w", "alt+2")
    for key, start in (("Next", "00:10"), ("Next", "00:20"), ("Prior", "00:10"), ("Home", "00:00")):
        window.key(key)
        window.find(f"Median of .* from 09:{start}.*")

    window.key("alt+1", "Next", *["shift+Right"] * 52, "x", "Home", "alt+2")
    window.find("Median of .* from 09:00:00.*")
    window.key("Next")
    window.find("No Median Beat", "label")
    window.key("Next")
    window.find("Median of .* from 09:00:20.*")
    window.key("Right")
    window.find("Corrected by the reader.*")


def test_marks_that_come_to_lie_on_another_class_are_told(app, measured):
    window = open_median(app, "a.hea")
    window.key("alt+k")
    window.find("Corrected by the reader")
    window.key("alt+1", *["period", "v"] * 8)
    window.find("Your wave marks were placed on N beats, but the median beat is now of V beats.*")
    window.key("alt+2", "alt+k")
    window.wait_gone("Your wave marks.*")


def test_the_bar_writes_a_negative_axis_as_the_panel_does(app, cli):
    cli("synth", "a.hea", "--axis", -45)
    app("a.hea").find(r"Rate \d+ bpm.* / −\d+ / .*")
