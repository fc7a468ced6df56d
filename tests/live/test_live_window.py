"""Watching a stream in the real window."""
import json
import re
import threading

from live.peers import block, description, packet, replaying, serving
from window.steps import set_field
from window.test_every_view import nameless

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


def connect(window, address):
    window.key("ctrl+l")
    window.find("Connect to a Stream")
    window.type(address + "\n")
    window.find("Live trace")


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
        connect(window, address)
        window.find(r"High heart rate \(.*")
        window.desktop.wait_notified("High heart rate")
        assert not (tmp_path / "dialled").exists()
        window.click("Call", "button")
        window.wait((tmp_path / "dialled").exists)
        assert (tmp_path / "dialled").read_text() == "tel:+15550100\n"
        sender.kill()
        window.find(r"Signal lost: .*")
        window.find("– bpm", "label")


def test_stream_behind_the_worklist_alerts_bookmarks_and_ends(app, cli, tmp_path):
    cli("synth", "ecg.scp")
    goes_on, ends = threading.Event(), threading.Event()

    def send(link):
        def hold_until(event):
            while not event.wait(0.3):
                link.sendall(description())
        wave = [i % 100 for i in range(2000)]
        link.sendall(description() + block(0, wave))
        hold_until(goes_on)
        link.sendall(block(2000, wave))
        hold_until(ends)
        link.sendall(packet(b"E"))

    window = app("ecg.scp")
    window.wait_title("ecg.scp")
    with serving(send) as address:
        connect(window, address)
        window.find("No name  ·  ID 4711", "label")
        window.find("Signal lost: no samples.*")
        window.key("F8")
        window.find("1 of 1 recording")
        window.find("Signal lost: no samples.*")
        window.key("F7")
        window.find("A live stream is being recorded.")
        goes_on.set()
        window.find("Signal lost: no samples.*")
        window.key("F6")
        ends.set()
        window.find("The live stream has ended.*Signal lost: no samples.*")
    assert window.look("1 of 1 recording")
    window.click("Open Its Recording", "button")
    window.wait_title(r"\.isostream")
    window.wait_gone("Open Its Recording")
    review, = tmp_path.glob("home/data/isoline/recordings/*.isoline")
    mark, = json.loads(review.read_text())["marks"]
    assert (mark["start_us"], mark["end_us"]) == (30_000_000, 40_000_000)


def test_lines_take_the_rate_as_typed_and_the_unit(app, cli, tmp_path):
    window = app()
    with serving(b"".join(b"%d\n" % (i % 50) for i in range(1000))) as address:
        window.key("ctrl+l")
        window.find("Connect to a Stream")
        window.type(address)
        window.click("Unit of the values", "combo box")
        window.key("Down", "Down", "Return", "shift+Tab", "ctrl+a")
        window.type("250")
        window.key("alt+o")
        window.find("Signal lost.*")
    window.key("ctrl+period")
    window.wait_title(r"\.isostream")
    recording, = tmp_path.glob("home/data/isoline/recordings/*.isostream")
    assert cli.json("info", recording)["channels"][0]["rate_hz"] == 250
    assert max(cli.values(recording, 0)) == 0.049


def test_recording_stays_on_offer_when_unsaved_changes_hold_it_back(app):
    window = app()
    window.key("ctrl+shift+n")
    set_field(window, "Last name", "Unsaved")
    with serving(description() + block(0, list(range(200)))) as address:
        connect(window, address)
        window.find("Signal lost.*")
    window.key("alt+1", "ctrl+1", "ctrl+period")
    window.click("Cancel", "button")
    window.find("Open Its Recording", "button")


def test_hidden_leads_are_counted_and_closing_asks_first(app, cli, tmp_path):
    cli("synth", "source.edf", "--seconds", 300, "--rate", 250, "--pause", "4@6")
    window = app()
    window.key("ctrl+shift+n")
    set_field(window, "Last name", "Unsaved")
    with replaying(cli, "source.edf", 2) as (address, _):
        connect(window, address)
        window.find(r"Pause \(.*")
        hidden = window.wait(lambda: window.find("Live trace").description)
        assert re.fullmatch(r"[1-7] more leads? (is|are) recorded but not shown", hidden)
        assert nameless(window.root) == []

        def quit_until_asked():
            window.key("ctrl+q")
            window.click("Discard", "button")
            window.find(r"Stop the Live Stream\?")

        quit_until_asked()
        window.click("Cancel", "button")
        window.wait_gone(r"Stop the Live Stream\?")
        window.key("alt+5")
        window.find("Recording from .*")
        window.key("F6")
        # The changes that were given up count again.
        quit_until_asked()
        window.click("Stop and Close", "button")
        window.wait_exit()
    review, = tmp_path.glob("home/data/isoline/recordings/*.isoline")
    assert len(json.loads(review.read_text())["marks"]) == 1
