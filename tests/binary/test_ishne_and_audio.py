"""ISHNE Holter files, WAV and FLAC."""
import binascii
import struct
import wave

import pytest
from binary_files import ishne_header, pack, ramp, warned, wfdb

SAMPLES = pack(16, [200, 400, -32768, -400])


@pytest.mark.parametrize("count", [2, 4])
def test_ishne_with_samples_counted_either_way(cli, tmp_path, count):
    (tmp_path / "h.ecg").write_bytes(ishne_header(b"ISHNE1.0", count, comment=b"text") + SAMPLES)
    info = cli.json("info", "h.ecg")
    assert [each["name"] for each in info["channels"]] == ["I", "ECG 2"]
    assert (info["start"], info["warnings"]) == ("2020-03-02T08:09:10", [])
    keys = ("last_name", "first_name", "id", "sex", "birth_date")
    assert [info["patient"][key] for key in keys] == \
        ["Müller", "Jane", "H-77", "female", "1960-05-04"]
    assert (cli.values("h.ecg", 0), cli.values("h.ecg", 1)) == ([1, None], [1, -1])


def test_ishne_states_what_is_wrong(cli, tmp_path):
    (tmp_path / "h.ecg").write_bytes(ishne_header(b"ISHNE1.0", 99, [(6, -9), (7, 1)]) + SAMPLES)
    info = cli.json("info", "h.ecg")
    assert warned(info, "2; stated in the header: 99") and not info["channels"][0]["calibrated"]
    (tmp_path / "h.ecg").write_bytes(ishne_header(b"ISHNE1.0", 2, rate=0) + SAMPLES)
    assert "no sampling rate" in cli("info", "h.ecg", status=1).stderr


@pytest.mark.parametrize("error", [0, 1])
def test_ishne_checksum(cli, tmp_path, error):
    header = ishne_header(b"ISHNE1.0", 2)
    checksum = struct.pack("<H", binascii.crc_hqx(header[10:], 0xffff) ^ error)
    (tmp_path / "h.ecg").write_bytes(header[:8] + checksum + header[10:] + SAMPLES)
    assert warned(cli.json("info", "h.ecg"), "checksum") == bool(error)


def test_ishne_annotations_survive_conversion_beside_them(cli, tmp_path):
    (tmp_path / "h.ecg").write_bytes(ishne_header(b"ISHNE1.0", 2) + SAMPLES)
    beats = b"".join(struct.pack("<cBH", label, 0, interval) for label, interval in
                     [(b"N", 100), (b"!", 60000), (b"V", 200), (b"X", 10)])
    original = ishne_header(b"ANN  1.0", 2) + struct.pack("<I", 100) + beats
    (tmp_path / "h.ann").write_bytes(original)
    cli("convert", "h.ann", "h.hea", "--results", "never")
    assert (tmp_path / "h.ann").read_bytes() == original
    for path, annotator in [("h.ecg", "ann"), ("h.hea", "ann2")]:
        rows = cli.rows("beats", path, "--annotator", annotator)
        assert [(float(row["time_s"]), row["label"]) for row in rows] == [(1, "N"), (302, "V")]


def write_wave(path, width, samples, channels=1):
    with wave.open(str(path), "wb") as file:
        file.setparams((channels, width, 500, 0, "NONE", ""))
        file.writeframes(pack(80 if width == 1 else 8 * width, samples))


@pytest.mark.parametrize("width", [1, 2, 3, 4])
def test_wav_keeps_its_integers(cli, tmp_path, width):
    samples = ramp(20, 8 * width)
    write_wave(tmp_path / "a.wav", width, samples, 2)
    info = cli.json("info", "a.wav")
    assert not info["channels"][0]["calibrated"] and warned(info, "uncalibrated")
    assert cli.values("a.wav", 1) == pytest.approx(samples[1::2], rel=1e-8)
    cli("convert", "a.wav", "b.wav")
    with wave.open(str(tmp_path / "a.wav")) as a, wave.open(str(tmp_path / "b.wav")) as b:
        assert (a.getparams(), a.readframes(99)) == (b.getparams(), b.readframes(99))


def test_wav_takes_a_unit(cli, tmp_path):
    write_wave(tmp_path / "a.wav", 2, [500, -250])
    assert cli.values("a.wav", 0, "--unit", "uV") == [0.5, -0.25]
    cli("convert", "a.wav", "b.wav")
    assert cli.values("b.wav", 0, "--unit", "uV") == [0.5, -0.25]


def test_float_wav_past_full_scale(cli, tmp_path):
    data = struct.pack("<4f", 2.5, -0.125, float("nan"), 0)
    chunks = b"WAVEfmt " + struct.pack("<IHHIIHH", 16, 3, 1, 500, 2000, 4, 32)
    chunks += b"data" + struct.pack("<I", len(data)) + data
    (tmp_path / "a.wav").write_bytes(b"RIFF" + struct.pack("<I", len(chunks)) + chunks)
    cli("convert", "a.wav", "b.wav")
    for path in ("a.wav", "b.wav"):
        assert cli.values(path, 0) == [2.5, -0.125, None, 0]


def test_scale_is_dropped_once_an_editor_changed_the_samples(cli, tmp_path):
    wfdb(tmp_path, "r 1 100 2\nr.dat 16 200 16 0 0 0 0 II\n", dat=pack(16, [100, 200]))
    cli("convert", "r.hea", "a.wav")
    assert cli.values("a.wav", 0) == [0.5, 1]
    path = tmp_path / "a.wav"
    path.write_bytes(path.read_bytes().replace(pack(16, [100, 200]), pack(16, [200, 400])))
    info = cli.json("info", path)
    assert not info["channels"][0]["calibrated"] and warned(info, "were changed")


def test_first_version_of_the_legend(cli, tmp_path):
    """The comment as it is written, with its fingerprint, has to stay readable."""
    legend = (b"[Isoline]\nversion=1\nfingerprint=FINGERPRINT\nrate_hz=499.5\n\n[Channel 0]\n"
              b"name=II\nunit=mV\nscale=0.005\nzero=100\nmarks_invalid=true\n\n[Patient]\nid=A1\n")
    fingerprint = 2166136261
    for number in [500, 2] + 2 * [300, -32768]:
        fingerprint = (fingerprint ^ number) * 16777619 % 2 ** 32
    legend = legend.replace(b"FINGERPRINT", b"%d" % fingerprint).ljust(200, b"\0")
    write_wave(tmp_path / "a.wav", 2, [300, -32768])
    chunks = (tmp_path / "a.wav").read_bytes()[8:]
    chunks += b"LIST" + struct.pack("<I", 212) + b"INFOICMT" + struct.pack("<I", 200) + legend
    (tmp_path / "a.wav").write_bytes(b"RIFF" + struct.pack("<I", len(chunks)) + chunks)
    info = cli.json("info", "a.wav")
    assert (info["patient"]["id"], info["channels"][0]["rate_hz"]) == ("A1", 499.5)
    assert cli.values("a.wav", 0) == [1, None]


def test_damaged_flac_is_an_error_and_not_silence(cli, tmp_path):
    write_wave(tmp_path / "a.wav", 2, ramp(30000, 12))
    cli("convert", "a.wav", "a.flac")
    data = bytearray((tmp_path / "a.flac").read_bytes())
    data[len(data) // 2] ^= 0x55
    (tmp_path / "a.flac").write_bytes(data)
    assert "damaged" in cli("samples", "a.flac", "--channel", 0, status=1).stderr


@pytest.mark.parametrize("frames", [2 ** 18, 300000])
def test_flac_of_unstated_length_tells_of_damage(cli, tmp_path, frames):
    write_wave(tmp_path / "a.wav", 2, ramp(frames, 12))
    cli("convert", "a.wav", "a.flac")
    data = bytearray((tmp_path / "a.flac").read_bytes())
    data[22:26] = bytes(4)  # The count of samples in STREAMINFO.
    (tmp_path / "a.flac").write_bytes(data)
    sound = cli.json("info", "a.flac")
    assert sound["channels"][0]["samples"] == frames and not warned(sound, "damaged")

    data[len(data) * 3 // 4] ^= 0x55
    (tmp_path / "a.flac").write_bytes(data)
    cut = cli.json("info", "a.flac")
    assert warned(cut, f"Only the first {cut['channels'][0]['samples']} samples")


def test_cut_wav_states_both_sizes(cli, tmp_path):
    path = tmp_path / "a.wav"
    write_wave(path, 2, ramp(100, 12))
    path.write_bytes(path.read_bytes()[:144])
    info = cli.json("info", path)
    assert info["channels"][0]["samples"] == 50 and warned(info, "144; stated in the header: 244")
