"""Calipers, edits of beats, marks and their list, in the real window."""
import pytest

from paper_driver import LEFT_PX, Paper
from paper_tools import pdf_pages, square_wave, write_wfdb


@pytest.fixture
def paper(app, cli):
    cli("synth", "a.hea", "--heart-rate", 75, "--annotate")
    return Paper(app("a.hea"))


def save(window):
    window.wait_title("^•")
    window.key("ctrl+s")
    window.wait_title("^[^•]")


def test_calipers_and_the_readout_follow_the_pointer(app, tmp_path):
    window = app(write_wfdb(tmp_path, "square", {"II": square_wave() + 12}))
    paper = Paper(window, analysed=False)
    window.desktop.xdotool("mousemove", *paper.at(2.6, 0.3))
    assert float(paper.status(r"II · (.*) s · \+1.00 mV")[1]) == pytest.approx(2.6, abs=0.03)

    x, y = paper.at(2, 0.5)
    mm = paper.fitted_px_per_mm
    reading = r"Calipers in II: (\d+) ms · (\d+) bpm · (.*) mV"
    window.drag((x, y), (x + 100, y - 50))
    interval, rate, height = map(float, paper.status(reading).groups())
    assert interval == pytest.approx(100 / mm * 40, abs=1)
    assert rate == pytest.approx(60000 / interval, abs=0.6)
    assert height == pytest.approx(50 / mm / 10, abs=0.01)

    window.drag((x + 100, y - 50), (x + 50, y - 50))
    window.wait(lambda: abs(float(paper.status(reading)[1]) - interval / 2) <= 1, "the leg to move")
    window.key("Escape")
    window.wait_gone("Calipers in.*")


def test_calipers_by_key_snap_march_and_are_kept(paper):
    window = paper.window
    window.key("period", "period", "c")
    interval = int(paper.status(r"Calipers in II: (\d+) ms · 75 bpm.*")[1])
    window.key("Right")
    paper.status(f"Calipers in II: {interval + 10} ms.*")

    # From just after one R wave, the next marks back are that R wave and the onset of its complex.
    window.key("shift+c", "Left")
    paper.status(f"Calipers in II: {interval} ms.*")
    window.key("Left", "m")
    to_onset = int(paper.status(r"Marching in II: (\d+) ms.*")[1])
    assert 20 < interval - to_onset < 70
    window.key("k", "ctrl+5")
    window.find(f"Caliper.* · II · {to_onset} ms.*")


def test_beats_are_relabelled_moved_deleted_and_added(paper, cli):
    window = paper.window
    before = cli.rows("beats", "a.hea")
    count = len(before)
    times = [float(row["time_s"]) for row in before]
    window.key("v")
    window.find("Put the cursor on a beat first.")

    paper.press("period period v", f"Normal: {count - 1}. Ventricular: 1")
    window.key("alt+Right", "alt+Right")
    paper.status(f"Ventricular at {times[1] + 0.008:.3f} s")
    paper.press("period Delete", f"Normal: {count - 2}")
    paper.press("period Delete", f"Normal: {count - 3}")
    paper.press("j a s", f"Normal: {count - 3}. Supraventricular: 1")
    paper.press("ctrl+z", rf"Normal: {count - 2}. Ventricular: 1\.")
    paper.press("ctrl+shift+z", "Supraventricular: 1")
    window.drag(paper.at(times[5], 0.015), paper.at(times[5] + 0.2, 0.015))
    save(window)

    after = cli.rows("beats", "a.hea")
    assert "".join(row["label"] for row in after) == "NVS" + "N" * (count - 4)
    assert [float(row["time_s"]) for row in after[1:5]] == pytest.approx(
        [times[1] + 0.008, times[3], times[4], times[5] + 0.2], abs=0.03)


def test_spans_notes_and_the_list(paper):
    window = paper.window
    paper.click(1)
    window.key(*["shift+Right"] * 5)
    paper.status(r"Selected .* to .*")
    paper.answer("r", "Rhythm.*", "AFIB")
    window.desktop.xdotool("keydown", "shift")
    window.drag(paper.at(4, 0.5), paper.at(6, 0.5))
    window.desktop.xdotool("keyup", "shift")
    window.key("x")
    paper.click(8)
    paper.answer("t", "Note", "Dizzy <b> & pale")

    window.key("ctrl+5")
    window.find("Rhythm: AFIB · 1.0 s")
    window.find("Noise · 2.0 s")
    window.click("Search marks")
    window.type("DIZZY")
    window.find("1 mark")
    window.key("Return", "F2")
    window.wait(lambda: "Isoline" not in window.title, "the dialog")
    window.key("End")
    window.type(" face")
    window.key("Return")
    window.wait_title("Isoline")
    window.click("Note: Dizzy <b> & pale face")
    window.key("Delete")
    window.find("0 marks")
    window.key("ctrl+z")
    window.find("1 mark")


def test_bookmarks_are_browsed_printed_and_deleted(app, cli, tmp_path):
    cli("synth", "a.hea", "--seconds", 50, "--leads", 2)
    paper = Paper(app("a.hea"))
    window = paper.window
    paper.press("Next", "Shows 10.000 s")
    paper.answer("b", "Caption.*", "Palpitations")
    paper.press("Next Next", "Shows 30.000 s")
    paper.answer("b", "Caption.*", "At rest")
    paper.press("Home ctrl+b", "Shows 10.000 s")
    window.find("2 marks")
    paper.press("Down", "Shows 30.000 s")
    window.key("Delete")
    window.find("1 mark")
    save(window)

    cli("report", "a.hea", "-o", "r.pdf")
    last = pdf_pages(tmp_path / "r.pdf")[-1]
    assert "09:00:10 Palpitations" in last and "25 mm/s" in last and "At rest" not in last
    assert "RR ms" in last
    cli("report", "a.hea", "-o", "r.pdf", "--no-overlays")
    assert "RR ms" not in pdf_pages(tmp_path / "r.pdf")[-1]


def test_keys_leave_alone_what_is_out_of_sight(app, cli):
    cli("synth", "a.hea", "--seconds", 50, "--leads", 2)
    paper = Paper(app("a.hea"))
    window = paper.window
    window.key("k")
    window.find("Place the calipers first.*")
    paper.press("c Next Next", "Shows 20.000 s")
    paper.answer("b", "Caption.*", "Here")
    paper.press("c Right", "Shows 20.000 s")
    paper.press("Escape shift+Right Next x", "Shows 30.000 s")
    window.find("Select a span first.*")

    paper.press("Prior shift+m", "Shows 20.000 s")
    window.key("period", "l", "l", "l", "Delete")
    window.find("Put the cursor on a beat or a mark first.")
    window.key("ctrl+b")
    window.find("Bookmark: Here · 10.0 s")
    window.find("20.000 s")


def test_a_beat_is_added_on_its_peak_whichever_column_is_chosen(paper, cli):
    beat_s = float(cli.rows("beats", "a.hea")[1]["time_s"])
    paper.click(6, down=0.12)
    paper.window.key(*["comma"] * 20, "period", "Delete", "j", "a")
    added_s = float(paper.status("Normal at (.*) s")[1])
    assert added_s == pytest.approx(beat_s, abs=0.02)


def test_calipers_stay_with_a_trace_that_the_baseline_filter_moves(app, tmp_path):
    window = app(write_wfdb(tmp_path, "square", {"II": square_wave() + 30}))
    paper = Paper(window, analysed=False)
    window.key("shift+x", "shift+w")

    def caliper_ink():
        """How much more there is from 1 to 4 s than from 5 to 8 s."""
        ink = paper.ink()
        x = [round(LEFT_PX + seconds * 25 * paper.fitted_px_per_mm) for seconds in (1, 4, 5, 8)]
        return int(ink[:, x[0]:x[1]].sum()) - int(ink[:, x[2]:x[3]].sum())
    window.drag(paper.at(2, 0.35), paper.at(3, 0.35))
    window.desktop.xdotool("mousemove", 0, 0)
    window.wait(lambda: caliper_ink() > 100, "the calipers")
    paper.press("shift+b", "High-pass")
    window.wait(lambda: caliper_ink() > 100, "the calipers to follow")
    window.key("k")
    paper.press("shift+b", "Filters off")
    window.wait(lambda: caliper_ink() > 100, "the kept calipers to follow")


def test_a_list_of_a_million_beats(app, tmp_path):
    """Only annotations: normal beats half a second apart, and one ventricular beat at the end."""
    (tmp_path / "m.hea").write_text("m 0 100 50000100\n")
    beat = (1 << 10 | 50).to_bytes(2, "little")
    (tmp_path / "m.atr").write_bytes(beat * 999999 + (5 << 10 | 50).to_bytes(2, "little") + b"\0\0")
    window = app("m.hea")
    window.wait_title("m.hea")
    window.key("ctrl+5")
    window.find("1000000 marks")
    window.click("Search marks")
    window.type("v ·")
    window.find("1 mark")
    window.key("Return", "Delete")
    window.find("0 marks")
