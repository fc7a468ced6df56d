"""Public recordings, written and read again."""
import pytest
from binary_files import stored


def facts(info):
    channels = [(each["unit"], pytest.approx(each["rate_hz"]), each["samples"], each["calibrated"])
                for each in stored(info)]
    return info["patient"], info["gaps"], channels


@pytest.mark.parametrize("name, ending", [
    ("edf/biorecorder-ekg.bdf", "bdf"), ("edf/faros180.edf", "edf"),
    ("edf/uneven-rates.edf", "edf"), ("edf/contec-ecg90a.edf", "hea"),
    ("edf/generator-plusd-gaps.edf", "edf"), ("edf/two-annotation-signals.edf", "edf"),
    ("edf/generator-mixed-rates-2s.bdf", "bdf"), ("wfdb/mixedsignals.hea", "hea"),
    ("wfdb/041s/041s.hea", "hea"), ("wfdb/binformats.hea", "hea"), ("wfdb/041s/041s.hea", "edf"),
    ("ludb/1.hea", "edf"), ("wav/ecg-2500hz.wav", "flac"),
])
def test_round_trip_is_exact(cli, corpus, name, ending):
    out = f"o.{ending}"
    cli("convert", corpus / name, out, "--results", "never")
    info = cli.json("info", corpus / name)
    assert facts(cli.json("info", out)) == facts(info)
    for index in {0, len(stored(info)) - 1}:
        assert cli.values(out, index) == pytest.approx(cli.values(corpus / name, index), abs=1e-9)
