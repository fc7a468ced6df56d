"""The Variability view, driven by keys and clicks."""
import subprocess

import pytest

WHOLE = r"09:00:00 – 09:05:00 \(0:05:00\)"


@pytest.fixture
def record(cli, tmp_path):
    cli("synth", "pulse.edf", "--seconds", 300, "--leads", 1, "--ppg", "--impedance")
    return tmp_path / "pulse.edf"


def open_view(app, path):
    window = app(path)
    window.find("Variability")
    window.key("alt+4")
    window.find(WHOLE)
    return window


def enter(window, *fields):
    window.type("\t".join(fields))
    window.key("Return")


def assert_shows(window, result):
    """The view gives the numbers of `hrv`."""
    counts = result["intervals"]
    window.find(f"Intervals used: {counts['used']} of {counts['total']}.*")
    window.find(f"{result['sdnn_ms']:.1f} ms")
    assert window.find("Stress score", "image").description == f"{result['stress_percent']:.0f} %"


def test_spans(app, cli, record):
    window = open_view(app, record)
    assert_shows(window, cli.json("hrv", record))
    assert sum(node.name == "Research estimate" for node in window.nodes()) == 3
    window.find("Too short for the healthy limits.*")

    window.key("ctrl+alt+m")
    window.find(r"09:00:00 – 09:01:00 .*")
    assert_shows(window, cli.json("hrv", record, "--until", 60))
    window.find("Needs 2 min of data")

    trend = window.find("Stress trend")
    window.click(trend, across=0.6)
    window.find(r"09:02:\d\d – 09:03:\d\d \(0:01:00\)")
    window.drag(window.point(trend, 0.3), window.point(trend, 0.8))
    window.find(r"09:01:\d\d – 09:0[34]:\d\d \(0:02:\d\d\)")
    window.key("ctrl+alt+w", "ctrl+alt+p")
    window.find(WHOLE + " · From the pulse wave")
    assert_shows(window, cli.json("hrv", record, "--channel", 1))


def test_follows_beat_edits(app, record):
    window = open_view(app, record)
    window.find(r"Intervals used: .* Left out: 0")
    window.click("Stress trend")
    window.find(r".* \(0:01:00\)")
    window.key("Return")
    window.find("Cursor at 09:02:.*")
    window.key("period", "v", "ctrl+alt+w")
    window.find(r"Intervals used: .* Left out: 2\nNext to a beat that is not normal: 2")
    window.key("ctrl+z")
    window.find(r"Intervals used: .* Left out: 0")


def test_baselines(app, cli, record):
    window = open_view(app, record)
    window.key("ctrl+alt+b")
    window.find("Reset")
    window.key("ctrl+a")
    enter(window, "55")
    window.find("Baselines: AMo 55 %, pNN50 20 %, MedSD 50 ms")
    assert_shows(window, cli.json("hrv", record, "--baselines", "55/20/50"))


def test_cuff_readings_reach_the_command_line_and_the_report(app, cli, record, tmp_path):
    window = open_view(app, record)
    assert "without a cuff" in window.find("Blood pressure", "image").description
    window.key("ctrl+alt+c")
    enter(window, "80", "120")
    window.find("Pressures must be from 20 to 300.*")
    window.key("ctrl+alt+c")
    enter(window, "130", "78", "10:00:00")
    window.find("Enter a time inside the recording.*")
    window.key("ctrl+a")
    enter(window, "09:01:00")
    window.find("130/78 mmHg at 09:01:00")
    summary = window.find(r"Mean \d+/\d+ mmHg.*").name
    assert summary in cli("pressure", record, "--cuff", "130/78@60").stderr

    enter(window, "100", "72", "180")
    window.click("Remove 100/72 mmHg at 09:03:00")
    window.wait_gone("100/72 mmHg at 09:03:00")
    window.key("ctrl+s")
    window.wait(lambda: len(list(tmp_path.glob("pulse.edf*"))) > 1, "the review")
    assert summary in cli("pressure", record).stderr

    cli("report", record, "-o", "report.pdf")
    text = subprocess.check_output(["pdftotext", tmp_path / "report.pdf", "-"], text=True)
    assert summary in text and "130/78 mmHg at 09:01:00" in text
    assert f"{cli.json('hrv', record)['sdnn_ms']:.1f} ms" in text
    assert text.count("Research estimate") == 3


def test_example(app):
    window = app()
    window.key("ctrl+alt+e")
    window.find("Variability")
    window.key("alt+4")
    by_impedance = window.find(r"Mean \d+/\d+ mmHg.*").name
    window.key("ctrl+alt+r")
    window.wait(lambda: window.find(r"Mean \d+/\d+ mmHg.*").name != by_impedance, "a change")
    window.find(r"Transit time: median 2\d\d ms.*")


def test_marked_flutter_is_pointed_out(app, cli, record, tmp_path):
    window = open_view(app, record)
    trend = window.find("Stress trend")
    window.drag(window.point(trend, 0.5), window.point(trend, 0.9))
    window.find(r"09:02:\d\d – 09:04:\d\d .*")
    window.key("Return", "r")
    window.find("Cancel", "button")
    window.type("AFL\n")
    window.wait_title("pulse.edf")
    window.key("alt+4", "ctrl+s")
    window.find("Atrial flutter is marked in [345]. % of this span.*")
    window.wait((tmp_path / "pulse.edf.isoline").exists, "the review")

    whole = cli.json("hrv", record)
    assert 30 < whole["flutter_percent"] < 55 and whole["af_percent"] == 0
    assert "Atrial flutter is marked" in cli("hrv", record).stdout
    assert "flutter" not in cli("hrv", record, "--until", 100).stdout
    cli("report", record, "-o", "report.pdf")
    text = subprocess.check_output(["pdftotext", tmp_path / "report.pdf", "-"], text=True)
    assert "Atrial flutter is marked" in text and "Includes atrial flutter" in text
