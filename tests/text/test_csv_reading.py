"""CSV and text as people save them, and lists of RR intervals."""
import math
import random
import shutil
import subprocess

import pytest

VALUES = [0.125, -1.5, 0.0, 2.25, -0.375, 0.5]


def table(header="time_s,II (mV)", separator=",", mark=".", end="\n"):
    rows = [f"{i / 250:.3f}{separator}{value}".replace(".", mark) for i, value in enumerate(VALUES)]
    return end.join([header, *rows]) + end


def put(cli, content, name="ecg.csv"):
    (cli.folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return name


def timed(times, header="time_s,II [mV]"):
    return header + "\n" + "".join(f"{time},{i % 7}\n" for i, time in enumerate(times))


SPELLINGS = {
    "plain": table(),
    "semicolons": table("Zeit [s];II [mV]", ";", ","),
    "tabs": table("Time (s)\tII (mV)", "\t", ","),
    "bars": table("t [s]|II/mV", "|"),
    "blanks": table("Time [s]  Lead II [mV]", "   "),
    "blanks and commas": table("time_s ii_mv", " ", ","),
    "quoted commas": "time_s,II in mV\n" + "".join(
        f'"{i / 250:.3f}","{value}"\n'.replace(".", ",") for i, value in enumerate(VALUES)),
    "titles and units": table("Resting ECG, ward 3\n\nTime,II\n(s),(mV)\n-----"),
    "commented header": table("# recorded at rest\n# time_s,II (mV)"),
    "separator line": table("sep=;\ntime_s;II (mV)", ";"),
    "trailing separators": table(end=",,\n"),
    "footer": table() + "\nEnd of data\n",
    "index": ",time_s,II (mV)\n" + "".join(f"{i},{i / 250},{v}\n" for i, v in enumerate(VALUES)),
    "time last": "II (mV),time_s\n" + "".join(f"{v},{i / 250}\n" for i, v in enumerate(VALUES)),
    "milliseconds": "ms,II (µV)\n" + "".join(f"{4 * i},{v * 1e3}\n" for i, v in enumerate(VALUES)),
    "clock": "'Elapsed time','II'\n'hh:mm:ss.mmm','mV'\n" + "".join(
        f"'0:00.{4 * i:03}',{value}\n" for i, value in enumerate(VALUES)),
    "interval row": "'sample interval','II'\n'0.004 sec','mV'\n" + "".join(
        f"{i},{value}\n" for i, value in enumerate(VALUES)),
    "one column": "Sample Rate,250 hertz\nLead,Lead II\nUnit,mV\n\n" + "".join(
        f"{value}\n".replace(".", ",") for value in VALUES),
    "one column after a unit": "Sample Rate,250 hertz\nLead,II\nUnit,µV\n\n" + "".join(
        f"{value * 1000:.1f}\n".replace(".", ",") for value in VALUES),
    "clock with a zone": "Time,II [mV]\n" + "".join(
        f"2024-03-01T10:00:00.{4 * i:03}Z,{value}\n" for i, value in enumerate(VALUES)),
    "clock last": "II [mV],Time\n" + "".join(
        f"{value},10:00:00.{4 * i:03}\n" for i, value in enumerate(VALUES)),
    "carriage returns": table(end="\r"),
    "utf-8 mark": table(end="\r\n").encode("utf-8-sig"),
    "utf-16": table().encode("utf-16"),
    "utf-16 without mark": table().encode("utf-16-be"),
    "latin-1": ("ms;II (µV)\n" + "".join(
        f"{4 * i};{value * 1e3}\n" for i, value in enumerate(VALUES))).encode("latin-1"),
}


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_spellings_give_the_same_signal(cli, spelling):
    name = put(cli, SPELLINGS[spelling], "résting ECG.TXT")
    (channel,) = cli.json("info", name)["channels"]
    assert (channel["lead"], channel["unit"], channel["rate_hz"]) == ("II", "mV", 250)
    assert cli.values(name, 0) == VALUES


@pytest.mark.parametrize("content, message", [
    ("ECG\n1\n-2\n3\n", "does not give a sampling rate"),
    ("index,ECG\n0,1\n1,5\n2,3\n3,1\n", "does not give a sampling rate"),
    (timed([0, 2, 4, 6], "time,II"), "times have no unit"),
    (timed([0, 0.004, 0.002, 0.006]), "row 3"),
    (timed([0, 0, 0, 1, 1, 1]), "too coarse"),
    ("512,498\n530,499\n490,511\n505,520\n", "one number or two"),
    ("time_s;II\n0;987\n0,004;1.024\n0,008;990\n", "between thousands"),
    ("time_s;II\n0;0,5\n0,004;0.5\n0,008;1\n", "another decimal mark"),
    (table().replace("2.25", "2.25x"), "Line 5, column 2"),
    (table().replace("0.125", "about 0.125"), "Line 2, column 2"),
    (table().replace("2.25", "2,25"), "Line 5 does not have"),
    ("time_s,II\n", "no table of numbers"),
    ("time_s,II\n0,1\n", "too few"),
    (",".join(["1.5"] * 3000), "Each channel must be a column"),
    ("RR\n800\n0\n810\n", "Interval 2"),
    ("time_s\n" + "".join(f"{i * 0.8:.1f}\n" for i in range(1, 20)), "times and not intervals"),
    (",time_s,II\n,0,1\n,0.004,2\n,0.008,x\n,0.012,1\n,0.016,3\n,0.02,1\n", "Line 4, column 3"),
    *((f"Rate: {rate}\nII [mV]\n0.1\n-0.2\n0.3\n", f"“{rate}”, which is not clear")
      for rate in ("1,024 Hz", "1.024", "10,000", "1 000 Hz", "2 ms", "72 bpm", "500;250")),
])
def test_doubt_gets_a_message(cli, content, message):
    error = cli("info", put(cli, content), status=1).stderr
    assert message in error and "ecg.csv" in error


@pytest.mark.parametrize("stated, rate", [
    ("5.0e+02", 500), ("1.024 kHz", 1024), ("512,414 Hertz", 512.414), ("25.000", 25),
    ("250 S/s", 250), ("2 kS/s", 2000), ("360, 11 bits", 360), ("500 Hz, 10 min", 500),
    ("500;500", 500), ("250,250", 250), ("500 (100 s)", 500), ("7.812 Hz", 7.812),
])
def test_stated_rates(cli, stated, rate):
    name = put(cli, f"Sample rate: {stated}\nII [mV]\n0.1\n-0.2\n0.3\n")
    assert cli.json("info", name)["channels"][0]["rate_hz"] == rate


@pytest.mark.parametrize("content, message", [
    (timed([0, 4, 8, 12, 900, 904], "time,II [mV]"), "gaps are not shown"),
    ("I [mV],II [mV]\n1,2\n,\n3,4\n2,1\n", "Empty lines"),
    (table().replace("2.25", "1e12"), "Column 2 has a value so large"),
    (timed(f"01/02/2024 10:00:00.{4 * i:03}" for i in range(6)), "does not start with the year"),
    ("RR,type\n800,normal\n500,PVC\n1100,normal\n", "All beats count as normal"),
    ("RR,label\nabout 950,N\n800,N\n810,V\n790,N\n", "read as the column's name"),
])
def test_what_is_not_read_is_pointed_out(cli, content, message):
    rate = [] if content.startswith("RR") else ["--rate", 250]
    assert message in cli.json("info", put(cli, content), *rate)["warnings"][0]


@pytest.mark.parametrize("content, message", [
    (("# last_name,王\n" + table()).encode("gbk"), "read as Latin-1"),
    (table("time_s,Отведение [mV]").encode("cp1251"), "read as Latin-1"),
    (timed(f"01/02/2024 10:00:00.{4 * i:03}" for i in range(6)), "does not start with the year"),
    ("RR,note\n800,a\n500,b\n1100,c\n", "All beats count as normal"),
])
def test_a_sound_file_validates_in_spite_of_advice(cli, content, message):
    name = put(cli, content)
    assert message in cli("info", name).stderr
    cli("validate", name)


def test_a_footer_may_hold_numbers(cli):
    assert cli.values(put(cli, table() + "Mean,0.3\n,0.4\n"), 0) == VALUES


def test_intervals_may_grow(cli):
    name = put(cli, "Value [ms]\n" + "".join(f"{700 + 5 * i}\n" for i in range(12)))
    assert cli.json("info", name)["annotation_sets"][0]["beats"] == 13


def test_an_overload_is_an_invalid_sample(cli):
    name = put(cli, table().replace("2.25", "9.9E+37"))
    assert cli.values(name, 0) == [None if value == 2.25 else value for value in VALUES]


def test_the_unit_is_in_the_last_brackets(cli):
    (channel,) = cli.json("info", put(cli, table("time_s,ECG [raw] [mV]")))["channels"]
    assert (channel["name"], channel["unit"]) == ("ECG [raw]", "mV")


@pytest.mark.parametrize("line, date", [
    ('"# birth_date","1961-12-13"', "1961-12-13"),
    (" # birth_date\u00a0,1961/12/13", "1961-12-13"),
    ("# birth_date,03.12.1961", "1961-12-03"),
    ("Date of birth: 13/12/1961", "1961-12-13"),
    ("Date of birth: 03/12/1961", None),
])
def test_patient_lines_as_spreadsheets_save_them(cli, line, date):
    info = cli.json("info", put(cli, line + "\n" + table()))
    assert (info["patient"]["birth_date"], bool(info["warnings"])) == (date, date is None)


@pytest.mark.parametrize("zone, shown", [("Z", "+00:00"), (" -0330", "-03:30"), ("", "")])
def test_a_clock_keeps_its_zone(cli, zone, shown):
    name = put(cli, timed(f"2024-03-01 10:00:00.{4 * i:03}{zone}" for i in range(6)))
    assert cli.json("info", name)["start"].replace("Z", "+00:00") == "2024-03-01T10:00:00" + shown


def test_rate_and_unit_come_from_the_user(cli):
    name = put(cli, "II,Pleth\n100,5\n-200,6\n300,4\n")
    channels = cli.json("info", name, "--rate", 128)["channels"]
    assert {(c["rate_hz"], c["unit"], c["calibrated"]) for c in channels} == {(128, None, False)}
    assert cli.values(name, 0, "--rate", 128, "--unit", "uV") == [0.1, -0.2, 0.3]
    assert cli.values(name, 1, "--rate", 128, "--unit", "uV") == [5, 6, 4]


def test_a_bad_first_value_of_one_column_is_pointed_out(cli):
    info = cli.json("info", put(cli, "RR\nabout 950\n800\n810\n790\n"))
    assert "“about 950” is read as the column's name" in info["warnings"][0]


def test_the_files_own_rate_wins_with_a_warning(cli):
    info = cli.json("info", put(cli, table()), "--rate", 500)
    assert info["channels"][0]["rate_hz"] == 250 and "in place of 500" in info["warnings"][0]


@pytest.mark.parametrize("rate", [128, 360, 500, 1000])
def test_rounded_times_give_the_true_rate(cli, rate):
    info = cli.json("info", put(cli, timed(f"{i / rate:.3f}" for i in range(2000))))
    assert (info["channels"][0]["rate_hz"], info["gaps"], info["warnings"]) == (rate, [], [])


def test_gaps_and_missing_values(cli):
    name = put(cli, "time_s,II [mV]\n10,1\n10.01,NaN\n10.02,\n10.03,#N/A\n15,2\n15.01,3\n")
    assert cli.json("info", name)["gaps"] == [{"start_s": 0.04, "end_s": 5}]
    assert cli("samples", name, "--channel", 0).stdout == (
        "time_s,value\n0,1\n0.01,\n0.02,\n0.03,\n5,2\n5.01,3\n")


def test_clock_passes_midnight(cli):
    times = ["23:59:59.992", "23:59:59.996", "00:00:00.000", "00:00:00.004"]
    info = cli.json("info", put(cli, timed(f'"{time}"' for time in times)))
    assert (info["channels"][0]["rate_hz"], info["gaps"]) == (250, [])
    dated = [f"2024-03-0{1 + i // 2}T{time}" for i, time in enumerate(times)]
    assert cli.json("info", put(cli, timed(dated)))["start"] == "2024-03-01T23:59:59.992"


def test_round_trip_keeps_rates_gaps_names_and_values(cli):
    slow = ["0,37.5", "0.1,37.25", "0.2,"]
    rows = [f"{time},{math.sin(i) / 1206:.12f},{slow[i] if i < 3 else ','}"
            for i, time in enumerate([0, 0.004, 0.008, 0.012, 1.001, 1.005])]
    name = put(cli, '\n'.join(['time_s,"=A, ""b"" [mV]",time_s,Temp [degC]', *rows]))
    cli("convert", name, "again.CSV")
    assert cli.json("info", "again.CSV") == cli.json("info", name)
    assert cli.json("info", name)["channels"][0]["name"] == '=A, "b"'
    assert (cli.folder / "again.CSV").read_text().startswith('time_s,"\'=A')
    for channel in 0, 1:
        assert cli.rows("samples", "again.CSV", "--channel", channel) == cli.rows(
            "samples", name, "--channel", channel)


def test_long_decimals_give_the_converters_integers(cli):
    rows = "".join(f"{i / 500},{(i * i % 4001 - 2000) / 1206!r}\n" for i in range(500))
    cli("convert", put(cli, "time_s,I [mV]\n" + rows), "out.xml")
    assert "<digits>-2000 -1999 -1996 " in (cli.folder / "out.xml").read_text()


def test_patient_is_written_when_edited_and_gone_when_anonymised(cli):
    cli("edit", put(cli, table()), "--set", 'last_name==Sample, "Jr"', "--set", "drugs=A;1",
        "--set", "drugs=B", "--set", "sex=f", "-o", "named.csv")
    patient = cli.json("info", "named.csv")["patient"]
    assert (patient["last_name"], patient["drugs"]) == ('=Sample, "Jr"', ["A;1", "B"])
    assert cli.values("named.csv", 0) == VALUES
    cli("anonymize", "named.csv", "-o", "nobody.csv")
    assert (cli.folder / "nobody.csv").read_text().startswith("# sex,female\ntime_s,II [mV]\n0,")


def intervals_ms():
    source = random.Random(1)
    return [round(850 + 40 * math.sin(i) + source.gauss(0, 20)) for i in range(300)]


@pytest.mark.parametrize("name, header, spell", [
    ("list.txt", "", lambda ms: f"{ms}"),
    ("list.txt", "", lambda ms: f"{ms / 1000:.3f}".replace(".", ",")),
    ("list.csv", "RR-interval [ms];HR\n", lambda ms: f"{ms};70"),
    ("night_rr.txt", "", lambda ms: f"{ms / 1000}"),
])
def test_rr_lists(cli, name, header, spell):
    wanted = intervals_ms()
    info = cli.json("info", put(cli, header + "\n".join(map(spell, wanted)), name))
    assert (info["format"], info["channels"]) == ("RR intervals", [])
    assert bool(info["warnings"]) == (name == "list.txt")
    rows = cli.rows("beats", name)
    assert [round(1000 * float(row["time_s"])) for row in rows] == [
        sum(wanted[:i]) for i in range(len(wanted) + 1)]


def test_rr_list_with_times_and_labels_round_trips(cli):
    name = put(cli, "0.8 0.8 N\n1.3 0.5 V\n2.4 1.1 N\n3.2 0.8 A\n", "beats.txt")
    cli("convert", name, "again.csv")
    assert (cli.folder / "again.csv").read_text() == "rr_s,label\n0.8,N\n0.5,V\n1.1,N\n0.8,S\n"
    assert cli.rows("beats", "again.csv") == cli.rows("beats", name)


def test_raw_counts_are_not_taken_for_intervals(cli):
    cli("synth", "made.csv", "--seconds", 10)
    counts = "\n".join(str(round(1024 + 200 * value)) for value in cli.values("made.csv", 1))
    assert "sampling rate" in cli("info", put(cli, counts, "raw.txt"), status=1).stderr


def test_decimal_comma_locale(cli):
    if not shutil.which("localedef") or subprocess.run(
            ["localedef", "-i", "de_DE", "-f", "UTF-8", cli.folder / "de_DE.UTF-8"]).returncode:
        pytest.skip("no German locale can be built")
    german = {"LOCPATH": str(cli.folder), "LC_ALL": "de_DE.UTF-8"}
    assert subprocess.check_output(["/usr/bin/printf", "%.1f", "1"], env=german) == b"1,0"

    cli("edit", put(cli, table()), "--set", "weight_kg=70,5", "-o", "out.xml", env=german)
    cli("convert", "out.xml", "out.csv", env=german)
    for command in ["info", "out.xml", "--json"], ["samples", "out.xml", "--channel", 0]:
        assert cli(*command, env=german).stdout == cli(*command).stdout
    assert cli.json("info", "out.xml")["patient"]["weight_kg"] == 70.5
    assert cli.values("out.csv", 0) == VALUES


def test_corpus_pulse_recording(cli, corpus):
    path = corpus / "bidmc/bidmc_01_Signals.csv"
    channels = cli.json("info", path)["channels"]
    assert [c["name"] for c in channels] == ["RESP", "PLETH", "V", "AVR", "II"]
    assert {(c["rate_hz"], c["samples"], c["unit"]) for c in channels} == {(125, 60001, None)}
    assert cli.values(path, 4)[:2] == [0.72549, 0.67059]


def test_corpus_rr_list_starts_with_an_offset(cli, corpus):
    rows = cli.rows("beats", corpus / "nsr2db/nsr001_rr_secs.txt")
    assert [float(row["time_s"]) for row in rows[:2]] == pytest.approx([225.797, 226.492], abs=1e-3)
