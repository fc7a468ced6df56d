"""No edit is lost and no patient mistaken when work fails, is cancelled or ends late."""
import os

from window.steps import set_field


def last_name(cli, path):
    return cli.json("info", path)["patient"]["last_name"]


def test_discarded_edits_count_again_when_the_opening_is_cancelled(app, cli, tmp_path):
    cli("synth", "ecg.scp")
    (tmp_path / "slow.csv").write_text("II\n" + "1\n2\n" * 30_000_000)
    window = app("ecg.scp")
    set_field(window, "Last name", "Kept")
    window.key("ctrl+o")
    window.choose_file("Open a Recording", tmp_path / "slow.csv")
    window.click("Discard", "button")
    window.wait_title("Opening")
    window.key("Escape")
    window.wait_title("^• ecg.scp")
    window.key("ctrl+w")
    window.find(r"Save Changes\?")
    (tmp_path / "slow.csv").unlink()


def test_a_step_that_waits_for_the_folder_yields_to_the_next_command(app, cli, tmp_path):
    cli("synth", "z1.scp")
    cli("synth", "z2.scp")
    (tmp_path / "table").write_text("1\n2\n" * 500_000)
    ballast = [tmp_path / f"{number}.csv" for number in range(5000)]
    for path in ballast:
        os.link(tmp_path / "table", path)
    window = app("z1.scp")
    window.wait_title("z1.scp")
    window.key("F12")
    window.find("Reading the folder: .*")
    window.key("ctrl+s")
    window.wait_gone("Reading the folder: .*")
    window.key("F8")
    window.type("z\n")
    for path in ballast:
        path.unlink()
    window.find(r"2 of \d+ recordings")
    window.key("Escape")
    window.wait_title("^z1.scp")


def test_dialogs_do_not_outlive_their_patient(app, cli):
    cli("synth", "ecg.scp")
    window = app("ecg.scp")
    window.wait_title("ecg.scp")
    window.key("ctrl+e")
    window.find("Compression", "combo box")
    window.activate("open-example")
    window.wait_title("^Not saved")
    window.key("ctrl+Return")
    window.find("Confirm the Report in the Name Of")
    window.activate("open-example")
    window.type("Test Reader\n")
    window.find("Another recording was opened while you were answering.")
    assert window.look("Unconfirmed", "label")


def test_findings_that_arrive_behind_the_question_are_not_confirmed(app, cli, tmp_path):
    cli("synth", "ecg.edf", "--seconds", 100, "--af", "60@40")
    window = app("ecg.edf")
    window.wait_title("ecg.edf")
    window.key("ctrl+3")
    window.find("Sinus rhythm", "checkbox")
    window.key("ctrl+Return")
    window.find("Confirm the Report in the Name Of")
    window.activate("go-to-end")
    window.wait_gone("Sinus rhythm", "checkbox")
    window.type("Test Reader\n")
    window.find("The report changed while you were answering.*")
    assert not (tmp_path / "ecg.edf.isoline").exists()


def test_a_displaced_review_is_told_before_the_recording_is_left(app, cli, tmp_path):
    cli("synth", "ecg.scp")
    window = app("ecg.scp")
    set_field(window, "Last name", "Mine")
    (tmp_path / "ecg.scp.isoline").write_text("a colleague's")
    window.key("F8", "ctrl+q")
    window.find(r"Save Changes\?")
    assert window.look("Last name", "text box"), "the question is about a hidden recording"
    window.key("Return")
    window.wait_title("Review saved")
    window.find("Another review was in its place.*")
    window.key("Return")
    window.wait_exit()
    assert last_name(cli, "ecg.scp") == "Mine"
    assert (tmp_path / "ecg.scp.isoline.1").read_text() == "a colleague's"


def test_a_failed_save_keeps_the_recording_open(app, cli, tmp_path):
    (tmp_path / "ward").mkdir()
    cli("synth", "ward/ecg.scp")
    window = app("ward/ecg.scp")
    set_field(window, "Last name", "Kept")
    (tmp_path / "ward").rename(tmp_path / "moved")
    window.key("ctrl+q")
    window.find(r"Save Changes\?")
    window.key("Return")
    window.wait_title("Cannot Save the Review")
    window.key("Return")
    window.wait_title("^• ecg.scp")
    (tmp_path / "moved").rename(tmp_path / "ward")
    window.key("ctrl+s")
    window.wait_title("^ecg.scp")
    assert last_name(cli, "ward/ecg.scp") == "Kept"


def test_the_start_page_asks_before_it_discards_a_draft(app, cli, tmp_path):
    cli("synth", "ecg.scp")
    window = app("ecg.scp")
    set_field(window, "Last name", "Drafted")
    draft, = window.wait(lambda: list(tmp_path.glob("home/state/isoline/drafts/*.isoline")))
    window.kill()

    window = app()
    window.click("Discard", "button")
    assert draft.exists()
    window.wait_title("Discard Unsaved Work")
    window.click("Discard", "button")
    window.wait_gone("Unsaved Work")
    assert not draft.exists()


def test_text_that_is_not_valid_is_never_dropped_unsaid(app, cli):
    cli("synth", "ecg.scp")
    window = app("ecg.scp")
    set_field(window, "Last name", "Kept")
    set_field(window, "Birth date", "3.2.61x")
    window.key("ctrl+z")
    window.wait(lambda: window.find("Birth date", "text box").text != "3.2.61x", "the undo")
    assert window.look("Kept, .*", "label")

    set_field(window, "Birth date", "1961-02-30")
    window.key("ctrl+s")
    window.find("“Birth date” is not valid as typed.*")
    for key in ("ctrl+w", "ctrl+Return", "ctrl+p", "ctrl+e"):
        window.wait_title("^ecg.scp")
        window.key(key)
        window.wait_title("Patient Data Is Not Valid")
        window.find("Birth date: 1961-02-30.*")
        window.key("alt+d" if key == "ctrl+e" else "Return")
    window.find("Compression", "combo box")
    window.key("Escape")
    window.wait_title("^ecg.scp")

    set_field(window, "Last name", "Saved")
    set_field(window, "Birth date", "soon")
    window.key("ctrl+q")
    window.click("Discard", "button")
    window.wait_title("Save Changes")
    window.key("Return")
    window.wait_exit()
    assert last_name(cli, "ecg.scp") == "Saved"


def test_refused_text_in_a_folded_group_is_told_on_saving(app, cli):
    cli("synth", "ecg.scp")
    window = app("ecg.scp")
    window.click("More on the recording.*", "button")
    set_field(window, ".*UTC.*", "east")
    window.click("More on the recording.*", "label")
    window.wait_gone(".*UTC.*", "text box")
    window.key("ctrl+s")
    window.find(".* is not valid as typed.*")


def test_an_old_toast_does_not_return_under_another_patient(app, cli):
    cli("synth", "ecg.scp")
    window = app("ecg.scp")
    window.wait_title("ecg.scp")
    window.key("ctrl+s", "ctrl+shift+n")
    window.wait_title("^Not saved")
    window.key("k", "k")
    window.wait_gone("Place the calipers first.*")
    assert not window.look("Review saved")
