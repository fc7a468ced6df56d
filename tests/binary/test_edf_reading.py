"""EDF and BDF files as they are found, oddities included. Annotations are in test-records.c."""
import pytest
from binary_files import annotation_signal, edf, signal, stamp, warned

ECG = signal("ECG", 2)
TWO = [[[1000, -1000]], [[2000, 0]]]


def plain(tmp_path, signals=(ECG,), records=TWO, **fields):
    return edf(tmp_path / "é 1.EDF", signals, records, **{"kind": "", **fields})


@pytest.mark.parametrize("unit, physical, digital, values", [
    ("mV", ("-32,768", "32,767"), (-32768, 32767), [1, -1, 2, 0]),
    ("uV", ("4000.", "-4000."), (-4000, 4000), [-1, 1, -2, 0]),
    ("\xb5V", (0, 8000), (-4000, 4000), [5, 3, 6, 4]),
    ("V", ("-0.004", "4e-3"), (-4000, 4000), [1, -1, 2, 0]),
])
def test_scaling(cli, tmp_path, unit, physical, digital, values):
    path = plain(tmp_path, [signal("ECG", 2, unit, physical, digital)], seconds="0,5")
    assert cli.values(path, 0) == pytest.approx(values)
    assert cli.json("info", path)["channels"][0]["rate_hz"] == 4


def test_width_comes_from_the_first_byte(cli, tmp_path):
    wide = signal("ECG", 2, "uV", (-8388608, 8388607), (-8388608, 8388607))
    path = plain(tmp_path, [wide], [[[-8388608, 8388607]]], width=3, kind="EDF+C")
    assert cli.json("info", path)["format"] == "BDF+C"
    assert cli.values(path, 0) == [-8388.608, 8388.607]


def test_dummy_channel_is_flagged_and_the_rest_shown(cli, tmp_path):
    path = plain(tmp_path, [signal("Dummy", 1, digital=(0, 0)), ECG], [[[0], [1000, 2000]]])
    info = cli.json("info", path)
    assert [each["calibrated"] for each in info["channels"]] == [False, True]
    assert warned(info, "Dummy") and cli.values(path, 1) == [1, 2]


def test_blank_unit_and_status_bits_are_no_voltage(cli, tmp_path):
    path = plain(tmp_path, [signal("A", 1, ""), signal("Status", 1, "uV")], [[[1], [2]]], width=3)
    assert [each["calibrated"] for each in cli.json("info", path)["channels"]] == [False, False]


@pytest.mark.parametrize("count", [-1, 0, 1, 99999999])
def test_wrong_record_count_states_both(cli, tmp_path, count):
    path = plain(tmp_path, count=count)
    assert warned(cli.json("info", path), f"file: 2; stated in the header: {count}.")
    assert cli.values(path, 0) == [1, -1, 2, 0]


def test_cut_last_record(cli, tmp_path):
    path = plain(tmp_path)
    path.write_bytes(path.read_bytes()[:-1])
    assert warned(cli.json("info", path), "519 bytes, and its whole data records end at 516")
    assert cli.values(path, 0) == [1, -1]


def test_annotation_signal_of_no_samples(cli, tmp_path):
    path = plain(tmp_path, [annotation_signal(0), ECG], [[b"", [1000, 0]]], kind="EDF+C")
    assert len(cli.json("info", path)["channels"]) == 1 and cli.values(path, 0) == [1, 0]


def test_header_alone_with_a_zero_date(cli, tmp_path):
    info = cli.json("info", plain(tmp_path, records=[], recording="", date="00.00.00"))
    assert (info["start"], info["channels"][0]["samples"], info["warnings"]) == ("10:20:30", 0, [])


@pytest.mark.parametrize("text, expected", [
    ("P_1 F 02-MAY-1951 van_Doe,_Jane more", {
        "id": "P_1", "sex": "female", "birth_date": "1951-05-02", "last_name": "van Doe",
        "first_name": "Jane"}),
    ("X     M   30-DEC-1899  X,X", {"sex": "male"}),
    ("X X X M\xfcller", {"last_name": "Müller"}),
    ("Default patient", {"free_text": ["Default patient"]}),
    ("dd-MMM-yyyy", {}),
    ("", {}),
])
def test_patient_field(cli, tmp_path, text, expected):
    patient = cli.json("info", plain(tmp_path, patient=text))["patient"]
    assert {k: v for k, v in patient.items() if v and "recording" not in k} == expected


@pytest.mark.parametrize("recording, date, start", [
    ("", "02.03.84", "2084-03-02T10:20:30"),
    ("", "02.03.85", "1985-03-02T10:20:30"),
    ("Startdate 01-JAN-1970 \n X X", "01.01.70", "1970-01-01T10:20:30"),
    ("Startdate 01-JAN-2100 X X X", "01.01.yy", "2100-01-01T10:20:30"),
    ("Startdate X X X X", "01.01.85", "10:20:30"),
    ("Startdate 02-MAR-2020 X X SER=1_TZ=-0330", "02.03.20", "2020-03-02T10:20:30-03:30"),
])
def test_start(cli, tmp_path, recording, date, start):
    info = cli.json("info", plain(tmp_path, recording=recording, date=date))
    assert (info["start"], info["warnings"]) == (start, [])


def test_dates_that_differ_warn(cli, tmp_path):
    assert warned(cli.json("info", plain(tmp_path, date="03.03.20")), "contradicts")


def timed(tmp_path, onsets, kind):
    records = [[[1000 * i, 1000 * i], stamp(onset)] for i, onset in enumerate(onsets)]
    return edf(tmp_path / "r.edf", [ECG, annotation_signal(10)], records, kind=kind)


def test_gaps_keep_true_time(cli, tmp_path):
    path = timed(tmp_path, [0.25, 1.25, 5.25], "EDF+D")
    info = cli.json("info", path)
    assert (info["start"], len(info["gaps"])) == ("2020-03-02T10:20:30.25", 1)
    rows = cli.rows("samples", path, "--channel", 0)
    assert [(float(row["time_s"]), float(row["value"])) for row in rows] == \
        [(0, 0), (0.5, 0), (1, 1), (1.5, 1), (5, 2), (5.5, 2)]


def test_discontinuous_in_name_only(cli, tmp_path):
    info = cli.json("info", timed(tmp_path, [0, "1.000000", 2.0004], "EDF+D"))
    assert (info["gaps"], info["warnings"]) == ([], [])


@pytest.mark.parametrize("onsets, kind", [([0, 1, 7], "EDF+C"), ([0, 1, 0], "EDF+D")])
def test_impossible_record_times_warn(cli, tmp_path, onsets, kind):
    info = cli.json("info", timed(tmp_path, onsets, kind))
    assert info["duration_s"] == 3 and warned(info, "impossible time: 1")


@pytest.mark.parametrize("offset, text, cause", [
    (252, b"9999", "More than 1024"), (252, b"500 ", "ends inside its header"),
    (244, b"0", "last 0 s"), (244, b"soon", "soon"), (472, b"-2", "Signal 1"),
])
def test_refusals_name_file_and_cause(cli, tmp_path, offset, text, cause):
    path = plain(tmp_path)
    data = path.read_bytes()
    path.write_bytes(data[:offset] + text + data[offset + len(text):])
    message = cli("info", path, status=1).stderr
    assert path.name in message and cause in message


def test_validate_wants_what_edf_plus_demands(cli, tmp_path):
    path = plain(tmp_path, kind="EDF+C", patient="M\xfcller")
    found = cli("validate", path, status=1).stdout
    assert "ASCII" in found and "annotation signal" in found and "subfields" in found
    cli("convert", path, "o.edf")
    cli("validate", "o.edf")
