"""Edits, anonymising, series and compression, checked in the files' bytes."""
import shutil
import struct
import subprocess
from pathlib import Path

import numpy as np
import pytest

import scp_bytes as scp

SAMPLES = Path(__file__).parent / "seeds/scp"
REAL_FILES = ["burdick-wfdb", "contec-ecg90a-converted", "ecgtoolkit-example", "pc80b-1",
              "pfe105-high", "pfe105-redred", "swifteen-writer", "welchallyn-2008-spikes-anon",
              "welchallyn-2017"]


def assert_same_samples(cli, one, other):
    total = cli.json("compare", one, other)["all"]
    assert (total["largest_error"], total["unmatched_samples"]) == (0, 0)


def but(pairs, number):
    return [pair for pair in pairs if pair[0] != number]


@pytest.mark.parametrize("name", REAL_FILES)
def test_an_edit_changes_one_tag(cli, corpus, name):
    source, out = corpus / f"scp/{name}.scp", cli.folder / "out.scp"
    cli("edit", source, "--set", "last_name=Example", "-o", out)
    assert but(scp.split(out).items(), 1) == sorted(but(scp.split(source).items(), 1))
    assert but(scp.tags(out), 0) == but(scp.tags(source), 0)
    assert (0, b"Example\0") in scp.tags(out)
    cli("convert", source, out, "--results", "never")
    assert out.read_bytes() == source.read_bytes()


def test_the_old_name_elsewhere_is_named(cli, corpus):
    notes = cli("edit", corpus / "scp/pfe105-high.scp", "--set", "last_name=Example",
                "-o", "out.scp").stderr
    for place in ("section 8", "section 9", "section 1, tag 30"):
        assert f"“PFE105.SAV” also stands in {place}." in notes


@pytest.mark.parametrize("name, charset, codec", [
    ("Plain", 0, "latin-1"), ("Müller", 1, "latin-1"), ("Παπαδόπουλος", 0x37, "utf-8"),
    ("王", 0x37, "utf-8")])
def test_the_declared_set_holds_all_text(cli, name, charset, codec):
    contents = {**scp.plain((1, b"Bj\xf6rn\0")), 8: scp.statements(b"l\xe5ngsam\0"), 9: b"\xe5"}
    (cli.folder / "in.scp").write_bytes(scp.record(contents))
    cli("edit", "in.scp", "--set", f"last_name={name}", "-o", "out.scp")
    tags, sections = dict(scp.tags(cli.folder / "out.scp")), scp.split(cli.folder / "out.scp")
    assert tags[14][16] == charset
    assert (tags[0].decode(codec), tags[1].decode(codec)) == (name + "\0", "Björn\0")
    assert sections[8] == scp.section(8, scp.statements("långsam\0".encode(codec)))
    assert sections[9] == scp.section(9, b"\xe5")


def test_a_declared_set_is_kept_while_it_serves(cli):
    (cli.folder / "in.scp").write_bytes(scp.record(scp.plain(charset=0x23)))
    cli("edit", "in.scp", "--set", "last_name=Παπαδόπουλος", "-o", "out.scp")
    assert (0, "Παπαδόπουλος\0".encode("iso8859-7")) in scp.tags(cli.folder / "out.scp")


def test_values_are_never_cut(cli):
    (cli.folder / "in.scp").write_bytes(scp.record(scp.plain()))
    assert "too long" in cli("edit", "in.scp", "--set", "room=" + "x" * 70000, "-o", "out.scp",
                             status=1).stderr
    assert not (cli.folder / "out.scp").exists()
    notes = cli("edit", "in.scp", "--set", "weight_kg=72.4", "-o", "out.scp").stderr
    assert "other programs will read “72”" in notes
    assert cli.json("info", "out.scp")["patient"]["weight_kg"] == 72.4


def test_another_programs_edit_beats_isolines_tags(cli):
    header = scp.write_wfdb(cli.folder, "in", scp.wander(50, 1), 257, ["MLII"])
    cli("edit", header, "--set", "weight_kg=72.4", "-o", "ours.scp")
    contents = {number: data[16:] for number, data in scp.split(cli.folder / "ours.scp").items()}
    contents[1] = contents[1].replace(b"\x07\x03\0\x48\0\x01", b"\x07\x03\0\x50\0\x01")
    contents[6] = contents[6][:2] + struct.pack("<H", 2000) + contents[6][4:]
    (cli.folder / "theirs.scp").write_bytes(scp.record(contents))
    info = cli.json("info", "theirs.scp")
    assert (info["patient"]["weight_kg"], info["channels"][0]["rate_hz"]) == (80, 500)


def test_anonymising_reaches_every_corner(cli):
    block = struct.pack("<BBHH8H", 1, 0, 800, 800, 10, 90, 170, 260, 560, 10, 20, 30)
    contents = {
        **scp.plain((0, b"Surname\0"), (22, b"Tech Person\0"), (201, b"Surname")),
        3: scp.leads([(1, 4, 2)]) + b"Surname", 6: scp.plain()[6] + b"Surname",
        7: block + struct.pack("<HHHHBH", 0, 75, 75, 430, 1, 9) + b"\xc8\x07Surname" * 2,
        8: scp.statements(b"Sinus rhythm\0Surname", b"SURNAME, ID-4711, 3.4.2021 by Person\0"),
        9: "Surname".encode("utf-16"), 200: b"Surname",
        10: struct.pack("<HHHH", 1, 0, 2, 108) + scp.raw(*range(50)) + b"Surname\0",
        11: scp.statements(b"\x02Surname is well\0")}
    (cli.folder / "in.scp").write_bytes(scp.record(contents))
    cli("anonymize", "in.scp", "-o", "out.scp")
    data = (cli.folder / "out.scp").read_bytes().replace(b"\0", b"").lower()
    for identifier in (b"surname", b"4711", b"998877", b"person", b"2021", b"\xe5\x07\x04\x03"):
        assert identifier not in data
    assert b"sinus rhythm" in data and {7, 10} <= set(scp.split(cli.folder / "out.scp"))
    assert_same_samples(cli, "in.scp", "out.scp")
    cli("validate", "out.scp")


def test_anonymising_says_when_statements_are_kept(cli):
    (cli.folder / "in.scp").write_bytes(scp.record(scp.plain()))
    assert "statements" not in cli("anonymize", "in.scp", "-o", "out.scp").stderr
    contents = {**scp.plain(), 8: scp.statements(b"Seen by Stranger\0")}
    (cli.folder / "in.scp").write_bytes(scp.record(contents))
    assert "statements are kept" in cli("anonymize", "in.scp", "-o", "out.scp").stderr


def test_anonymising_leaves_diagnoses_and_their_codes(cli):
    contents = {**scp.plain((32, b"\0\x0b"), (35, b"Fell at Elm Street\0")),
                8: scp.statements(b"Old myocardial infarction\0", b"Fell at Elm Street\0"),
                11: scp.statements(b"\x01IMI\0", b"\x01NST_\0")}
    (cli.folder / "in.scp").write_bytes(scp.record(contents))
    cli("anonymize", "in.scp", "-o", "out.scp")
    sections = scp.split(cli.folder / "out.scp")
    assert b"Old myocardial infarction" in sections[8] and b"Elm" not in sections[8]
    assert b"\x01IMI\0" in sections[11] and b"\x01NST_\0" in sections[11]


def test_beats_follow_the_files_sample_numbers(cli):
    cli("synth", "synthetic.scp", "--seconds", 10)
    samples = np.round(1000 * np.array(cli.values("synthetic.scp", 1))).astype(int)
    fiducials = []
    for first in (1, 100001):
        contents = {1: scp.patient(), 3: scp.leads([(first, first + len(samples) - 1, 2)]),
                    6: scp.streams([scp.raw(*samples)])}
        (cli.folder / "in.scp").write_bytes(scp.record(contents))
        cli("convert", "in.scp", "out.scp", "--results", "always")
        cli("validate", "out.scp")
        fiducials += struct.unpack_from("<I", scp.split(cli.folder / "out.scp")[4], 28)
    assert fiducials[1] - fiducials[0] == 100000


@pytest.mark.parametrize("name, identifiers", [
    ("pfe105-high", [b"PFE105", b"0303216210", b"11.08.1983", b"03.03.1921", b"12:11:10",
                     b"MH Hannover", b"technician", b"203614", b"\xbf\x07\x08\x0b"]),
    ("pfe105-redred", [b"PFE105", b"Ambulanz"]),
    ("burdick-wfdb", [b"xxxx", b"JLR", b"5433", b"0000146", b"255.255"]),
    ("welchallyn-2017", [b"test", b"123456789", b"\xe1\x07\x05\x04"])])
def test_anonymising_real_files(cli, corpus, name, identifiers):
    source, out = corpus / f"scp/{name}.scp", cli.folder / "out.scp"
    cli("anonymize", source, "-o", out)
    for identifier in identifiers:
        assert identifier in source.read_bytes() and identifier not in out.read_bytes()
    for number in {4, 5, 6} & set(scp.split(source)):
        assert scp.split(out)[number][16:] == scp.split(source)[number][16:]
    cli("validate", out)


@pytest.mark.parametrize("name", ["pc80b-s006", "pfe105-high", "prince180d-62"])
def test_recoding_keeps_what_was_decoded(cli, corpus, name):
    cli("convert", corpus / f"scp/{name}.scp", "out.scp", "--compression", "standard")
    assert_same_samples(cli, corpus / f"scp/{name}.scp", "out.scp")


def make_series(cli, name="day", frames=100000, seed=0):
    header = scp.write_wfdb(cli.folder, f"source{seed}", scp.wander(frames, 2, seed), 360,
                            ["MLII", "V5"])
    cli("convert", header, f"{name}.scp", "--compression", "none")
    return header, [cli.folder / f"{name}.scp", *sorted(cli.folder.glob(f"{name}.part*"))]


def test_any_file_of_a_series_opens_all(cli):
    header, paths = make_series(cli)
    assert [path.name for path in paths[1:]] == [f"day.part000{n}.scp" for n in (2, 3, 4)]
    for path in paths:
        cli("validate", path)
        assert_same_samples(cli, header, path)
    assert dict(scp.tags(paths[2]))[26] == bytes([8, 3, 2])


def test_editing_a_series_changes_every_file(cli):
    header, paths = make_series(cli)
    before = [scp.split(path)[6] for path in paths]
    cli("edit", paths[0], "--set", "last_name=Example", "-o", paths[0])
    assert [scp.split(path)[6] for path in paths] == before
    assert all((0, b"Example\0") in scp.tags(path) for path in paths)
    assert_same_samples(cli, header, paths[0])


def test_a_foreign_part_is_a_gap(cli):
    header, paths = make_series(cli)
    shutil.copy(make_series(cli, "other", seed=1)[1][1], paths[1])
    assert "1 file, day.part0002.scp, is missing" in cli("info", paths[0]).stderr
    total = cli.json("compare", header, paths[0])["all"]
    assert (total["largest_error"], total["unmatched_samples"]) == (0, 2 * 32760)
    paths[3].unlink()
    assert "from day.part0004.scp on" in cli("info", paths[0]).stderr
    paths[0].unlink()
    assert cli.json("info", paths[2])["start"] == "2020-03-02T08:03:02"


@pytest.mark.parametrize("index", [1, 3])
def test_an_edit_in_place_spares_a_part_that_was_not_read(cli, index):
    paths = make_series(cli)[1]
    contents = {number: data[16:] for number, data in scp.split(paths[index]).items()}
    contents[1] = b"\0\x06\0Other\0" + contents[1]
    paths[index].write_bytes(scp.record(contents))
    before = [path.read_bytes() for path in paths]
    refusal = cli("edit", paths[0], "--set", "room=7", "-o", paths[0], status=1).stderr
    assert f"{paths[index].name} was not read with its series" in refusal
    assert [path.read_bytes() for path in paths] == before
    cli("edit", paths[0], "--set", "room=7", "-o", "elsewhere.scp")


def test_a_series_is_not_written_over_its_own_middle(cli):
    paths = make_series(cli)[1]
    refusal = cli("edit", paths[2], "--set", "room=7", "-o", paths[2], status=1).stderr
    assert f"is a part of {paths[0].name}" in refusal
    cli("edit", paths[2], "--set", "room=7", "-o", paths[0])
    assert cli.json("info", paths[0])["gaps"] == []


def test_a_shorter_export_leaves_no_stale_parts(cli):
    make_series(cli)
    header, paths = make_series(cli, frames=40000, seed=1)
    assert len(paths) == 2
    assert_same_samples(cli, header, paths[0])


def test_a_series_replaces_no_other_file(cli):
    (cli.folder / "day.part0002.scp").write_text("mine")
    header = scp.write_wfdb(cli.folder, "in", scp.wander(40000, 1), 360, ["II"])
    cli("convert", header, "day.scp", "--compression", "none", status=1)
    assert (cli.folder / "day.part0002.scp").read_text() == "mine"
    assert not (cli.folder / "day.scp").exists()


def test_the_librarys_stream_opens_as_one_record(cli):
    example = cli.path.parents[2] / "subprojects/scpecg/record-stream"
    if not example.exists():
        pytest.skip("the example program is not built")
    header = scp.write_wfdb(cli.folder, "in", scp.wander(90000, 2), 257, ["V1", "V2"])
    subprocess.run([example, cli.folder / "worn", "257", "5000", "3", "4"], check=True,
                   input=(cli.folder / "in.dat").read_bytes())
    cli("validate", "worn.part0002.scp")
    assert cli.json("info", "worn.scp")["channels"][0]["rate_hz"] == 257
    assert_same_samples(cli, header, "worn.scp")


def test_fitted_tables_decode_by_the_standard(cli):
    samples = scp.wander(20000, 1)
    cli("convert", scp.write_wfdb(cli.folder, "in", samples, 500, ["II"]), "out.scp",
        "--compression", "smallest", "--results", "never")
    sections = scp.split(cli.folder / "out.scp")
    tables = scp.read_tables(sections[2][16:])
    assert len(tables) > 1 and sections[6][20] == 1
    assert np.array_equal(np.cumsum(scp.decode_custom(tables, sections[6][24:], 20000)),
                          samples[:, 0])


def test_high_compression_beats_openecgs_example(cli, corpus):
    original = np.fromfile(corpus / "scp/ref/pfe105-original.dat", "<i2")
    names = ["I", "II", "V1", "V2", "V3", "V4", "V5", "V6"]
    header = scp.write_wfdb(cli.folder, "in", original, 500, names, gain=1000)
    assert "lossy" in cli("convert", header, "out.scp", "--compression", "high").stderr
    sections = scp.split(cli.folder / "out.scp")
    assert sum(len(sections[number]) for number in range(2, 7)) <= 5026
    assert cli.json("compare", header, "out.scp")["all"]["rms_error"] <= 11.3


def test_version_1_of_isolines_tags_still_reads(cli):
    info = cli.json("info", SAMPLES / "extensions-1.scp")
    assert info["patient"]["weight_kg"] == 72.4 and not info["warnings"]
    assert (info["channels"][0]["name"], info["channels"][0]["rate_hz"]) == ("MLII", 257)
    assert cli.values(SAMPLES / "extensions-1.scp", 0)[:3] == [0, None, pytest.approx(2 / 300)]
