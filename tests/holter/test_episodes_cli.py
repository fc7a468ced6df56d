"""`episodes` and the Holter report, from files."""
import json
import random
import subprocess
import sys
from array import array
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
RATE_HZ = 250
INVALID = -32768


def synth(cli, *options, seconds=400, name="long.hea"):
    cli("synth", name, "--seconds", seconds, "--rate", RATE_HZ, "--leads", 2, "--heart-rate", 70,
        *options)
    return name


def spans(cli, kind, *arguments):
    return [(float(row["start_s"]), float(row["end_s"]))
            for row in cli.rows("episodes", *arguments) if row["kind"] == kind]


def spoil(cli, name, start_s, end_s, value):
    """Copies a record, with `value()` for each sample of a stretch in both leads."""
    leads = [cli.values(name, lead) for lead in (0, 1)]
    samples = array("h", (round(1000 * mv) for frame in zip(*leads) for mv in frame))
    for at in range(2 * RATE_HZ * start_s, 2 * RATE_HZ * end_s):
        samples[at] = value()
    (cli.folder / "spoilt.dat").write_bytes(samples.tobytes())
    (cli.folder / "spoilt.hea").write_text(
        f"spoilt 2 {RATE_HZ} {len(samples) // 2}\n" + 2 * "spoilt.dat 16 1000/mV 16 0\n")
    return "spoilt.hea"


def test_finds_what_was_put_in(cli):
    name = synth(cli, "--af", "120@100", "--pause", "3.5@300", "--ventricular", 0.05)
    assert cli("episodes", name).stdout.startswith("kind,start_s,end_s\n")
    [(start, end)] = spans(cli, "af", name)
    assert (start, end) == (pytest.approx(100, abs=12), pytest.approx(220, abs=12))
    [(start, end)] = spans(cli, "pause", name)
    assert start == pytest.approx(300.5, abs=1) and end - start == pytest.approx(3.5, abs=0.05)


def test_json_agrees_with_csv(cli):
    name = synth(cli, "--af", "120@100")
    found = cli.json("episodes", name)
    assert [(e["kind"], e["start_s"]) for e in found["episodes"]] == [
        (row["kind"], float(row["start_s"])) for row in cli.rows("episodes", name)]
    assert found["summary"]["af_burden_percent"] == pytest.approx(30, abs=4)
    assert found["summary"]["beats"] == len(cli.rows("beats", name))
    assert sum(hour["beats"] for hour in found["hours"]) == found["summary"]["beats"]


def test_thresholds(cli):
    name = synth(cli, "--pause", "3.5@300")
    assert not spans(cli, "pause", name, "--pause", 4)
    assert not spans(cli, "bradycardia", name)
    [(start, end)] = spans(cli, "bradycardia", name, "--bradycardia", 90)
    assert end - start > 390


@pytest.mark.parametrize("option", [("--pause", "0"), ("--run", "2"), ("--af", "soon")])
def test_a_wrong_threshold_is_a_wrong_call(cli, option):
    assert option[0] in cli("episodes", synth(cli, seconds=10), *option, status=2).stderr


@pytest.mark.parametrize("value", [
    lambda: INVALID, lambda: 0, lambda: 32767, lambda: random.randint(-3000, 3000),
], ids=["invalid", "flat", "saturated", "noise"])
def test_a_lost_signal_is_no_pause(cli, value):
    random.seed(1)
    name = spoil(cli, synth(cli, seconds=120), 50, 62, value)
    assert not spans(cli, "pause", name)
    assert any(start < 52 and end > 60 for start, end in spans(cli, "noise", name))


def test_invalid_samples_between_annotated_beats_are_no_pause(cli):
    name = synth(cli, "--pause", "14@49", "--annotate", seconds=120)
    assert len(spans(cli, "pause", name, "--annotator", "atr")) == 1
    spoilt = spoil(cli, name, 51, 62, lambda: INVALID)
    (cli.folder / "long.atr").rename(cli.folder / "spoilt.atr")
    assert not spans(cli, "pause", spoilt, "--annotator", "atr")
    assert spans(cli, "noise", spoilt, "--annotator", "atr") == [(51, 62)]


def test_a_long_asystole_is_a_pause(cli):
    [(start, end)] = spans(cli, "pause", synth(cli, "--pause", "20@50", seconds=120))
    assert end - start == pytest.approx(20, abs=0.05)


def test_an_asystole_that_never_ends_is_shown(cli):
    cli("convert", synth(cli, "--pause", "20@340"), "cut.hea", "--to", 355)
    [(start, end)] = spans(cli, "no_beats", "cut.hea")
    assert (start, end) == (pytest.approx(340.5, abs=1), 355)
    assert not spans(cli, "pause", "cut.hea")
    text = report_text(cli, "cut.hea")
    assert "No beats · 09:05:4" in text and "It may be asystole" in text


@pytest.mark.parametrize("rate_bpm", [130, 200])
def test_a_sustained_narrow_tachycardia_is_listed(cli, rate_bpm):
    cli("synth", "fast.hea", "--seconds", 900, "--leads", 2, "--heart-rate", rate_bpm)
    [(start, end)] = spans(cli, "tachycardia", "fast.hea")
    assert end - start > 890
    assert "Tachycardia · 09:00:00" in report_text(cli, "fast.hea")


def test_threads_change_nothing(cli):
    name = synth(cli, "--af", "2000@500", seconds=3000)
    outputs = {cli("episodes", name, "--json", env={"ISOLINE_THREADS": n}).stdout for n in "13"}
    assert len(outputs) == 1 and json.loads(outputs.pop())["summary"]["af_s"] > 1900


def report_text(cli, name):
    cli("report", name, "-o", "report.pdf")
    text = subprocess.run(["pdftotext", "-layout", cli.folder / "report.pdf", "-"], check=True,
                          capture_output=True, text=True).stdout
    return " ".join(text.split())


def test_report(cli):
    text = report_text(cli, synth(cli, "--pause", "3.5@300", "--ventricular", 0.05))
    for words in ("Holter summary", "Trends", "Hourly table", "Templates", "V #1",
                  "Worst episodes", "3.5 s · Unconfirmed"):
        assert words in text
    assert "Holter summary" not in report_text(cli, synth(cli, seconds=10, name="short.hea"))


def test_report_of_beats_alone(cli, corpus):
    text = report_text(cli, corpus / "afdb/04746.hea")
    assert "Atrial fibrillation ·" in text and "RR intervals (ms)" in text


@pytest.mark.parametrize("folder, options, least", [
    ("afdb", ["--annotator", "qrs"], {"Se": 96, "Sp": 97.5}),
    ("mitdb", ["--records", "ds1"], {"Se": 97, "PPV": 90}),
])
def test_af_in_real_recordings(cli, corpus, folder, options, least):
    line = subprocess.run([sys.executable, "-B", ROOT / "tools/fit-af/score.py", corpus / folder,
                           "--cli", cli.path, *options],
                          check=True, capture_output=True, text=True).stdout
    figures = dict(part.split() for part in line.split(","))
    assert all(float(figures[name]) >= value for name, value in least.items()), line


def test_report_counts_only_what_was_looked_for(cli):
    def summary(name):
        cli("report", name, "-o", "report.pdf")
        return subprocess.check_output(["pdftotext", "-l", "1", cli.folder / "report.pdf", "-"],
                                       text=True)

    cli("synth", "signal.edf", "--seconds", 300, "--leads", 1, "--rate", 125)
    cli("synth", "rr.txt", "--intervals", 500)
    with_signal, without = summary("signal.edf"), summary("rr.txt")
    assert "No beats" in with_signal and "flutter" not in with_signal
    assert "Bigeminy" in without and "No beats" not in without
