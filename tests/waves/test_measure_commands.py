"""The waves and measure commands, on synthetic records and on the corpus."""
import os
import subprocess

import pytest

LEADS = ["I", "II", "III", "aVR", "aVL", "aVF", "V1", "V2", "V3", "V4", "V5", "V6"]


def test_measure_gives_the_fixed_keys(cli):
    cli("synth", "a.hea", "--heart-rate", 75, "--qt", 380, "--axis", 20)
    result = cli.json("measure", "a.hea")
    assert result["heart_rate_bpm"] == pytest.approx(75, abs=0.2)
    for key, truth in dict(p_ms=100, pr_ms=156, qrs_ms=90, qt_ms=380, qrs_axis_deg=20,
                           t_axis_deg=10, p_axis_deg=55).items():
        assert result[key] == pytest.approx(truth, abs=12), key
    assert list(result["qtc_ms"]) == ["bazett", "fridericia", "framingham", "hodges"]
    assert [lead["name"] for lead in result["leads"]] == LEADS
    assert result["leads"][1]["r_uv"] > 500
    assert [finding["code"] for finding in result["findings"]] == ["sinus-rhythm"]
    assert (result["stored"], result["analysis"]) == (None, None)
    assert (result["reasons"], result["by_reader"]) == ({}, [])


def test_start_chooses_the_strip_and_dashes_have_reasons(cli):
    cli("synth", "a.hea", "--seconds", 60, "--leads", 2, "--af", "30@30")
    assert cli.json("measure", "a.hea")["pr_ms"] == pytest.approx(156, abs=12)
    late = cli.json("measure", "a.hea", "--start", 55)
    assert (late["start_s"], late["end_s"], late["pr_ms"]) == (50, 60, None)
    assert late["reasons"]["pr_ms"] == "No P wave tied to the QRS"
    text = cli("measure", "a.hea", "--start", 55).stdout
    assert "—  No P wave tied to the QRS" in text and "Irregular rhythm without P waves" in text


@pytest.mark.parametrize("start, status", [("-1", 2), ("soon", 2), ("nan", 2), ("10", 1)])
def test_a_bad_start_is_refused(cli, start, status):
    cli("synth", "a.hea", "--leads", 1)
    done = cli("measure", "a.hea", "--start", start, status=status)
    assert done.stdout == "" and "start" in done.stderr


@pytest.mark.parametrize("command", ["measure", "waves"])
def test_a_record_without_an_ecg_is_refused(cli, command):
    cli("synth", "a.hea", "--leads", 0, "--ppg", "--annotate")
    done = cli(command, "a.hea", status=1)
    assert done.stdout == "" and "a.hea" in done.stderr and "no ECG lead" in done.stderr


def test_an_ecg_that_is_sampled_too_slowly_is_refused_as_such(cli):
    rows = [f"{n / 40},{int(n % 40 == 5)}" for n in range(400)]
    (cli.folder / "slow.csv").write_text("\n".join(["time,II (mV)", *rows]))
    assert "50 Hz or more" in cli("measure", "slow.csv", status=1).stderr


def test_waves_lists_every_lead_whatever_the_threads(cli):
    cli("synth", "a.hea", "--seconds", 40, "--heart-rate", 60)
    one = cli("waves", "a.hea", env={"ISOLINE_THREADS": "1"}).stdout
    assert one == cli("waves", "a.hea", env={"ISOLINE_THREADS": "3"}).stdout
    header, *rows = [line.split(",") for line in one.splitlines()]
    assert header == ["lead", "wave", "onset_s", "peak_s", "offset_s"]
    for lead in LEADS:
        assert sum(row[:2] == [lead, "QRS"] for row in rows) == 40


@pytest.mark.parametrize("ending", ["scp", "xml"])
def test_exported_measurements_open_the_same(cli, ending):
    cli("synth", "a.hea")
    cli("convert", "a.hea", f"b.{ending}", "--results", "always")
    ours, stored = cli.json("measure", "a.hea"), cli.json("measure", f"b.{ending}")["stored"]
    for key in ["heart_rate_bpm", "p_ms", "pr_ms", "qrs_ms", "qt_ms", "qrs_axis_deg"]:
        assert stored[key] == pytest.approx(ours[key], abs=0.6), key
    theirs = {lead["name"]: lead for lead in stored["leads"]}
    for lead in ours["leads"]:
        for key in ["q_uv", "r_uv", "s_uv", "r_ms", "st_j60_uv", "t_positive_uv"]:
            assert theirs[lead["name"]][key] == pytest.approx(lead[key], abs=0.6), key


def test_the_hl7_example_agrees_with_its_cart(cli, corpus):
    result = cli.json("measure", corpus / "aecg/hl7-example-mortara-eli250.xml")
    for key, tolerance in dict(p_ms=15, pr_ms=10, qrs_ms=10, qt_ms=20, p_axis_deg=10).items():
        assert result[key] == pytest.approx(result["stored"][key], abs=tolerance), key


def run_tool(cli, name, *arguments):
    tool = cli.path.parents[2] / "tools/fit-waves" / name
    return subprocess.run([tool, *map(str, arguments)], capture_output=True, text=True, check=True,
                          cwd=cli.folder).stdout


def test_held_out_ludb_records_keep_their_figures(cli, corpus):
    rows = [line.strip("| ").split(" | ")
            for line in run_tool(cli, "score-waves", corpus / "ludb").splitlines()]
    table = {row[0]: [float(cell) for cell in row[1:]] for row in rows
             if len(row) > 1 and row[1].isdigit()}
    for bound, (least_f1, most_sd) in {"P onset": (96, 16), "P end": (96, 15), "T end": (98, 24),
                                       "QRS onset": (99.5, 11), "QRS end": (99.5, 12)}.items():
        _, f1, mean, sd = table[bound]
        assert f1 >= least_f1 and abs(mean) <= 5 and sd <= most_sd, bound
    for interval, most_sd in dict(P=15, PR=10, QRS=10, QT=20).items():
        records, found, _, mean, sd = table[interval]
        assert found >= 0.95 * records and abs(mean) <= 10 and sd <= most_sd, interval


def test_fitting_repeats_exactly(cli, corpus):
    (cli.folder / "few").mkdir()
    for path in (corpus / "ludb").glob("1.*"):
        os.symlink(path, cli.folder / "few" / path.name)
    for output in ["a.inc", "b.inc"]:
        run_tool(cli, "fit-waves", "--steps", 2, "few", output)
    weights = (cli.folder / "a.inc").read_text()
    assert weights == (cli.folder / "b.inc").read_text() and weights.count(",") > 50000
