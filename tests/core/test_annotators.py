"""Beats taken from a file's own annotations."""
import struct


def annotation(code, samples):
    return struct.pack("<H", code << 10 | samples)


def test_flutter_is_no_pause_but_silence_is(cli, tmp_path):
    beats = annotation(1, 100) * 20
    flutter = annotation(32, 50) + annotation(14, 200) + annotation(33, 700)
    (tmp_path / "r.hea").write_text("r 0 100 9000\n")
    (tmp_path / "r.atr").write_bytes(beats + flutter + beats + annotation(1, 500) + beats + b"\0\0")
    episodes = cli.rows("episodes", "r.hea", "--annotator", "atr")
    assert [float(row["start_s"]) for row in episodes if row["kind"] == "pause"] == [49.5]
