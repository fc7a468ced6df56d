"""Both ends of the stream, on loopback."""
import re
import signal
import subprocess
import threading
import time
from contextlib import contextmanager
from pathlib import Path

import pytest

from live.peers import block, description, packet, relay, replaying, serving
from window.driver import wait_for


def by_time(cli, path, channel=0):
    return {round(float(row["time_s"]), 4): row["value"]
            for row in cli.rows("samples", path, "--channel", channel) if row["value"]}


@pytest.mark.parametrize("ending", ["scp", "edf", "hea", "isostream"])
def test_capture_equals_the_source(cli, tmp_path, ending):
    cli("synth", "source.edf")
    with replaying(cli, "source.edf", 50) as (address, sender):
        assert address.startswith("127.0.0.1:")
        cli("capture", address, "-o", f"out.{ending}")
        assert sender.wait(60) == 0
    for channel in (0, 7):
        assert cli.values(f"out.{ending}", channel) == pytest.approx(
            cli.values("source.edf", channel), abs=1e-7)
    assert cli.json("info", f"out.{ending}")["patient"]["id"] == "SYNTHETIC"
    assert len(list(tmp_path.glob("*.isostream"))) == (ending == "isostream")


def test_bytes_one_at_a_time(cli):
    cli("synth", "source.edf", "--leads", 1)
    with replaying(cli, "source.edf", 50) as (address, _), serving(relay(address, 1)) as slow:
        cli("capture", slow, "-o", "out.isostream")
    assert by_time(cli, "out.isostream") == by_time(cli, "source.edf")


def test_cut_link_leaves_a_true_gap_and_no_pause(cli):
    cli("synth", "source.edf", "--leads", 1, "--seconds", 120)
    with replaying(cli, "source.edf", 20) as (address, _):
        with serving(relay(address, 97, 4000), relay(address)) as unsteady:
            said = cli("capture", unsteady, "-o", "out.isostream").stderr
    assert "the link is down" in said and "Pause" not in said
    source, captured = by_time(cli, "source.edf"), by_time(cli, "out.isostream")
    assert captured.items() < source.items() and max(captured) == max(source)
    assert len(cli.json("info", "out.isostream")["gaps"]) == 1


def test_gaps_and_several_rates_of_a_real_file(cli, corpus):
    source = corpus / "edf/generator-plusd-gaps.edf"
    with replaying(cli, source, 100) as (address, _):
        cli("capture", address, "-o", "gaps.isostream")
    assert by_time(cli, "gaps.isostream", 3) == by_time(cli, source, 3)
    source = corpus / "edf/faros180.edf"
    with replaying(cli, source, 200) as (address, _):
        cli("capture", address, "-o", "rates.isostream")
    for channel in (0, 1, 5):
        assert by_time(cli, "rates.isostream", channel) == by_time(cli, source, channel)


def test_garbled_and_repeated_blocks_never_become_samples(cli):
    damaged = bytearray(block(2, [3, 4]))
    damaged[-4] ^= 1
    stream = (description() + block(0, [1, 2]) + damaged + b"\xe5\xc9junk" + packet(b"?", b"new")
              + block(4, [5, 6]) + block(5, [6, 7]) + packet(b"E"))
    with serving(stream) as address:
        assert "Garbled" in cli("capture", address, "-o", "out.isostream").stderr
    assert by_time(cli, "out.isostream") == {
        0: "0.005", 0.01: "0.01", 0.04: "0.025", 0.05: "0.03", 0.06: "0.035"}


def test_another_recording_is_not_joined_on(cli):
    first = description() + block(0, [1, 2])
    with serving(first, description(b"another identity") + block(2, [9])) as address:
        assert "another recording" in cli("capture", address, "-o", "out.csv", status=1).stderr
    assert cli.values("out.csv", 0) == [0.005, 0.01]


@pytest.mark.parametrize("visits, message", [
    ([], "refused"),
    ([lambda link: link.recv(1)], "sends nothing"),
    ([b"1\n2\n3\n"], "give their rate"),
    ([description(version=2)], "version 2"),
])
def test_a_useless_peer_gets_a_message(cli, tmp_path, visits, message):
    with serving(*visits) as address:
        said = cli("capture", address, "-o", "out.edf", status=1).stderr
    assert message in said and address in said
    assert not list(tmp_path.glob("out*"))


def test_lines_of_numbers(cli):
    lines = b"I;II\r\n0,5;-1\r\n!\r\n" + b"0,125;2\r\n" * 50 + b"0,7"
    with serving(lines) as address:
        cli("capture", address, "-o", "out.isostream", "--rate", 100, "--unit", "mV", "--retry", 0)
    assert cli.values("out.isostream", 0) == [0.5, None] + [0.125] * 50
    assert cli.json("info", "out.isostream")["channels"][1]["name"] == "II"


@pytest.mark.parametrize("start", [b"", b"4\n", b",4\n"])
def test_lines_joined_in_the_middle_of_one(cli, start):
    with serving(start + b"1,2\n" * 50) as address:
        cli("capture", address, "-o", "out.isostream", "--rate", 100, "--retry", 0)
    assert [each["name"] for each in cli.json("info", "out.isostream")["channels"]] == \
        ["ECG 1", "ECG 2"]
    assert cli.values("out.isostream", 1) == [2] * 50


@pytest.mark.parametrize("ending, exact", [("edf", False), ("bdf", True)])
def test_stream_is_kept_if_values_of_no_unit_are_rounded(cli, tmp_path, ending, exact):
    with serving(b"0\n1\n1000001\n5\n" * 25) as address:
        cli("capture", address, "-o", f"out.{ending}", "--rate", 100, "--retry", 0)
    assert (tmp_path / f"out.{ending}.isostream").exists() != exact


def test_an_earlier_stream_is_not_replaced(cli, tmp_path):
    (tmp_path / "out.isostream").write_text("earlier")
    with serving(description() + block(0, [1]) + packet(b"E")) as address:
        said = cli("capture", address, "-o", "out.isostream").stderr
    assert "out-2.isostream: The stream is in this file" in said
    assert (tmp_path / "out.isostream").read_text() == "earlier"
    assert cli.values("out-2.isostream", 0) == [0.005]


@contextmanager
def capturing(cli, go_on, *wrapper):
    """A capture that has a second on disk. Its sender has one more, for when `go_on` is set."""
    def visit(link):
        link.sendall(description() + block(0, range(100)))
        while not go_on.wait(0.2):
            link.sendall(packet(b"K"))
        link.sendall(block(100, range(100, 200)) + packet(b"E"))
    journal = cli.folder / "out.csv.isostream"
    with serving(visit) as address, subprocess.Popen(
            [*wrapper, cli.path, "capture", address, "-o", "out.csv"], cwd=cli.folder) as receiver:
        try:
            wait_for(lambda: journal.exists() and b"\xe5\xc9\x01D" in journal.read_bytes())
            yield receiver
        finally:
            receiver.kill()


@pytest.mark.parametrize("name, times, status, kept", [
    ("SIGKILL", 1, -signal.SIGKILL, "out.csv.isostream"),
    ("SIGINT", 1, 0, "out.csv"), ("SIGTERM", 1000, 0, "out.csv"), ("SIGHUP", 1000, 0, "out.csv"),
])
def test_what_arrived_outlives_the_process(cli, tmp_path, name, times, status, kept):
    with capturing(cli, threading.Event(), "env", "--default-signal=HUP") as receiver:
        for _ in range(times):
            receiver.send_signal(signal.Signals[name])
            time.sleep(0.001)
        assert receiver.wait(600) == status
    assert [path.name for path in tmp_path.glob("out*")] == [kept]
    assert cli.values(kept, 0) == pytest.approx([i * 0.005 for i in range(100)])


def test_capture_under_nohup_goes_on(cli):
    go_on = threading.Event()
    with capturing(cli, go_on, "nohup") as receiver:
        receiver.send_signal(signal.SIGHUP)
        with pytest.raises(subprocess.TimeoutExpired):
            receiver.wait(1)
        go_on.set()
        assert receiver.wait(600) == 0
    assert len(cli.values("out.csv", 0)) == 200


def test_joining_a_running_stream_is_no_loss_of_signal(cli):
    cli("synth", "source.edf", "--leads", 1, "--seconds", 30, "--pause", "5@15", "--rate", 100)
    samples = [round(value * 200) for value in cli.values("source.edf", 0)]
    with serving(description() + block(360000, samples) + packet(b"E")) as address:
        said = cli("capture", address, "-o", "out.isostream").stderr
    assert "Signal lost" not in said
    assert 3615 < float(re.search(r"([\d.]+) s: Pause", said)[1]) < 3621


def test_a_pause_is_alerted_and_marked(cli):
    cli("synth", "source.edf", "--leads", 2, "--seconds", 30, "--pause", "5@15")
    with replaying(cli, "source.edf", 30) as (address, _):
        assert "Pause" in cli("capture", address, "-o", "out.edf").stderr
    assert b"Pause" in (cli.folder / "out.edf").read_bytes()


def test_version_1_opens_whole(cli):
    sample = Path(__file__).with_name("samples") / "version-1.isostream"
    info = cli.json("info", sample)
    assert info["patient"]["id"] == "4711" and not info["warnings"] and len(info["gaps"]) == 1
    assert cli.values(sample, 0) == [0.005, None, 0.5, 0.505, 0.5, 0.5]
    assert "live" in str(info)
