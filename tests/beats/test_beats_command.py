"""`isoline-cli beats` on made-up and on real recordings, and the training tool's scores."""
import os
import re
import subprocess

import pytest

DETECTORS = ["multilead", "pan-tompkins", "moving-average"]


def labels(cli, path):
    return "".join(row["label"] for row in cli.rows("beats", path))


@pytest.fixture
def example(cli):
    cli("synth", "example.edf", "--seconds", 30)
    return "example.edf"


@pytest.fixture
def train(cli, corpus):
    def run(*arguments, status=0):
        done = subprocess.run([cli.path.parents[2] / "tools/train/isoline-train", *arguments],
                              capture_output=True, text=True,
                              env={**os.environ, "ISOLINE_CORPUS": str(corpus)})
        assert done.returncode == status, done.stderr
        return {name: (float(se), float(ppv)) for name, se, ppv
                in re.findall(r"^(\w+) +Se +([\d.]+) +PPV +([\d.]+)", done.stdout, re.M)}
    return run


def test_rows(cli, example):
    header, *rows = cli("beats", example).stdout.splitlines()
    assert header == "time_s,label"
    assert len(rows) > 20
    assert all(re.fullmatch(r"(0|[1-9]\d?)\.\d{4},N", row) for row in rows)


@pytest.mark.parametrize("options", [["--detector", name] for name in DETECTORS[1:]]
                         + [["--channel", 1]])
def test_choices_find_the_same_beats(cli, example, options):
    default = [float(row["time_s"]) for row in cli.rows("beats", example)]
    chosen = [float(row["time_s"]) for row in cli.rows("beats", example, *options)]
    assert chosen == pytest.approx(default, abs=0.04)


def test_unknown_detector(cli, example):
    assert "pan-tompkins" in cli("beats", example, "--detector", "best", status=2).stderr


def test_regular_bundle_branch_blocks_are_normal(cli, corpus):
    checked = 0
    for header in sorted((corpus / "ludb").glob("*.hea")):
        text = header.read_text("latin-1")
        if re.search(r"#Complete \w+ bundle", text) and not re.search("extrasys|pacing", text):
            assert "V" not in labels(cli, header), header
            checked += 1
    assert checked >= 3


@pytest.mark.parametrize("name, pattern", [
    ("34", "Q+"), ("93", "Q+"), ("104", "Q+"), ("106", "NVN+"), ("7", "N+SN+"), ("1", "N+")])
def test_resting_ecgs(cli, corpus, name, pattern):
    assert re.fullmatch(pattern, labels(cli, corpus / f"ludb/{name}.hea"))


def test_detection_in_noise(train):
    sensitivity, predictivity = train("evaluate", "nstdb")["detection"]
    assert sensitivity > 99.5 and predictivity > 99


def test_classes(train):
    scores = train("evaluate", "mitdb/119,mitdb/208,mitdb/209,svdb/809")
    assert min(scores["detection"]) > 99.8
    assert min(scores["V"]) > 97
    assert min(scores["S"]) > 80


def test_live(train):
    scores = train("evaluate", "mitdb/119", "--live")
    assert min(scores["detection"]) > 99.8
    assert min(scores["V"]) > 97


def test_training_tool_refuses_wrong_calls(train):
    train("classifier", status=2)
    train("evaluate", "no-such-folder", status=1)
