"""Writing WFDB, EDF+, BDF+, WAV and FLAC from the command line."""
import json
import resource
import shutil
import signal as signals
import subprocess

import pytest
from binary_files import (annotation_signal, annotations, edf, interleave, pack, ramp, signal,
                          stamp, stored, wfdb)

ENDINGS = ["hea", "edf", "bdf", "wav", "flac"]
HEADER = ("r 2 360 1001 23:59:59.5 31/12/2019\nr.dat 212 200 11 1024 0 0 0 MLII\n"
          "r.dat 212 1716(6)/mV 12 0 0 0 0 V5\n# 69 M 1085 1629 x1\n# Seen by Dr Roe\n")
COLUMNS = [ramp(1001, 12), ramp(1000, 10) + [-2048]]


@pytest.fixture
def source(tmp_path):
    marks = annotations((10, 28, "(AFIB"), (90, 1), (360, 5), (40, 22, "Roe was here"))
    return wfdb(tmp_path, HEADER, dat=pack(212, interleave(*COLUMNS)), atr=marks)


def convert(cli, *arguments):
    return cli("convert", *arguments, "--results", "never").stderr


def assert_same_samples(cli, a, b, tolerance=1e-9):
    for index in range(len(stored(cli.json("info", a)))):
        columns = []
        for path in (a, b):
            rows = [row for row in cli.rows("samples", path, "--channel", index) if row["value"]]
            columns.append([[float(row[key]) for row in rows] for key in ("time_s", "value")])
        assert columns[1][0] == pytest.approx(columns[0][0], abs=2e-6)
        assert columns[1][1] == pytest.approx(columns[0][1], abs=tolerance)


@pytest.mark.parametrize("ending", ENDINGS)
def test_samples_and_patient_come_back(cli, source, ending):
    out = f"sortie é.{ending.upper()}"
    edits = {"last_name": "Иванова", "first_name": "Zoë Ann", "id": "A 1_2", "weight_kg": "70.5",
             "birth_date": "1950-02-03", "sex": "female", "history": "<id>: 1\ntwo"}
    cli("edit", source, *[f"--set={key}={text}" for key, text in edits.items()], "-o", out)
    info = cli.json("info", out)
    expected = cli.json("info", source)["patient"] | edits
    assert info["patient"] == expected | {"weight_kg": 70.5, "history": ["<id>: 1", "two"]}
    assert info["warnings"] == []
    for index in range(2):
        assert cli.values(out, index) == pytest.approx(cli.values(source, index), abs=1e-9)


@pytest.mark.parametrize("ending", ENDINGS)
def test_range_moves_the_start_past_midnight(cli, source, ending):
    convert(cli, source, f"o.{ending}", "--from", 1, "--to", 2.5)
    assert cli.json("info", f"o.{ending}")["start"] == "2020-01-01T00:00:00.5"
    assert cli.values(f"o.{ending}", 0) == pytest.approx(cli.values(source, 0)[360:900])


@pytest.mark.parametrize("ending", ENDINGS)
@pytest.mark.parametrize("through", ["hea", "edf"])
def test_anonymised_files_hold_no_identifier(cli, tmp_path, source, through, ending):
    (tmp_path / source).write_text(HEADER.replace("V5", "Quillfeather 2019-12-31"))
    cli("edit", source, "--set=last_name=Quillfeather", "--set=id=ZX4711",
        "--set=birth_date=1950-02-03", "-o", f"named.{through}")
    (tmp_path / "out").mkdir()
    cli("anonymize", f"named.{through}", "-o", f"out/a.{ending}")
    written = b"".join(path.read_bytes() for path in (tmp_path / "out").iterdir())
    for secret in [b"Quill", b"ZX4711", b"1950", b"2019", b"31.12", b"59:59", b"59.59", b"Roe"]:
        assert secret not in written
    info = cli.json("info", f"out/a.{ending}")
    assert (info["start"], info["patient"]["sex"]) == (None, "male")
    assert (b"(AFIB" in written) == (ending not in ("wav", "flac"))


def test_anonymising_keeps_leads_and_takes_names_whole(cli, tmp_path):
    lines = "".join(f"r.dat 16 200 16 0 0 0 0 {name}\n" for name in ("III", "ECG Annika"))
    wfdb(tmp_path, f"r 2 100 1\n{lines}# <last_name>: Ann III\n# <first_name>: Annika\n",
         dat=pack(16, [1, 2]))
    cli("anonymize", "r.hea", "-o", "o.hea")
    assert [each["name"] for each in stored(cli.json("info", "o.hea"))] == ["III", "ECG X"]


def test_segments_that_outlive_anonymising_are_noted(cli, tmp_path):
    wfdb(tmp_path, "s 1 100 2\ns.dat 16 200\n# Roe\n", "s", dat=pack(16, [1, 2]))
    wfdb(tmp_path, "r/1 1 100 2\ns 2\n")
    assert "s.hea" not in cli("anonymize", "r.hea", "-o", "o.hea").stderr
    assert "s.hea, are still there" in cli("anonymize", "r.hea", "-o", "r.hea").stderr


@pytest.mark.parametrize("ending", ENDINGS)
def test_no_samples(cli, tmp_path, ending):
    wfdb(tmp_path, "r 1 100 0\nr.dat 16 200\n# <id>: A1\n", dat=b"")
    convert(cli, "r.hea", f"o.{ending}")
    info = cli.json("info", f"o.{ending}")
    assert (info["channels"][0]["samples"], info["patient"]["id"]) == (0, "A1")


@pytest.mark.parametrize("ending", ENDINGS)
def test_full_disk_leaves_the_old_file(cli, tmp_path, source, ending):
    def limit_files():
        signals.signal(signals.SIGXFSZ, signals.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))

    (tmp_path / f"o.{ending}").write_text("old")
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    done = cli("convert", source, f"o.{ending}", status=1, preexec_fn=limit_files)
    assert "too large" in done.stderr
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_wfdb_round_trip_keeps_bytes_comments_and_custom_codes(cli, tmp_path, source):
    preamble = annotations((0, 22, "## time resolution: 1000"),
                           (0, 22, "## annotation type definitions"), (0, 22, "42 k knock on door"),
                           (0, 22, "## end of definitions"))[:-2] + b"\0\xec\xff\xff\xff\xff\1\0"
    subtype_channel_number = b"\xff\xf7\x01\xf8\x07\xf0"
    custom = preamble + annotations((7, 42))[:-2] + subtype_channel_number + annotations((2000, 1))
    (tmp_path / "r.mine").write_bytes(custom)
    assert convert(cli, source, "o.hea") == ""
    for ending in ("dat", "atr", "mine"):
        assert (tmp_path / f"o.{ending}").read_bytes() == (tmp_path / f"r.{ending}").read_bytes()
    lines = (tmp_path / "o.hea").read_text().splitlines()
    checksum = (sum(COLUMNS[0]) + 32768) % 65536 - 32768
    assert lines[:2] == ["o 2 360 1001 23:59:59.5 31/12/2019",
                         f"o.dat 212 200(1024)/mV 11 1024 2047 {checksum} 0 MLII"]
    assert lines[3:] == HEADER.splitlines()[3:]


def test_edit_in_place_touches_the_header_alone(cli, tmp_path, source):
    others = {name: (tmp_path / name).stat().st_ino for name in ("r.dat", "r.atr")}
    cli("edit", source, "--set=age=70", "-o", source)
    assert {name: (tmp_path / name).stat().st_ino for name in others} == others
    assert cli.json("info", source)["patient"]["age"] == 70
    text = (tmp_path / source).read_text()
    assert "69 M" not in text and "Seen by Dr Roe" in text


@pytest.mark.parametrize("ending", ENDINGS)
def test_anonymising_over_the_source(cli, tmp_path, source, ending):
    convert(cli, source, f"o.{ending}")
    cli("anonymize", f"o.{ending}", "-o", f"o.{ending}")
    assert not any(b"Roe" in path.read_bytes() for path in tmp_path.glob("o*"))
    assert_same_samples(cli, source, f"o.{ending}")


def test_files_of_other_records_are_not_replaced(cli, tmp_path, source):
    (tmp_path / "o.dat").write_text("someone's")
    convert(cli, source, "o.hea")
    assert (tmp_path / "o.dat").read_text() == "someone's"
    assert_same_samples(cli, source, "o.hea")


def test_annotations_of_a_replaced_record_are_not_shown_with_the_new(cli, tmp_path, source):
    convert(cli, source, "o.hea")
    (tmp_path / "r.atr").unlink()
    assert "o.atr" in convert(cli, source, "o.hea")
    assert cli.json("info", "o.hea")["annotation_sets"] == []
    assert len(list(tmp_path.glob("o.atr.*"))) == 1


def test_edf_round_trip_keeps_header_and_integers(cli, tmp_path):
    ecg = signal("ECG", 3, "uV", ("8711.1", "-8711"))
    ecg[1], ecg[7], ecg[9] = "AgCl", "HP:0.1Hz", "vendor"
    records = [[[-32768, 32767, i], stamp(onset)] for i, onset in enumerate([0, 1.0284])]
    edf(tmp_path / "a.edf", [ecg, annotation_signal(10)], records, seconds=1.0284,
        patient="1 M X Doe left-handed", recording="Startdate 02-MAR-2020 a b c d e")
    assert convert(cli, "a.edf", "b.edf") == ""
    assert (tmp_path / "b.edf").read_bytes() == (tmp_path / "a.edf").read_bytes()


@pytest.mark.parametrize("ending", ["edf", "bdf", "hea"])
def test_gaps_and_mixed_rates(cli, tmp_path, ending):
    records = [[ramp(8, 12), [i, -i], stamp(onset)] for i, onset in enumerate([0, 1, 4.5, 60])]
    edf(tmp_path / "a.edf", [signal("ECG", 8), signal("Resp", 2), annotation_signal(10)], records,
        kind="EDF+D")
    convert(cli, "a.edf", f"b.{ending}")
    assert cli.json("info", f"b.{ending}")["gaps"] == cli.json("info", "a.edf")["gaps"]
    assert_same_samples(cli, "a.edf", f"b.{ending}")


def test_wide_samples_are_rounded_with_a_note_or_kept(cli, tmp_path):
    wfdb(tmp_path, "r 1 100\nr.dat 32 1000(2000000000)/mV\n",
         dat=pack(32, [2000000000 + sample for sample in ramp(100, 20)]))
    assert "rounded" not in convert(cli, "r.hea", "o.bdf")
    assert_same_samples(cli, "r.hea", "o.bdf")
    assert "rounded, by up to 8 µV" in convert(cli, "r.hea", "o.edf")
    assert_same_samples(cli, "r.hea", "o.edf", 0.00801)


@pytest.mark.parametrize("ending", ["edf", "wav", "hea"])
def test_uncalibrated_stays_so(cli, tmp_path, ending):
    edf(tmp_path / "a.edf", [signal("ECG", 2, "")], [[[1, 2]]], kind="")
    convert(cli, "a.edf", f"b.{ending}")
    assert not cli.json("info", f"b.{ending}")["channels"][0]["calibrated"]
    assert_same_samples(cli, "a.edf", f"b.{ending}")


def test_name_outside_ascii_is_noted_and_never_outlives_the_header(cli, tmp_path, source):
    done = cli("edit", source, "--set=last_name=山田", "--set=first_name=Zoë", "-o", "o.edf")
    data = (tmp_path / "o.edf").read_bytes()
    assert "Last name" in done.stderr and data[8:88].split() == [b"X", b"M", b"X", b"X,_Zoe"]
    (tmp_path / "o.edf").write_bytes(data.replace(b"X,_Zoe", b"Other "))
    info = cli.json("info", "o.edf")
    assert info["patient"]["last_name"] == "Other" and info["warnings"]


@pytest.mark.parametrize("ending", ["edf", "hea"])
def test_annotations_alone(cli, tmp_path, ending):
    wfdb(tmp_path, "r 0 128\n", atr=annotations(*[(101, 1), (77, 5)] * 3000))
    convert(cli, "r.hea", f"o.{ending}")
    assert cli.rows("beats", f"o.{ending}") == cli.rows("beats", "r.hea")


@pytest.mark.parametrize("name", ["Dérivation", "Chest lead, near sternum"])
def test_beats_of_a_channel_whose_name_edf_changes(cli, tmp_path, name):
    on_second_channel = annotations((1, 1))[:-2] + b"\x01\xf8" + annotations((1, 5))
    wfdb(tmp_path, f"r 2 10 4\nr.dat 16 200\nr.dat 16 200 16 0 0 0 0 {name}\n", dat=bytes(16),
         atr=on_second_channel)
    convert(cli, "r.hea", "o.edf")
    assert [row["label"] for row in cli.rows("beats", "o.edf", "--annotator", "events")] == \
        ["N", "V"]


def test_edf_of_the_most_channels_opens_again(cli, tmp_path):
    wfdb(tmp_path, "r 1024 1 1\n" + "r.dat 16 1000\n" * 1024, dat=pack(16, range(1024)))
    convert(cli, "r.hea", "o.edf")
    assert cli.values("o.edf", 1023) == [1.023]


needs_biosig = pytest.mark.skipif(not shutil.which("save2gdf"), reason="BioSig is not installed")


def read_with_biosig(folder, name):
    """Its account of the header, and the values of each channel."""
    def run(*arguments):
        return subprocess.run(["save2gdf", *arguments], cwd=folder, check=True,
                              capture_output=True, text=True).stdout

    text = run("-JSON", name)
    run("-f=ASCII", name, "theirs")
    return json.loads(text[text.index("{"):]), [
        [float(line) for line in path.read_text().split()]
        for path in sorted(folder.glob("theirs.a*"))]


@needs_biosig
@pytest.mark.parametrize("ending", ["edf", "bdf"])
def test_biosig_reads_the_same(cli, tmp_path, source, ending):
    cli("edit", source, "--set=id=A17", "-o", f"o.{ending}")
    header, values = read_with_biosig(tmp_path, f"o.{ending}")
    assert header["Samplingrate"] == 360
    assert values[0][:1001] == pytest.approx(cli.values(source, 0), abs=1e-4)


# BioSig takes the ADC zero for the baseline, and finds several signals only in format 212.
@needs_biosig
def test_biosig_reads_our_wfdb_pairs_and_beats(cli, tmp_path):
    columns = [ramp(1000, 12), ramp(1000, 10)]
    wfdb(tmp_path, HEADER.replace("1716(6)/mV 12 0", "1716/mV 12 6").replace("1001", "1000"),
         dat=pack(212, interleave(*columns)), atr=annotations((400, 1), (360, 5)))
    convert(cli, "r.hea", "o.hea", "--from", 1)
    header, values = read_with_biosig(tmp_path, "o.hea")
    assert header["Samplingrate"] == 360
    assert [(each["Label"], each["PhysicalUnit"]) for each in header["CHANNEL"]] == \
        [("MLII", "mV"), ("V5", "mV")]
    assert values[0] == pytest.approx([(s - 1024) / 200 for s in columns[0][360:]], rel=1e-5)
    assert values[1] == pytest.approx([(s - 6) / 1716 for s in columns[1][360:]], rel=1e-5)
    # It counts the samples of annotations from 1.
    assert [(int(each["TYP"], 16), round(each["POS"] * 360) + 1) for each in header["EVENT"]] == \
        [(1, 40), (5, 400)]


@needs_biosig
@pytest.mark.parametrize("bits", [16, 24])
def test_biosig_reads_our_wfdb_made_from_edf(cli, tmp_path, bits):
    top = 2 ** (bits - 1) - 1
    samples = ramp(100, bits)
    edf(tmp_path / "a.edf", [signal("II", 100, "uV", (-top, top), (-top, top))], [[samples]],
        kind="", width=bits // 8)
    convert(cli, "a.edf", "o.hea")
    header, values = read_with_biosig(tmp_path, "o.hea")
    assert (header["Samplingrate"], header["CHANNEL"][0]["PhysicalUnit"]) == (100, "mV")
    assert values == [pytest.approx([sample / 1000 for sample in samples], rel=1e-5)]


def test_zero_between_two_codes_stays_exact_in_wfdb(cli, tmp_path):
    edf(tmp_path / "a.edf", [signal("ECG", 3, "mV", (-1000, 1000))], [[[0, -99, 700]]], kind="")
    assert convert(cli, "a.edf", "b.hea") == ""
    assert_same_samples(cli, "a.edf", "b.hea")


def test_stray_annotations_are_left_alone_and_noted(cli, tmp_path, source):
    (tmp_path / "o.atr").write_bytes(annotations((1, 1)))
    assert "o.atr was already there" in convert(cli, source, "o.hea")
    assert (tmp_path / "o.atr").read_bytes() == annotations((1, 1))


def test_rates_that_never_meet_are_refused(cli, tmp_path):
    wfdb(tmp_path, "r 2 1\nr.dat 16x99999 1\nr.dat 16x99998 1\n", dat=b"")
    assert "sampling rates" in cli("convert", "r.hea", "o.edf", status=1).stderr
