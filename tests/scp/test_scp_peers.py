"""BioSig and PixelMed read what Isoline exports."""
import json
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest

import scp_bytes as scp

PIXELMED = Path("/usr/share/java/pixelmed.jar")
LEADS = ["I", "II", "V1", "V2", "V3", "V4", "V5", "V6"]


def export(cli, name, results):
    """An export of a synthetic ECG in steps of 5 uV, and its voltages in uV."""
    cli("synth", "synthetic.scp", "--seconds", 10)
    samples = np.round(200 * np.array([cli.values("synthetic.scp", lead) for lead in range(8)]))
    header = scp.write_wfdb(cli.folder, "in", samples.T.astype(int), 360, LEADS)
    cli("convert", header, "plain.scp", "--results", results)
    cli("edit", "plain.scp", "--set", f"last_name={name}", "--set", "weight_kg=72.4",
        "-o", "out.scp")
    assert (7 in scp.split(cli.folder / "out.scp")) == (results == "always")
    return cli.folder / "out.scp", 5 * samples


def run(*arguments):
    return subprocess.run(arguments, check=True, capture_output=True, timeout=120).stdout.decode()


def read_with_biosig(path):
    if not shutil.which("save2gdf"):
        pytest.skip("BioSig is not installed")
    run("save2gdf", "-CSV", path, path.with_suffix(".csv"))
    text = run("save2gdf", "--anon=no", "-JSON", path)
    header = json.loads(text[text.index("{"):], strict=False)
    to_uv = {"V": 1e6, "mV": 1e3, "uV": 1, "nV": 1e-3}[header["CHANNEL"][0]["PhysicalUnit"]]
    return header, to_uv * np.loadtxt(path.with_suffix(".csv"), delimiter=",", skiprows=1).T


@pytest.mark.parametrize("name, results", [("Müller", "never"), ("Παπαδόπουλος", "always")])
def test_biosig(cli, name, results):
    path, expected_uv = export(cli, name, results)
    header, found_uv = read_with_biosig(path)
    assert header["Patient"]["Lastname"] == name
    assert np.abs(found_uv[:8] - expected_uv).max() < 0.01


def test_biosig_reads_an_anonymised_series(cli):
    samples = scp.wander(600000, 2)
    cli("anonymize", scp.write_wfdb(cli.folder, "in", samples, 360, ["MLII", "V5"]),
        "-o", "out.scp")
    found_uv = read_with_biosig(cli.folder / "out.part0002.scp")[1]
    assert np.abs(found_uv - 5 * samples[32760:65520].T).max() < 0.01


def test_pixelmed(cli):
    if not PIXELMED.exists() or not shutil.which("javac"):
        pytest.skip("PixelMed or a Java compiler is not installed")
    path, expected_uv = export(cli, "Example", "always")
    lines = run("java", "-XX:TieredStopAtLevel=1", "-cp", PIXELMED,
                Path(__file__).with_name("PrintWithPixelMed.java"), path).splitlines()
    assert lines[-9] == "Example"
    assert np.array_equal([json.loads(line) for line in lines[-8:]], expected_uv)
