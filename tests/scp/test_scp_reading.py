"""Real files against reference values, and built files for what no real one has."""
import struct

import numpy as np
import pytest

import scp_bytes as scp


def leads_uv(cli, path, count):
    return 1000 * np.array([cli.values(path, channel) for channel in range(count)])


def write(cli, contents, version=20):
    (cli.folder / "in.scp").write_bytes(scp.record(contents, version))
    return "in.scp"


@pytest.mark.parametrize("name, rms_uv", [("pfe105-high", 11.35), ("pfe105-redred", 6)])
def test_openecg_files_match_their_original(cli, corpus, name, rms_uv):
    original = np.fromfile(corpus / "scp/ref/pfe105-original.dat", "<i2").reshape(-1, 8).T
    error = leads_uv(cli, corpus / f"scp/{name}.scp", 8) - original
    assert np.sqrt(np.mean(error ** 2)) < rms_uv


def test_burdick_file_matches_wfdb(cli, corpus):
    # The reference has the leads in another order, and WFDB smooths it between the beats.
    reference = np.fromfile(corpus / "scp/ref/burdick-wfdb.dat", "<i2").reshape(-1, 12).T
    error = leads_uv(cli, corpus / "scp/burdick-wfdb.scp", 8) - 5 * reference[[0, 1, *range(6, 12)]]
    assert np.sqrt(np.mean(error ** 2)) < 12
    assert np.abs(error[:, 240:270]).max() < 1e-6


def test_stored_measurements(cli, corpus):
    stored = cli.json("measure", corpus / "scp/pfe105-high.scp")["stored"]
    assert (stored["p_ms"], stored["pr_ms"], stored["qrs_ms"]) == (122, 172, 190)
    assert stored["qrs_axis_deg"] == -83


@pytest.mark.parametrize("name, channels, samples, rate_hz, warning", [
    ("contec-ecg90a-converted", 12, 32767, 800, "32767 of its 37855"),
    ("damaged-welchallyn-sec1crc", 12, 6000, 600, "Section 1: The CRC is wrong"),
    ("pc80b-s006", 1, 4500, 150, None),
    ("prince180d-62", 6, 4500, 150, "scale is not confirmed"),
    ("swifteen-writer", 12, 5000, 500, "voltages are unknown"),
    ("welchallyn-2017", 12, 6000, 600, None),
])
def test_odd_files_open(cli, corpus, name, channels, samples, rate_hz, warning):
    info = cli.json("info", corpus / f"scp/{name}.scp")
    assert [(each["samples"], each["rate_hz"]) for each in info["channels"]] == \
        [(samples, rate_hz)] * channels
    assert warning in " ".join(info["warnings"]) if warning else not info["warnings"]


def test_heal_force_voltages(cli, corpus):
    first, second, third = leads_uv(cli, corpus / "scp/prince180d-62.scp", 3)
    assert np.corrcoef(third, second - first)[0, 1] > 0.98
    assert np.abs(leads_uv(cli, corpus / "scp/pc80b-s006.scp", 1)).max() < 1651


def test_truncated_file_is_refused(cli, corpus):
    path = corpus / "scp/damaged-ecgtoolkit-truncated.scp"
    assert "291 of its 33952 bytes" in cli("info", path, status=1).stderr


def test_every_field_of_section_1(cli):
    path = write(cli, scp.plain(
        (4, b"\x03\x00\x02"), (6, b"\x14\x00\x02"), (7, b"\x0c\x00\x03"), (8, b"\x02"),
        (10, b"\0\x07\0metoprolol\0"), (10, b"\0\x03\x02"), (11, b"\x78\0"), (13, b"Syncope\0"),
        (27, b"\x05\0"), (29, b"\x0a"), (32, b"\0\x19\x2a"), (33, b"\x02\x01"),
        (34, b"\xd4\xfe\0\0EST\0"), (35, b"Asthma\0")))
    expected = dict(
        age=3, age_unit="months", height_cm=50.8, weight_kg=5.443, sex="female",
        drugs=["Beta blocker: metoprolol", "Diuretic (code 2)"], systolic_mmhg=120,
        referral=["Syncope"], high_pass_hz=0.05, notch_hz="50", baseline_filter="on",
        history=["Hypertension", "Pacemaker", "Asthma"], electrodes="mason-likar",
        xyz_electrodes="frank", utc_offset_min=-300, time_zone="EST", device_serial="SN-998877")
    patient = cli.json("info", path)["patient"]
    assert {key: patient[key] for key in expected} == expected


@pytest.mark.parametrize("charset, codec, name", [
    (0x00, "latin-1", "Müller"), (0x03, "iso8859-2", "Dvořák"), (0x13, "iso8859-5", "Иванов"),
    (0x23, "iso8859-7", "Παπαδόπουλος"), (0x27, "gb2312", "王"), (0x17, "iso2022-jp", "山田"),
    (0x2F, "euc-kr", "김"), (0x37, "utf-8", "王")])
def test_declared_character_sets(cli, charset, codec, name):
    path = write(cli, scp.plain((0, name.encode(codec) + b"\0"), charset=charset))
    assert cli.json("info", path)["patient"]["last_name"] == name


def test_tables_that_switch(cli):
    def table(*entries):
        return struct.pack("<H", len(entries)) + b"".join(
            struct.pack("<BBBhI", *entry) for entry in entries)
    tables = b"\x02\0" + table((1, 1, 1, 0, 0), (2, 2, 1, -1, 1), (2, 2, 0, 2, 3)) + \
        table((1, 9, 1, 0, 0), (1, 1, 0, 1, 1))
    path = write(cli, {**scp.plain(), 2: tables, 6: scp.streams([b"\x5a\x72"], differences=1)})
    assert cli.values(path, 0) == [0, -0.001, -0.101, -0.101]


def test_a_long_table_must_be_unambiguous(cli):
    def with_table(entries):
        table = struct.pack("<HH", 1, len(entries)) + b"".join(
            struct.pack("<BBBhI", bits, bits, 1, value, prefix) for bits, value, prefix in entries)
        return write(cli, {**scp.plain(), 2: table, 6: scp.streams([b"\x00\x80\xff\x01"])})
    entries = [(8, prefix, prefix) for prefix in range(256)]
    assert cli.values(with_table(entries), 0) == [0, 0.001, 0.255, 0.128]
    assert "tables are not valid" in cli("info", with_table(entries + [(1, 7, 0)]), status=1).stderr


def test_a_damaged_median_beat_is_a_warning(cli):
    path = write(cli, {**scp.plain(), 5: scp.streams([scp.raw(1)], interval_us=0)})
    assert "median beat cannot be read" in cli("info", path).stderr


def test_leads_recorded_in_turn_keep_their_times(cli):
    path = write(cli, {1: scp.patient(), 3: scp.leads([(1, 2, 3), (3, 4, 4)]),
                       6: scp.streams([scp.raw(1, 2), scp.raw(3, 4)])})
    rows = [row for row in cli.rows("samples", path, "--channel", 1) if row["value"]]
    assert [(float(row["time_s"]), float(row["value"])) for row in rows] == \
        [(0.004, 0.003), (0.006, 0.004)]


def test_subtraction_without_its_beat_is_refused(cli):
    beats = struct.pack("<HHHHIII", 4, 1, 1, 0, 1, 1, 2)
    path = write(cli, {**scp.plain(), 3: scp.leads([(1, 4, 2)], flags=1), 4: beats})
    assert "reference beat that was subtracted is missing" in cli("info", path, status=1).stderr


def test_version_3(cli):
    path = write(cli, {**scp.plain((0, "王\0".encode())), 15: b"beats"}, version=30)
    info = cli.json("info", path)
    assert info["patient"]["last_name"] == "王" and "Section 15" in info["warnings"][0]
    assert cli.values(path, 0) == [0, 1, -0.5, 0.25]
    cli("edit", path, "--set", "first_name=José", "-o", "out.scp")
    assert scp.split(cli.folder / "out.scp")[15] == scp.split(cli.folder / path)[15]
    assert (1, "José\0".encode()) in scp.tags(cli.folder / "out.scp")


def test_long_rhythm_of_version_3(cli):
    head = struct.pack("<IBIB", 250, 2, 2, 2).ljust(70, b"\0")
    long_rhythm = head + struct.pack("<BHBBHB", 3, 1000, 0, 4, 2000, 0) + scp.raw(1, 2, -3, 4)
    path = write(cli, {1: scp.patient(), 12: long_rhythm}, version=29)
    assert leads_uv(cli, path, 2).tolist() == [[1, -3], [4, 8]]
    write(cli, {1: scp.patient(), 12: long_rhythm + bytes(40)}, version=30)
    assert "section 12 of version 3" in cli("info", path, status=1).stderr


def test_validate_accepts_a_sound_file(cli):
    assert cli.json("validate", write(cli, scp.plain()))["departures"] == []


@pytest.mark.parametrize("change, section, bytes_there, text", [
    ({1: scp.patient((8, b"\x05"))}, 1, b"\x08\x01\0\x05", "not a valid value"),
    ({1: scp.patient((0, b"Open"))}, 1, b"\0\x04\0Open", "zero byte"),
    ({1: scp.patient((0, b"M\xfcller\0"))}, 1, b"\0\x07\0M", "character set"),
    ({1: scp.patient((26, bytes(3)))}, 1, b"\x1a\x03\0\0", "repeated"),
    ({3: scp.leads([(1, 9, 2)])}, 6, scp.raw(0, 1000), "4 of its 9 samples"),
    ({6: scp.streams([scp.raw(7)], differences=3)}, 6, b"\x03\0\x02\0", "differences"),
])
def test_validate_gives_section_and_offset(cli, change, section, bytes_there, text):
    path = write(cli, {**scp.plain(), **change})
    line, = cli("validate", path, status=1).stdout.splitlines()
    place, message = line.split(": ", 1)
    assert place.startswith(f"Section {section}, offset ") and text in message
    assert (cli.folder / path).read_bytes()[int(place.split()[-1]):].startswith(bytes_there)


def test_a_changed_bit_opens_with_a_warning(cli):
    data = bytearray(scp.record(scp.plain()))
    data[-2] ^= 1
    (cli.folder / "in.scp").write_bytes(data)
    assert "Section 6: The CRC is wrong" in cli("info", "in.scp").stderr
    assert len(cli("validate", "in.scp", status=1).stdout.splitlines()) == 2
    cli("edit", "in.scp", "--set", "id=new", "-o", "out.scp")
    assert "Section 6: The CRC is wrong" in cli("info", "out.scp").stderr


def test_validate_takes_other_formats(cli):
    header = scp.write_wfdb(cli.folder, "short", scp.wander(100, 1), 250, ["II"])
    cli("validate", header)
    (cli.folder / "short.dat").write_bytes(bytes(20))
    assert cli("validate", header, status=1).stdout


def test_compare(cli):
    one = scp.write_wfdb(cli.folder, "a", [[10, 0], [20, 1], [30, 2], [40, 3]], 250, ["V1", "V2"])
    other = scp.write_wfdb(cli.folder, "b", [[0, 10], [1, 22], [2, 29], [3, 40]], 250, ["V2", "V1"])
    first, second = cli.json("compare", one, other)["leads"]
    assert (first["lead"], first["largest_error"], first["sad"], first["mse"]) == \
        ("V1", 10, 15, 31.25)
    assert (first["prd_percent"], first["snr_db"]) == (10, 20)
    assert (second["largest_error"], second["snr_db"]) == (0, None)
    assert [row["lead"] for row in cli.rows("compare", one, other)] == ["V1", "V2", "all"]
    slower = scp.write_wfdb(cli.folder, "c", [1, 2], 125, ["V1"])
    assert "no channel in common" in cli("compare", one, slower, status=1).stderr


def test_bimodal_expansion_is_bounded(cli):
    contents = {1: scp.patient(), 2: struct.pack("<H", 19999),
                3: scp.leads([(1, 2 ** 31, 1), (1, 2 ** 31, 2)]), 4: struct.pack("<3H", 2, 1, 0),
                5: scp.streams([bytes(2)] * 2, interval_us=1000),
                6: scp.streams([bytes(40000)] * 2, interval_us=32000, bimodal=1)}
    (cli.folder / "in.scp").write_bytes(scp.record(contents))
    assert "too many samples" in cli("info", "in.scp", status=1).stderr
