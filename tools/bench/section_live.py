"""Live streams"""
import os
import subprocess
import textwrap
from array import array
from pathlib import Path

from harness import TWELVE_LEADS, Bench

RATE_HZ = 1000
STRIP_S = 5  # LUDB's 5,000 frames, played at 1 kHz
SPEED = "200"


def make_source(bench: Bench, seconds: int) -> Path:
    header = bench.scratch / f"sent{seconds}.hea"
    data = header.with_suffix(".dat")
    data.write_bytes((bench.corpus / "ludb/1.dat").read_bytes() * (seconds // STRIP_S))
    header.write_text(f"{header.stem} 12 {RATE_HZ} {seconds * RATE_HZ}\n" + "".join(
        f"{data.name} 16 1000/mV 16 0 0 0 0 {lead}\n" for lead in TWELVE_LEADS))
    return header


def stream(bench: Bench, seconds: int) -> None:
    source = make_source(bench, seconds)
    captured = bench.scratch / f"got{seconds}.isostream"
    with subprocess.Popen([bench.cli, "replay", source, "--port", "0", "--speed", SPEED],
                          stderr=subprocess.PIPE, text=True) as sender:
        assert sender.stderr is not None
        address = next(line for line in sender.stderr if "receiver" in line).split()[-1]
        cost = bench.measure(bench.cli, "capture", address, "-o", captured, repeat=1)
    copy = captured.with_suffix(".hea")
    subprocess.run([bench.cli, "convert", captured, copy], check=True, capture_output=True)
    sent, got = (array("h", path.with_suffix(".dat").read_bytes()) for path in (source, copy))
    if sent != got:
        raise OSError("the capture did not give the sent samples back")
    bench.report(f"capture, {seconds} s of 12 leads at 1 kHz, sent at {SPEED}x",
                 seconds / cost.wall_s, "x real time",
                 f"{cost.peak_mib:.0f} MiB, every sample exact")


def run(bench: Bench) -> None:
    stream(bench, 300)
    stream(bench, 1800)
    accuracy = subprocess.check_output([bench.build / "tools/bench/live/bench-live"], text=True,
                                       env=os.environ | {"ISOLINE_CORPUS": str(bench.corpus)})
    print(textwrap.indent(accuracy, "  "), end="")
