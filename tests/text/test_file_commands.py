"""info, samples, convert and edit, and the formats that are refused by name."""
import os

import pytest

TABLE = "time_s,I [mV],II [mV]\n0,0.5,1\n0.002,-0.25,1.5\n0.004,0,0.5\n"


@pytest.fixture
def source(cli):
    (cli.folder / "in.csv").write_text(TABLE)
    return "in.csv"


def test_info_lists_stored_then_derived_channels(cli, source):
    info = cli.json("info", source)
    assert [(c["name"], c["derived"]) for c in info["channels"][:3]] == [
        ("I", False), ("II", False), ("III", True)]
    assert (info["format"], info["start"], info["patient"]["id"]) == ("CSV", None, None)
    assert "3 samples, 500 Hz, mV, derived" in cli("info", source).stdout


def test_info_does_not_pass_control_characters(cli):
    (cli.folder / "in.csv").write_text("Title \u009b2J\n" + TABLE)
    assert "Title  2J" in cli("info", "in.csv").stdout


def test_samples_by_number_or_name(cli, source):
    assert cli.values(source, 2) == cli.values(source, "iii") == [0.5, 1.75, 0.5]
    assert "no channel “6”" in cli("samples", source, "--channel", 6, status=1).stderr
    assert "--channel" in cli("samples", source, status=2).stderr


def test_edit_lists_and_numbers(cli, source):
    cli("edit", source, "--set", "drugs=A", "--set", "drugs=B", "--set", "age=51",
        "--set", "last_name=Müller", "-o", "a.xml", env={"LC_ALL": "C"})
    cli("edit", "a.xml", "--set", "drugs+=C", "-o", "a.xml")
    patient = cli.json("info", "a.xml")["patient"]
    assert (patient["drugs"], patient["age"], patient["last_name"]) == (list("ABC"), 51, "Müller")
    cli("edit", "a.xml", "--set", "drugs=D", "-o", "a.xml")
    assert cli.json("info", "a.xml")["patient"]["drugs"] == ["D"]


@pytest.mark.parametrize("change, message", [
    ("surname=A", "last_name, first_name"), ("id", "KEY=TEXT"), ("id+=1", "not a list"),
    ("birth_date=2020-02-30", "birth_date: "),
])
def test_a_wrong_edit_writes_nothing(cli, source, change, message):
    assert message in cli("edit", source, "--set", change, "-o", "out.xml", status=2).stderr
    assert os.listdir(cli.folder) == [source]


def listing(folder):
    return sorted(str(path.relative_to(folder)) for path in folder.rglob("*") if path.is_file())


def test_a_folder_converts_each_recording_once(cli, source):
    folder = cli.folder / "to dó"
    (folder / "below").mkdir(parents=True)
    for name in "a.hea", "a.edf", "below/b.xml":
        cli("convert", source, folder / name, "--results", "never")
    (folder / "a.edf.isoline").write_text("{}")
    (folder / "broken.xml").write_text("<AnnotatedECG><")
    (folder / "README").write_text("Words only.")

    done = cli("convert", folder, "out", "--format", "xml", "-r", status=1)
    assert "broken.xml" in done.stderr and "1 file could not" in done.stderr
    assert listing(cli.folder / "out") == ["a.xml", "a_hea.xml", "below/b.xml"]
    assert len(done.stdout.splitlines()) == 4
    assert cli.values("out/below/b.xml", 0) == [0.5, -0.25, 0]


def test_no_output_replaces_an_input(cli, source):
    (cli.folder / "in.dat").write_text(TABLE)
    cli("convert", "in.csv", "in.dat", ".", "--format", "hea", "--results", "never")
    cli("convert", "in.csv", ".", "--format", "csv")
    assert (cli.folder / "in.dat").read_text() == (cli.folder / "in.csv").read_text() == TABLE
    assert listing(cli.folder) == [
        "in.csv", "in.dat", "in_csv.csv", "in_csv.dat", "in_csv.hea", "in_dat.dat", "in_dat.hea"]


def test_many_inputs_need_a_format(cli, source):
    assert "--format" in cli("convert", source, source, "out", status=2).stderr
    assert ".xml" in cli("convert", source, "out", "--format", "doc", status=2).stderr


def test_corpus_segments_are_not_converted_apart(cli, corpus):
    rows = cli.rows("convert", corpus / "wfdb/041s", "out", "--format", "csv")
    assert [row["output"] for row in rows] == ["out/041s.csv"]


@pytest.mark.parametrize("content, name", [
    (bytes(128) + b"DICM" + bytes(8), "DICOM"),
    (b'<?xml version="1.0"?>\n<!DOCTYPE RestingECG SYSTEM "restecg.dtd">\n<RestingECG>', "MUSE"),
    ('<?xml version="1.0"?><restingecgdata xmlns="urn:x">'.encode("utf-16"), "Philips XML"),
    (b"@ MFR Standard 12 leads ECG       \x01\x01\x01", "MFER"),
])
def test_unsupported_formats_are_named(cli, content, name):
    (cli.folder / "other.ecg").write_bytes(content)
    error = cli("info", "other.ecg", status=1).stderr
    assert name in error and "is not supported" in error


def test_messages_do_not_pass_control_characters(cli):
    assert "a 2J  2J.scp" in cli("info", "a\x1b2J\u009b2J.scp", status=1).stderr


@pytest.mark.parametrize("name, unit", [("a.scp", "mV"), ("a.edf", "µV"), ("a.hea", "mV"),
                                        ("a.xml", "uV"), ("a.wav", "mV"), ("a.csv", "mv")])
def test_a_rate_or_unit_that_is_not_used_is_pointed_out(cli, name, unit):
    cli("synth", name, "--seconds", 2, "--rate", 250, "--leads", 2)
    assert len(cli.json("info", name, "--rate", 360)["warnings"]) == 1
    assert "--unit is not used" in cli("info", name, "--unit", "V").stderr
    assert cli("info", name, "--rate", 250, "--unit", unit).stderr == ""
