"""`hrv`, `pressure` and `synth`, against NumPy, SciPy and the synthetic truth."""
import csv
import subprocess

import numpy as np
import pytest
from scipy import interpolate, signal
from scipy.io import wavfile

MEASURES = ("lambda_s", "lambda_l", "big_lambda_s", "big_lambda_l")


def column(rows, name):
    return np.array([float(row[name]) for row in rows])


def read_truth(path):
    return list(csv.DictReader(path.read_text().splitlines()))


@pytest.fixture
def intervals(cli, tmp_path):
    """What `hrv` makes of an hour of intervals, and those intervals in ms."""
    cli("synth", "rr.txt", "--intervals", 5000, "--seed", 3)
    return cli.json("hrv", "rr.txt"), np.loadtxt(tmp_path / "rr.txt") * 1000


def test_time_domain(intervals):
    ours, rr = intervals
    steps = np.diff(rr)
    ends = np.cumsum(rr)
    whole = [rr[(ends - rr >= start) & (ends <= start + 300000)].mean()
             for start in range(0, int(ends[-1]) - 300000, 300000)]
    expected = {
        "mean_rate_bpm": 60000 / rr.mean(),
        "sdnn_ms": rr.std(ddof=1),
        "sdann_ms": np.std(whole, ddof=1),
        "rmssd_ms": np.sqrt(np.mean(steps ** 2)),
        "pnn50_percent": 100 * np.mean(abs(steps) > 50),
        "medsd_ms": np.median(abs(steps)),
        "amo_percent": 100 * np.bincount((rr // 50).astype(int)).max() / len(rr),
        "triangular_index": len(rr) / np.bincount((rr // 7.8125).astype(int)).max(),
        "sd1_ms": steps.std(ddof=1) / np.sqrt(2),
        "sd2_ms": (rr[1:] + rr[:-1]).std(ddof=1) / np.sqrt(2),
    }
    assert {key: ours[key] for key in expected} == pytest.approx(expected, abs=0.03)
    assert ours["intervals"]["used"] == 5000


def test_spectrum(intervals):
    ours, rr = intervals
    times = np.cumsum(rr) / 1000
    even = interpolate.CubicSpline(times, rr, bc_type="natural")(
        np.arange(times[0], times[-1], 0.25))
    spare = len(even) - 1200
    steps = -(-spare // 600)
    segments = [even[i * spare // steps:][:1200] for i in range(steps + 1)]
    hz, density = signal.periodogram(segments, 4, "hann", 2048, "linear")
    for key, low, high in (("vlf", 0.0033, 0.04), ("lf", 0.04, 0.15), ("hf", 0.15, 0.4)):
        power = density.mean(0)[(hz >= low) & (hz < high)].sum() * hz[1]
        assert ours[key + "_ms2"] == pytest.approx(power, rel=1e-4)


def test_dfa(intervals):
    ours, rr = intervals
    profile = np.cumsum(rr - rr.mean())
    for key, boxes in (("dfa_alpha1", range(4, 17)), ("dfa_alpha2", range(16, 65))):
        sizes = [signal.detrend(profile[:len(rr) // box * box].reshape(-1, box)).std()
                 for box in boxes]
        assert ours[key] == pytest.approx(np.polyfit(np.log(boxes), np.log(sizes), 1)[0], abs=1e-3)


def entropies(series, length):
    windows = np.lib.stride_tricks.sliding_window_view(series, length)
    weights = windows / windows.sum(1, keepdims=True)
    times = np.arange(1, length + 1) / length
    return [p @ (times * np.log(times)) - (p @ times) * np.log(p @ times)
            for p in (weights, weights[:, ::-1])]


def complexities(series):
    spread = {n: (s.std(), (s - back).std()) for n in (3, 5, 60)
              for s, back in [entropies(series, n)]}
    return [spread[n][kind] / spread[3][kind] for kind in (0, 1) for n in (5, 60)]


def test_natural_time(intervals):
    result, rr = intervals
    ours = result["natural_time"]["rr"]
    series = rr[2:-2]
    assert [ours[key] for key in MEASURES] == pytest.approx(complexities(series), abs=1e-3)

    # Our shuffle is another one, so these agree only within their scatter.
    shuffled = np.random.default_rng(0).permutation(series)
    assert [ours["shuffled"][key] for key in MEASURES] == pytest.approx(complexities(shuffled),
                                                                        rel=0.15)
    for key, lengths, scatter in (("nu_s", (3, 4), 0.03), ("nu_l", range(50, 71), 0.15)):
        ratios = [entropies(shuffled, n)[0].std() / entropies(series, n)[0].std() for n in lengths]
        assert ours[key] == pytest.approx(np.mean(ratios), rel=scatter)
    assert not result["natural_time"]["limits_apply"]
    assert "Too short" in result["natural_time"]["note"]


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_inags_ranges(cli, seed):
    cli("synth", "rr.txt", "--intervals", 100000, "--seed", seed)
    result = cli.json("hrv", "rr.txt")
    ranges = ((1.50, 1.62), (2.1, 2.9), (1.70, 1.79), (2.7, 3.6))
    for key, (low, high) in zip(MEASURES, ranges):
        assert low <= result["natural_time"]["rr"][key] <= high, key
    assert result["mean_nn_ms"] == pytest.approx(720, abs=40)


@pytest.mark.parametrize("record, annotator, until, published", [
    ("nsr2db/nsr001", "ecg", 1e6, (1.61, 3.30, 1.62, 4.44)),
    ("nsr2db/nsr004", "ecg", 1e6, (1.70, 3.54, 1.72, 4.05)),
    ("sddb/30", "atr", 28473, (1.00, 0.89, 1.41, 1.77)),
    ("sddb/31", "atr", 49344, (1.00, 0.38, 1.26, 0.61)),
    ("sddb/34", "atr", 23744, (1.62, 3.09, 1.84, 3.41)),
    ("sddb/35", "atr", 88496, (1.17, 0.60, 1.43, 0.94)),
])
def test_published_natural_time(cli, corpus, record, annotator, until, published):
    ours = cli.json("hrv", corpus / f"{record}.hea", "--annotator", annotator, "--until", until)
    assert [ours["natural_time"]["rr"][key] for key in MEASURES] == pytest.approx(published,
                                                                                  abs=0.01)


def test_short_record_gives_reasons(cli):
    cli("synth", "short.edf")
    result = cli.json("hrv", "short.edf")
    assert result["sdnn_ms"] is None and "60 s" in result["reasons"]["sdnn_ms"]
    assert result["natural_time"]["nn"]["lambda_s"] is None
    assert "SDNN: Needs 60 s" in cli("hrv", "short.edf").stdout


def test_span_baselines_and_trend(cli):
    cli("synth", "rr.txt", "--intervals", 1000)
    minute = cli.json("hrv", "rr.txt", "--from", 100, "--until", 160, "--baselines", "40/10/30")
    parts = (minute["amo_percent"] / 80, 1 - minute["pnn50_percent"] / 20,
             1 - minute["medsd_ms"] / 60)
    assert minute["stress_percent"] == pytest.approx(100 * np.clip(parts, 0, 1).mean(), abs=0.01)
    assert minute["stress_trend"] == [
        {"start_s": 100, "end_s": 160, "percent": round(minute["stress_percent"], 1)}]
    assert "Research estimate" in cli("hrv", "rr.txt").stdout


def test_fibrillation_is_pointed_out(cli):
    cli("synth", "af.hea", "--seconds", 600, "--leads", 1, "--af", "300@300", "--annotate")
    assert cli.json("hrv", "af.hea", "--annotator", "atr")["af_percent"] == pytest.approx(50, abs=5)
    assert cli.json("hrv", "af.hea", "--annotator", "atr", "--until", 250)["af_percent"] == 0
    cli("report", "af.hea", "--annotator", "atr", "-o", "af.pdf")
    text = subprocess.check_output(["pdftotext", cli.folder / "af.pdf", "-"], text=True)
    assert "Includes atrial fibrillation" in text


def test_a_cuff_reading_after_the_end_is_called_so(cli):
    cli("synth", "z.edf", "--seconds", 30, "--leads", 0, "--impedance")
    assert "after the end" in cli("pressure", "z.edf", "--cuff", "120/80@300", status=1).stderr


def test_a_span_is_as_long_as_its_ends_say(cli):
    cli("synth", "rr.txt", "--intervals", 200)
    assert "0:00:00 – 0:00:59 (0:00:59)" in cli("hrv", "rr.txt", "--until", 59.7).stdout


def test_synth_is_deterministic(cli, tmp_path):
    for name, seed in (("a.edf", 5), ("b.edf", 5), ("c.edf", 6)):
        cli("synth", name, "--seed", seed)
    first, same, other = ((tmp_path / f"{name}.edf").read_bytes() for name in "abc")
    assert first == same != other


@pytest.mark.parametrize("axis", [-45, 50, 120])
def test_synth_has_the_axis_asked_for(cli, tmp_path, axis):
    cli("synth", "a.edf", "--axis", axis, "--noise", 0, "--wander", 0, "--truth", "truth.csv")
    peak = round(float(read_truth(tmp_path / "truth.csv")[1]["time_s"]) * 500)
    one, two = (sum(cli.values("a.edf", lead)[peak - 21:peak + 26]) for lead in (0, 1))
    assert np.degrees(np.arctan2((2 * two - one) / np.sqrt(3), one)) == pytest.approx(axis, abs=1)


def test_synth_ectopy_and_pause(cli, tmp_path):
    cli("synth", "rr.txt", "--intervals", 20000, "--ventricular", 0.1, "--supraventricular", 0.05,
        "--pause", "4@100", "--truth", "truth.csv")
    labels = [row["label"] for row in read_truth(tmp_path / "truth.csv")]
    assert [labels.count(label) / 20000 for label in "VS"] == pytest.approx([0.1, 0.05], abs=0.01)
    assert np.loadtxt(tmp_path / "rr.txt").max() == pytest.approx(4)


def cuff_at(truth, time_s):
    near = abs(column(truth, "time_s") - time_s) <= 10
    systolic, diastolic = (np.median(column(truth, key)[near]) for key in ("sbp_mmhg", "dbp_mmhg"))
    return ["--cuff", f"{systolic:.1f}/{diastolic:.1f}@{time_s}"]


def errors(rows, truth):
    beat = np.searchsorted(column(truth, "time_s"), column(rows, "time_s")) - 1
    return [abs(column(rows, key) - column(truth, key)[beat]).mean()
            for key in ("sbp_mmhg", "dbp_mmhg")]


def test_pressure(cli, tmp_path):
    cli("synth", "p.edf", "--seconds", 240, "--leads", 1, "--ppg", "--impedance",
        "--truth", "truth.csv")
    truth = read_truth(tmp_path / "truth.csv")
    rows = cli.rows("pressure", "p.edf", *cuff_at(truth, 60))
    assert list(rows[0]) == ["time_s", "sbp_mmhg", "dbp_mmhg"]
    assert len(rows) >= len(truth) - 4 and max(errors(rows, truth)) < 1.5

    both = cuff_at(truth, 60) + cuff_at(truth, 180)
    assert max(errors(cli.rows("pressure", "p.edf", "--method", "transit", *both), truth)) < 2.5
    assert cli.json("pressure", "p.edf", "--channel", 1, *both)["method"] == "transit"
    assert "Research estimate" in cli("pressure", "p.edf", *both).stderr

    assert "without a cuff" in cli("pressure", "p.edf", status=1).stderr
    assert "two cuff" in cli("pressure", "p.edf", "--method", "transit", *both[:2], status=1).stderr
    assert "too few" in cli("pressure", "p.edf", "--cuff", "120/80@900", status=1).stderr


def test_pressure_from_a_sound_card(cli, tmp_path):
    cli("synth", "z.wav", "--seconds", 20, "--leads", 0, "--carrier", "--truth", "truth.csv")
    truth = read_truth(tmp_path / "truth.csv")
    assert max(errors(cli.rows("pressure", "z.wav", *cuff_at(truth, 10)), truth)) < 1.5
    result = cli.json("pressure", "z.wav", "--channel", 0, "--reference", 1,
                      "--reference-ohm", 200, *cuff_at(truth, 10))
    assert result["beats"][0]["z_ohm"] == pytest.approx(2 * 47.8, rel=0.02)


def test_an_ecg_from_a_sound_card_is_no_carrier(cli, tmp_path):
    cli("synth", "ecg.edf", "--leads", 2, "--truth", "truth.csv")
    leads = signal.resample_poly([cli.values("ecg.edf", lead) for lead in (0, 1)], 96, 1, axis=1)
    wavfile.write(tmp_path / "card.wav", 48000, (8000 * leads.T).astype("int16"))
    assert len(cli.rows("beats", "card.wav")) == pytest.approx(
        len(read_truth(tmp_path / "truth.csv")), abs=1)


def test_pulse_gives_the_ecgs_variability(cli, tmp_path):
    common = ("--seconds", 180, "--ppg")
    cli("synth", "both.edf", *common, "--leads", 1, "--truth", "truth.csv")
    cli("synth", "pulse.edf", *common, "--leads", 0)
    truth = read_truth(tmp_path / "truth.csv")
    ecg = cli.json("hrv", "both.edf")
    pulse = cli.json("hrv", "both.edf", "--channel", 1)
    assert pulse["sdnn_ms"] == pytest.approx(ecg["sdnn_ms"], rel=0.1)
    assert pulse["transit"]["median_ms"] == pytest.approx(np.median(column(truth, "transit_ms")),
                                                          abs=8)
    alone = cli.json("hrv", "pulse.edf")
    assert alone["rmssd_ms"] == pulse["rmssd_ms"] and alone["transit"] is None
    assert len(cli.rows("beats", "both.edf", "--channel", 1)) == pytest.approx(len(truth), abs=1)
    assert "needs an ECG" in cli("pressure", "pulse.edf", "--cuff", "120/80@20", status=1).stderr


def match_pulses(ecg, pulses):
    """How many pulses lie within 150 ms of a beat of their own, at the best delay."""
    def hits(delay):
        nearest = abs(pulses[:, None] - delay - ecg).argmin(1)
        return len(set(nearest[abs(pulses - delay - ecg[nearest]) <= 0.15]))
    return max(hits(delay) for delay in np.arange(0, 1, 0.02))


def test_bidmc(cli, corpus):
    """Prints the figures of docs/accuracy.md when run with -s."""
    matched = total = 0
    for path in sorted((corpus / "bidmc").glob("*_Signals.csv")):
        names = [channel["name"] for channel in cli.json("info", path)["channels"]]
        choice = ("--channel", names.index("PLETH"))
        ecg = column(cli.rows("beats", path), "time_s")
        pulses = column(cli.rows("beats", path, *choice), "time_s")
        hits = match_pulses(ecg, pulses)
        matched += 2 * hits
        total += len(ecg) + len(pulses)
        rmssd = [cli.json("hrv", path, *source)["rmssd_ms"] for source in ((), choice)]
        print(f"{path.name}: {len(ecg)} beats, {len(pulses)} pulses, {hits} matched, "
              f"F1 {200 * hits / (len(ecg) + len(pulses)):.2f}, RMSSD {rmssd}")
        assert abs(rmssd[0] - rmssd[1]) < 10
    print(f"pooled F1 {100 * matched / total:.2f}")
    assert matched / total >= 0.99


@pytest.mark.parametrize("arguments", [
    ("synth", "x.edf", "--seconds", "0"),
    ("synth", "x.edf", "--seconds", "ten"),
    ("synth", "x.edf", "--seed", "-1"),
    ("synth", "x.edf", "--leads", "0"),
    ("synth", "x.edf", "--af", "5"),
    ("synth", "x.txt", "--intervals", "5", "--seconds", "5"),
    ("hrv", "x.edf", "--from", "9", "--until", "3"),
    ("hrv", "x.edf", "--baselines", "30/0/50"),
    ("hrv", "x.edf", "--window", "10"),
    ("pressure", "x.edf", "--cuff", "120/80"),
    ("pressure", "x.edf", "--cuff", "80/120@5"),
    ("pressure", "x.edf", "--method", "guess"),
    ("pressure", "x.edf", "--reference", "1"),
])
def test_wrong_calls(cli, tmp_path, arguments):
    assert cli(*arguments, status=2).stderr
    assert not list(tmp_path.iterdir())
