"""The Holter view, through the real window."""
import re
import struct
import subprocess

import pytest

HEADLINE = r"Beats (\d+) · .* · V (\d+) · S (\d+) · Pauses (\d+) · AF burden ([\d.]+) %"


@pytest.fixture
def record(cli):
    cli("synth", "long.hea", "--seconds", 900, "--rate", 250, "--leads", 2, "--heart-rate", 70,
        "--ventricular", 0.01, "--af", "180@400", "--pause", "3.5@100")
    return "long.hea"


def open_view(app, name):
    window = app(name)
    window.find("Holter")
    window.key("alt+3")
    window.find(HEADLINE)
    return window


def figures(window):
    values = re.fullmatch(HEADLINE, window.find(HEADLINE).name).groups()
    return dict(zip(("beats", "v", "s", "pauses", "af"), map(float, values)))


def wait_figures(window, **expected):
    window.wait(lambda: expected.items() <= figures(window).items(), str(expected))


def test_shows_what_the_command_line_gives(app, cli, record):
    summary = cli.json("episodes", record)["summary"]
    window = open_view(app, record)
    assert figures(window) == dict(
        beats=summary["beats"], v=summary["ventricular_beats"], s=summary["supraventricular_beats"],
        pauses=1, af=pytest.approx(summary["af_burden_percent"], abs=0.06))

    window.key("alt+shift+h")
    window.find("Total")
    window.find(str(summary["beats"]))
    window.key("alt+shift+p")
    window.find("Page 1 of 3")
    window.key("Page_Down")
    window.find("Page 2 of 3")


def test_verdicts_are_counted_saved_and_undone(app, cli, record):
    window = open_view(app, record)
    burden = figures(window)["af"]
    window.click("Worst First")
    window.find(r"Pause · .* · 3\.5 s · Unconfirmed")
    window.key("alt+a")
    window.find("Atrial fibrillation · .* · Unconfirmed")
    window.key("alt+r")
    wait_figures(window, pauses=1, af=0)

    def saved_verdicts():
        return {e["kind"]: e["verdict"] for e in cli.json("episodes", record)["episodes"]}

    window.key("ctrl+s")
    window.wait(lambda: saved_verdicts()["af"] == "rejected", "the saved review")
    assert saved_verdicts()["pause"] == "accepted"
    assert "af" not in {row["kind"] for row in cli.rows("episodes", record)}
    window.key("ctrl+z")
    wait_figures(window, af=burden)


def test_templates_are_relabelled_merged_and_split(app, record):
    window = open_view(app, record)
    before = figures(window)
    count = int(before["v"])
    window.key("alt+shift+t")
    window.click(f"Template V #1, {count} beats")
    window.find(f"1 / {count}")
    window.key("alt+shift+k", "alt+shift+k", "alt+shift+j")
    window.find(f"2 / {count}")

    window.key("alt+shift+q")
    window.find(f"Template Q #1, {count} beats")
    wait_figures(window, v=0, beats=before["beats"])
    window.key("alt+shift+d")
    wait_figures(window, beats=before["beats"] - count)
    window.key("ctrl+z", "ctrl+z")
    wait_figures(window, **before)

    window.click(r"Template N #1, \d+ beats")
    window.key("ctrl+a", "alt+shift+m")
    window.find(f"Template N #1, {before['beats']:.0f} beats")
    window.key("alt+shift+x")
    window.find(f"Template N #2, {count} beats")


def test_charts_lead_to_beats(app, record):
    window = open_view(app, record)
    window.click("Heart-rate trend", across=0.57, down=0.06)
    window.find("Atrial fibrillation · .*")

    window.key("alt+shift+i")
    window.key("Right")
    window.find(r".* · Normal · RR \d+ ms")
    # The pause lies on the far edge of the histogram.
    window.click("RR histogram", across=0.96)
    window.find(r".* · Normal · RR 3[45]\d\d ms")
    window.key("Return")
    window.find(r"Normal at 09:01:4\d\.\d+")


def test_thresholds_reach_the_view_and_stay(app, record):
    window = open_view(app, record)
    window.key("alt+t")
    window.find(r"Shortest pause \(s\)")
    window.key("ctrl+a")
    window.type("4\t")
    wait_figures(window, pauses=0)
    window.key("Escape", "ctrl+q")
    window.wait_exit()
    assert figures(open_view(app, record))["pauses"] == 0


def test_thresholds_open_from_the_tracing(app, record):
    window = app(record)
    window.find("Holter")
    window.key("alt+t")
    window.find(r"Shortest pause \(s\)")


def test_a_section_opened_from_the_tracing_takes_the_keys(app, record):
    window = app(record)
    window.find("Holter")
    window.key("alt+shift+p")
    window.find("Page 1 of 3")
    window.key("Page_Down")
    window.find("Page 2 of 3")


def test_asystole_at_the_end_is_in_the_headline_and_on_the_last_page(app, cli):
    cli("synth", "long.hea", "--seconds", 620, "--leads", 2, "--pause", "20@590")
    cli("convert", "long.hea", "cut.hea", "--to", 600)
    window = app("cut.hea")
    window.find("Holter")
    window.key("alt+3")
    window.find(HEADLINE + " · 1 stretch with no beats")
    window.click("Worst First")
    window.find(r"No beats · 09:09:5\d · .* · Unconfirmed")
    window.key("alt+shift+p", "Page_Down", "Page_Down", "Page_Up")
    window.find("Page 1 of 2")


def test_accepting_a_marked_rhythm_goes_on(app, record):
    window = app(record)
    window.find("Holter")
    window.key("l", "shift+Right", "shift+Right", "r")
    window.wait_title("Rhythm")
    window.type("AFIB\n")
    window.wait_title("long.hea")
    window.key("alt+3")
    window.find(HEADLINE)
    window.click("Worst First")
    window.key("alt+e", "alt+e")
    window.find("Atrial fibrillation · .* · Accepted")
    window.key("alt+a")
    window.wait_gone("Atrial fibrillation · .* · Accepted")


def test_the_hourly_table_fits_a_small_window(app, cli):
    # More than a day of N, V, V, N and A beats, 80 samples apart, gives the widest figures.
    beats = struct.pack("<5H", *(code << 10 | 80 for code in (1, 5, 5, 1, 8)))
    (cli.folder / "day.atr").write_bytes(beats * 24000 + bytes(2))
    (cli.folder / "day.hea").write_text("day 0 100 9600000 09:00:00\n")
    window = open_view(app, "day.hea")
    window.key("alt+shift+h")
    table, last = window.find("Hourly table"), window.find(r"AF\s\(%\)")
    assert window.point(last, across=1)[0] <= window.point(table, across=1)[0]


def test_beats_without_a_signal(app, cli):
    (cli.folder / "rr.txt").write_text("0.8\n" * 300 + "2.6\n" + "0.8\n" * 300)
    window = open_view(app, "rr.txt")
    window.click("Worst First")
    window.find(r"Pause · 0:04:00 · 2\.6 s · Unconfirmed")
    assert not window.look("ECG strip") and not window.look("Full Disclosure")


def test_a_signal_that_shrinks_is_an_error_not_a_crash(app, cli, record):
    window = open_view(app, record)
    subprocess.run(["truncate", "-s", "1000", cli.folder / "long.dat"], check=True)
    window.key("alt+shift+p", "Page_Down", "alt+shift+t")
    window.click(r"Template N #1, \d+ beats")
    window.key("alt+shift+x")
    window.find("Cannot Split the Template")


def test_closing_the_record_takes_the_view_with_it(app, record):
    window = open_view(app, record)
    window.key("alt+e", "alt+shift+h", "alt+shift+p", "alt+shift+t", "ctrl+a", "ctrl+w")
    window.wait_gone(HEADLINE)
    window.key("alt+shift+v", "alt+e", "ctrl+q")
    window.wait_exit()


def focused(window):
    return next((node.name for node in window.nodes() if node.has("focused")), "")


def test_tab_reaches_each_control_and_passes_a_list_at_once(app, record):
    window = open_view(app, record)
    window.key("F9")

    def tab_from_the_trend(*names):
        window.click("Heart-rate trend", "image")
        window.key(*["Tab"] * 6)
        for name in ("Thresholds", *names):
            window.wait(lambda: re.fullmatch(name, focused(window)), name)
            window.key("Tab")

    tab_from_the_trend("Kind of episode", "Worst First", "Accept Episode", "Reject Episode",
                       r"09:\d\d:\d\d, .*, Unconfirmed", "ECG strip")
    window.key("alt+shift+p")
    tab_from_the_trend("Lead", "Time on a page", "Previous Page", "Next Page", "Full disclosure")
    window.key("alt+shift+t")
    tab_from_the_trend("Template N #1, .*", "ECG strip")
    window.key("alt+shift+h")
    tab_from_the_trend("Total, Minutes read 15, .*", "Open")


def test_keys_of_the_list_go_on_from_the_episode_in_view(app, record):
    window = open_view(app, record)
    window.click("Worst First")
    window.key("Tab", "Tab", "Tab", "alt+e")
    window.find("Atrial fibrillation · .*")
    window.wait(lambda: "Atrial fibrillation" in focused(window), "the row")
    window.key("Tab", "shift+Tab", "Return")
    window.find(r"Normal at 09:06:.*")
    window.key("alt+shift+e", "alt+3")
    window.wait(lambda: "Pause" in focused(window), "the row of the pause")
