"""WFDB records as they are found, oddities included."""
import itertools

import pytest
from binary_files import annotations, interleave, pack, ramp, stored, warned, wfdb

ONE = "r 1 100 4\nr.dat 16 200 16 0 0 0 0 II\n"
FOUR = pack(16, [0, 100, 200, -200])
VALUES = [0, 0.5, 1, -1]


@pytest.mark.parametrize("form, bits", [(16, 16), (24, 24), (32, 32), (61, 16), (80, 8), (160, 16),
                                        (212, 12), (310, 10), (311, 10)])
@pytest.mark.parametrize("signals", [1, 2, 3])
def test_storage_formats_with_invalid_samples(cli, tmp_path, form, bits, signals):
    columns = [ramp(22 + i, bits)[i:] + [-2 ** (bits - 1)] for i in range(signals)]
    columns = [column[-9:] + column[:-9] for column in columns]
    wfdb(tmp_path, f"r {signals} 100 23\n" + f"r.dat {form} 1\n" * signals,
         dat=pack(form, interleave(*columns)))
    for index, column in enumerate(columns):
        expected = [None if sample == -2 ** (bits - 1) else sample for sample in column]
        assert cli.values("r.hea", index) == pytest.approx(expected, rel=1e-8)


def test_differences_add_up_past_a_checkpoint(cli, tmp_path):
    steps = [0] + ramp(40000, 8)
    wfdb(tmp_path, "r 1 100\nr.dat 8 1 12 0 50\n", dat=pack(8, steps))
    assert cli.values("r.hea", 0) == [50 + total for total in itertools.accumulate(steps)]


def test_offset_skew_and_several_rates(cli, tmp_path):
    wfdb(tmp_path, "r 2 100 3\nr.dat 16x2+4 1\nr.dat 16:1+4 1\n",
         dat=b"skip" + pack(16, [1, 2, 10, 3, 4, 20, 5, 6, 30]))
    assert [each["rate_hz"] for each in cli.json("info", "r.hea")["channels"]] == [200, 100]
    assert cli.values("r.hea", 0) == [1, 2, 3, 4, 5, 6]
    assert cli.values("r.hea", 1) == [20, 30, None]


@pytest.mark.parametrize("line", ["r.mat 1 100 4", "some/folder/r 1 100 4", "mitdb/100 1 100 4",
                                  "r 1 100 0", "r 1 100",
                                  "r\t1\t100.0/25(3)\t4\r", "\ufeffr 1 100"])
def test_record_lines(cli, tmp_path, line):
    wfdb(tmp_path, f"{line}\nr.dat 16 200\n", dat=FOUR)
    assert cli.values("r.hea", 0) == VALUES
    assert cli.json("info", "r.hea")["warnings"] == []


@pytest.mark.parametrize("name", ["elsewhere/r.dat", "../r.dat", "C:\\data\\r.dat", "R.DAT"])
def test_signal_file_is_found_beside_the_header(cli, tmp_path, name):
    wfdb(tmp_path, ONE.replace("r.dat", name), dat=FOUR)
    assert cli.values("r.hea", 0) == VALUES


@pytest.mark.parametrize("written, start", [
    ("8:26:04 26/10/1994", "1994-10-26T08:26:04"),
    ("26/10/1994 8:26:04", "1994-10-26T08:26:04"),
    ("05-May-2020 14:50:55.25", "2020-05-05T14:50:55.25"),
    ("0:0:0 0/0/0", "00:00:00"),
    ("26:04", "00:26:04"),
])
def test_start(cli, tmp_path, written, start):
    info = cli.json("info", wfdb(tmp_path, ONE.replace(" 4\n", f" 4 {written}\n"), dat=FOUR))
    assert (info["start"], info["warnings"]) == (start, [])


def test_three_digit_year_is_not_guessed(cli, tmp_path):
    info = cli.json("info", wfdb(tmp_path, ONE.replace(" 4\n", " 4 8:26:04 1/2/104\n"), dat=FOUR))
    assert info["start"] == "08:26:04" and warned(info, "1/2/104")


def test_large_baseline(cli, tmp_path):
    wfdb(tmp_path, "r 2 100 2\nr.dat 32 1000(2000000001)/mV\nr.dat 32 1e9(-2000000000)/mV\n",
         dat=pack(32, [2000000002, 2000000000, 1999999001, -2000000000]))
    assert cli.values("r.hea", 0) == [0.001, -1]
    assert cli.values("r.hea", 1) == [4, 0]


def test_units_and_decimal_comma(cli, tmp_path):
    wfdb(tmp_path, "r 1 100 4\nr.dat 16 0,5/uV 16 100\n", dat=FOUR)
    assert cli.values("r.hea", 0) == [-0.2, 0, 0.2, -0.6]


@pytest.mark.parametrize("line", ["r.dat 16", "r.dat 16 0 12 0"])
def test_missing_gain_is_uncalibrated(cli, tmp_path, line):
    info = cli.json("info", wfdb(tmp_path, f"r 1 100 4\n{line}\n", dat=FOUR))
    assert not info["channels"][0]["calibrated"] and warned(info, "default of 200")
    assert cli.values("r.hea", 0) == VALUES


def test_short_signal_file_states_both_lengths(cli, tmp_path):
    info = cli.json("info", wfdb(tmp_path, ONE.replace(" 4\n", " 999999999999\n"), dat=FOUR))
    assert info["channels"][0]["samples"] == 4
    assert warned(info, "4; stated in the header: 999999999999")


def test_no_samples_and_no_marks(cli, tmp_path):
    info = cli.json("info", wfdb(tmp_path, "r 1 100 0\nr.dat 16 200\n", dat=b"", atr=b"\0\0"))
    assert info["channels"][0]["samples"] == 0 and info["warnings"] == []


@pytest.mark.parametrize("comments, age, sex", [
    ("# <age>: 25  <sex>: M  <diagnoses>: (none)", 25, "male"),
    ("#Age: 63\n#Sex: Female", 63, "female"),
    ("# Age: 64 Sex: F", 64, "female"),
    ("# 69 M 1085 1629 x1", 69, "male"),
    ("# -1 M 742 654 x1", None, "male"),
    ("# <age>: ?? <sex>: ?", None, None),
    ("# Age: NaN\n# Gestational age: 38\n# Stage: 2", None, None),
    ("# Age: 300", None, None),
    ("# Age: NaN Sex: F", None, "female"),
    ("# Ward: B Sex: F", None, "female"),
    ("# Patient sex: F", None, "female"),
    ("# Name: Jo Sample Sex: F", None, "female"),
    ("# Age: 31 years, sex: F", 31, "female"),
    ("# Age: 31\n# Sex: F\n# Fetal sex: M", 31, "female"),
])
def test_age_and_sex(cli, tmp_path, comments, age, sex):
    patient = cli.json("info", wfdb(tmp_path, ONE + comments, dat=FOUR))["patient"]
    assert (patient["age"], patient["sex"]) == (age, sex)


@pytest.mark.parametrize("unit", ["month", "months"])
def test_age_of_an_infant(cli, tmp_path, unit):
    patient = cli.json("info", wfdb(tmp_path, ONE + f"# Age: 1 {unit} Sex: M", dat=FOUR))["patient"]
    assert (patient["age"], patient["age_unit"], patient["sex"]) == (1, "months", "male")


@pytest.mark.parametrize("name", ["r.dat", "r.atr", "r.mine"])
def test_any_part_opens_the_record(cli, tmp_path, name):
    wfdb(tmp_path, ONE, dat=FOUR, atr=annotations((1, 1)), mine=annotations((2, 5)),
         json=b"{}\0\0", xws=b"no annotations", **{"hea.isoline": b"\0\0"})
    info = cli.json("info", name)
    assert [each["name"] for each in info["annotation_sets"]] == ["atr", "mine"]
    assert cli.values(name, 0) == VALUES


def test_signal_file_of_another_name_finds_its_header(cli, tmp_path):
    wfdb(tmp_path, ONE.replace("r.dat", "other.dat"))
    (tmp_path / "other.dat").write_bytes(FOUR)
    assert cli.values("other.dat", 0) == VALUES


def test_spaces_accents_and_capitals_in_the_path(cli, tmp_path):
    folder = tmp_path / "mes données"
    folder.mkdir()
    files = {"É 1.HEA": ONE.encode(), "R.DAT": FOUR, "É 1.ATR": annotations((1, 1))}
    for name, data in files.items():
        (folder / name).write_bytes(data)
    assert cli.values(folder / "É 1.ATR", 0) == VALUES


def test_annotations_alone_at_their_own_time_base(cli, tmp_path):
    wfdb(tmp_path, "r 0 100 0\n", qrs=annotations(
        (0, 22, "## time resolution: 1000"), (500, 1), (100000, 5)))
    rows = cli.rows("beats", "r.qrs", "--annotator", "qrs")
    assert [(float(row["time_s"]), row["label"]) for row in rows] == [(0.5, "N"), (100.5, "V")]


def test_annotations_without_a_header_need_a_rate(cli, tmp_path):
    (tmp_path / "r.atr").write_bytes(annotations((250, 1), (250, 1)))
    assert "sampling rate" in cli("info", "r.atr", status=1).stderr
    assert [float(row["time_s"]) for row in cli.rows("beats", "r.atr", "--rate", 250)] == [1, 2]


def test_cut_annotation_file_warns(cli, tmp_path):
    info = cli.json("info", wfdb(tmp_path, ONE, dat=FOUR, atr=annotations((1, 1), (1, 1))[:-3]))
    assert warned(info, "cut short")


@pytest.mark.parametrize("ending", ["beats", "marks"])
def test_cut_file_of_the_readers_work_warns(cli, tmp_path, ending):
    path = wfdb(tmp_path, ONE, dat=FOUR, **{ending: annotations((1, 1), (1, 1))[:-2]})
    assert warned(cli.json("info", path), f"“{ending}” cannot be read")


@pytest.mark.parametrize("count", [256, 257])
def test_annotation_files_past_the_limit_warn(cli, tmp_path, count):
    files = {f"a{i}": annotations((1, 1)) for i in range(count)}
    info = cli.json("info", wfdb(tmp_path, ONE, dat=FOUR, **files))
    assert (len(info["annotation_sets"]), warned(info, "first 256")) == (256, count > 256)


def segment(folder, name, **signals):
    """Each signal is (gain, samples)."""
    lines = [f"{name}.dat 16 {gain} 16 0 0 0 0 {lead}\n" for lead, (gain, _) in signals.items()]
    columns = [samples for _, samples in signals.values()]
    wfdb(folder, f"{name} {len(signals)} 10 {len(columns[0])}\n" + "".join(lines), name,
         dat=pack(16, interleave(*columns)))


def test_fewer_segments_than_declared(cli, tmp_path):
    for index in range(15):
        segment(tmp_path, f"s{index}", II=(1, [index, -index]))
    wfdb(tmp_path, "r/16 1 10 30\n" + "".join(f"s{index} 2\n" for index in range(15)))
    assert warned(cli.json("info", "r.hea"), "16; listed and read: 15")
    assert cli.values("r.hea", 0) == [value for index in range(15) for value in (index, -index)]


def test_variable_layout_with_gaps_and_changing_gains(cli, tmp_path):
    wfdb(tmp_path, "lay 2 10 0\n~ 0 1 16 0 0 0 0 II\n~ 0 1 16 0 0 0 0 V\n", "lay")
    segment(tmp_path, "a", V=(7, [7, 1]))
    segment(tmp_path, "b", V=("3(3)", [4, 9]), II=(2, [1, 2]))
    wfdb(tmp_path, "r/5 2 10 16\nlay 0\na 2\n~ 10\nb 2\nlost 2\n")
    info = cli.json("info", "r.hea")
    assert [each["name"] for each in stored(info)] == ["II", "V"]
    assert len(info["gaps"]) == 2 and warned(info, "lost.hea")
    rows = [row for row in cli.rows("samples", "r.hea", "--channel", 1) if row["value"]]
    assert [float(row["time_s"]) for row in rows] == [0, 0.1, 1.2, 1.3]
    assert [float(row["value"]) for row in rows] == pytest.approx([1, 1 / 7, 1 / 3, 2], abs=1e-3)


@pytest.mark.parametrize("header, cause", [
    ("# only a comment\n", "empty"),
    ("r 2 100\nr.dat 16\n", "declared: 2; listed: 1"),
    ("r 1 100\nr.dat 16\nr.dat 16\n", "declared: 1; listed: 2"),
    ("r 1 fast\nr.dat 16\n", "Line 1"),
    ("r 1 100 650,000\nr.dat 16\n", "650,000"),
    ("r 1 100\n\nr.dat 17\n", "Line 3: Storage format 17"),
    ("r 1 100\nr.dat 16 200 12 1O24\n", "1O24"),
    ("r 2 100\nr.dat 16\nr.dat 212\n", "differ in their storage format"),
    ("r 1 100\nabsent.dat 16\n", "absent.dat"),
    ("r 2000000 100\n", "More than 1024 signals"),
    ("r/1 1 100\nr 4\n", "segments of its own"),
    ("r 1 100\nr.dat 516\n", "cannot be decoded"),
])
def test_refusals_name_file_and_cause(cli, tmp_path, header, cause):
    message = cli("info", wfdb(tmp_path, header, dat=FOUR), status=1).stderr
    assert "r.hea" in message and cause in message


def test_flac_equals_the_plain_formats(cli, corpus):
    assert cli.values(corpus / "wfdb/flacformats.d1", 1) == \
        cli.values(corpus / "wfdb/binformats.hea", 1)


@pytest.mark.parametrize("checksum, status", [(100, 0), (101, 1)])
def test_validate_compares_checksums(cli, tmp_path, checksum, status):
    wfdb(tmp_path, f"r 1 100 4\nr.dat 16 200 16 0 0 {checksum} 0 II\n", dat=FOUR)
    assert ("checksum" in cli("validate", "r.hea", status=status).stdout) == bool(status)
