"""Watching a stream in the real window."""
import json

from live.peers import replaying

HANDLER = """[Desktop Entry]
Type=Application
Name=Dialler
Exec=/bin/sh {script} %u
MimeType=x-scheme-handler/tel;
"""


def install_dialler(tmp_path):
    (tmp_path / "dial").write_text(f'cd {tmp_path}; echo "$1" > dialling; mv dialling dialled')
    folder = tmp_path / "home/data/applications"
    folder.mkdir(parents=True)
    (folder / "dialler.desktop").write_text(HANDLER.format(script=tmp_path / "dial"))
    (folder / "mimeapps.list").write_text(
        "[Default Applications]\nx-scheme-handler/tel=dialler.desktop\n")


def test_replay_pause_bookmark_stop(app, cli, tmp_path):
    cli("synth", "source.edf", "--leads", 2, "--seconds", 600, "--heart-rate", 120)
    window = app()
    window.key("ctrl+shift+r")
    window.choose_file("Replay a File", tmp_path / "source.edf")
    window.find("120 bpm", "label")
    window.find(r"RR(  \d+){4,5} ms", "label")
    window.click("Pause", "button")
    window.find(".*The trace is frozen")
    window.key("F6")
    window.find("The last ten seconds are bookmarked")
    window.key("ctrl+alt+2", "ctrl+period")
    window.wait_title(r"\.isostream")

    recording, = tmp_path.glob("home/data/isoline/recordings/*.isostream")
    captured = cli.values(recording, 0)
    assert captured == cli.values("source.edf", 0)[:len(captured)]
    mark, = json.loads(recording.with_suffix(".isostream.isoline").read_text())["marks"]
    assert mark["kind"] == "bookmark" and mark["end_us"] < len(captured) * 2000


def test_alert_contact_and_dropped_link(app, cli, tmp_path):
    cli("synth", "source.edf", "--leads", 1, "--seconds", 600, "--heart-rate", 170)
    install_dialler(tmp_path)
    window = app()
    window.key("ctrl+shift+l")
    window.find("Alerts and Contact")
    window.type("+1 555 0100\n")
    window.wait_title("^Isoline")
    with replaying(cli, "source.edf", 1) as (address, sender):
        window.key("ctrl+l")
        window.find("Connect to a Stream")
        window.type(address + "\n")
        window.find(r"High heart rate \(.*")
        assert "High heart rate\n" in window.desktop.notifications
        assert not (tmp_path / "dialled").exists()
        window.click("Call", "button")
        window.wait((tmp_path / "dialled").exists)
        assert (tmp_path / "dialled").read_text() == "tel:+15550100\n"
        sender.kill()
        window.find(r"Signal lost: .*")
        window.find("– bpm", "label")
