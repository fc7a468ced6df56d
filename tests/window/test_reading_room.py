"""The worklist, the report, and edits that outlive crashes and other programs."""
import os
import stat

from window.steps import export_to, set_field


def make_folder(cli, tmp_path):
    (tmp_path / "ward").mkdir()
    for seed, name in enumerate(["Zeta", "Müller", "Alpha"], 1):
        cli("synth", "plain.scp", "--seed", seed)
        cli("edit", "plain.scp", "--set", f"last_name={name}", "-o", f"ward/{seed}.scp")


def confirm(window, name=""):
    window.key("ctrl+Return")
    window.find("Confirm the Report in the Name Of")
    window.type(name + "\n")
    window.find("Confirmed by Test Reader, 20.*")


def test_a_folder_is_read_from_the_keyboard(app, cli, tmp_path):
    make_folder(cli, tmp_path)
    window = app("ward")
    window.find("3 of 3 recordings")
    window.key("Return")
    window.wait_title("^1.scp")
    window.find(r"Rate \d+ bpm.*")
    confirm(window, "Test Reader")
    window.wait_title("^1.scp")
    window.key("F12")
    window.wait_title("^2.scp")
    window.find(r"Rate \d+ bpm.*")
    confirm(window)
    window.wait_title("^2.scp")
    window.key("F8")
    window.type("unconfirmed")
    window.find("1 of 3 recordings")
    window.key("ctrl+a")
    window.type("muller")
    window.find("Müller, Synthetic", "label")
    assert not window.look("Zeta, Synthetic")
    assert sorted(path.name for path in tmp_path.glob("ward/*.isoline")) == [
        "1.scp.isoline", "2.scp.isoline"]


def test_the_focus_stays_with_the_work(app):
    window = app()
    window.key("ctrl+shift+n")
    window.find(r"Rate \d+ bpm.*")
    confirm(window, "Test Reader")
    window.wait(lambda: window.find("Sinus rhythm", "checkbox").has("focused"), "the statement")
    window.key("F9")
    window.wait(lambda: window.find("ECG tracing").has("focused"), "the tracing")


def test_next_follows_the_chosen_order(app, cli, tmp_path):
    make_folder(cli, tmp_path)
    window = app("ward")
    window.find("3 of 3 recordings")
    window.click("Patient", "label")
    window.click("Alpha, Synthetic", "label")
    window.key("Return")
    window.wait_title("^3.scp")
    window.key("F12")
    window.wait_title("^2.scp")


def test_next_passes_over_a_file_whose_rate_was_not_given(app, cli, tmp_path):
    make_folder(cli, tmp_path)
    (tmp_path / "ward/1b.csv").write_text("-1\n2\n" * 500)
    window = app("ward/1.scp")
    window.wait_title("^1.scp")
    window.key("F12")
    window.find("1b.csv does not state its sampling rate.*")
    window.key("Escape")
    window.wait_title("^1.scp")
    window.key("F12")
    window.wait_title("^2.scp")


def test_report_is_edited_confirmed_exported_and_taken_back(app, cli, tmp_path):
    cli("synth", "ecg.edf")
    window = app("ecg.edf")
    window.wait_title("ecg.edf")
    window.key("ctrl+3")
    window.click("Sinus rhythm", "checkbox")
    window.find("Not in the report")
    window.click("Add Statement…", "button")
    window.find("Add a Statement")
    window.type("First wording\n")
    window.click("Change “First wording”", "button")
    window.find("Change the Statement")
    window.type("Own <words> & more\n")
    window.wait_title("ecg.edf")
    window.click("Free text of the report", "text box")
    window.type("Repeat in a week")
    confirm(window, "Test Reader")

    for name in ("out.scp", "out.xml"):
        window.wait_title("ecg.edf")
        export_to(window, tmp_path / name)
        report = str(cli.json("info", name)["report"])
        assert "Own <words> & more" in report and "Repeat in a week" in report
        assert "'confirmed'" in report and "Test Reader" in report
        assert "Sinus rhythm" not in report
        window.wait(lambda: window.look("Exported .*"))
        window.key("Escape")

    window.wait_title("ecg.edf")
    window.key("ctrl+1")
    set_field(window, "Patient ID", "other")
    window.find("Unconfirmed", "label")


def test_unsaved_work_is_offered_after_a_crash(app, cli, tmp_path):
    cli("synth", "ecg.scp")
    window = app("ecg.scp")
    set_field(window, "Last name", "Drafted")
    draft, = window.wait(lambda: list(tmp_path.glob("home/state/isoline/drafts/*.isoline")))
    window.kill()
    assert stat.S_IMODE(draft.stat().st_mode) == 0o600

    window = app()
    window.find("Unsaved Work")
    window.click("ecg.scp", "label")
    window.find(r"Restore Unsaved Work\?")
    window.key("Return")
    window.find("Drafted, Synthetic", "label")
    window.wait_title("^• ecg.scp")
    window.key("ctrl+s")
    window.wait_title("^ecg.scp")
    assert cli.json("info", "ecg.scp")["patient"]["last_name"] == "Drafted"
    assert not list(draft.parent.glob("*.isoline"))


def test_open_twice_and_changed_from_outside(app, cli, tmp_path):
    cli("synth", "ecg.scp")
    app("ecg.scp").wait_title("ecg.scp")
    window = app("ecg.scp")
    window.find("This recording is also open in another window.")
    cli("edit", "ecg.scp", "--set", "last_name=Outside", "-o", "ecg.scp")
    window.find("The file was changed from outside.")
    window.click("Reload", "button")
    window.find("Outside, Synthetic", "label")
    os.remove(tmp_path / "ecg.scp")
    window.find("The file was moved or deleted from outside.")


def test_settings_persist_and_help_opens(app):
    window = app()
    window.key("ctrl+shift+n")
    window.find("Last name", "text box")
    window.key("ctrl+4")
    window.find("Channels", "label")
    window.key("ctrl+q")
    window.wait_exit()

    window = app()
    window.key("ctrl+shift+n")
    window.find("Channels", "label")
    window.key("F1")
    window.find("Isoline is not a certified medical device.")
    window.key("Escape")
    window.wait_title("Not saved")
    window.key("ctrl+question")
    window.find("Next Recording", "label")
