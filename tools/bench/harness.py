"""What every section of the benchmark gets: records, a stopwatch and a way to print."""
import os
import shutil
import subprocess
import tempfile
import time
from array import array
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

DAY_RATE_HZ = 360
FRAME_BYTES_212 = 3
SECONDS_PER_DAY = 86400
TWELVE_LEADS = "I II III aVR aVL aVF V1 V2 V3 V4 V5 V6".split()


@dataclass(frozen=True)
class Cost:
    wall_s: float
    cpu_s: float
    peak_mib: float


def run_once(command: list[str], env: dict[str, str]) -> Cost:
    # A direct child would inherit this process's peak memory, so GNU time stands between.
    with tempfile.NamedTemporaryFile("r") as peak_kib:
        start = time.perf_counter()
        with subprocess.Popen(["time", "-q", "-f", "%M", "-o", peak_kib.name, *command],
                              stdout=subprocess.DEVNULL, env=os.environ | env) as process:
            _, status, usage = os.wait4(process.pid, 0)
            process.returncode = os.waitstatus_to_exitcode(status)
        wall_s = time.perf_counter() - start
        peak_mib = int(peak_kib.read()) / 1024
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, command)
    return Cost(wall_s, usage.ru_utime + usage.ru_stime, peak_mib)


@dataclass
class Bench:
    """Records are made when first asked for, in `scratch`, which goes when the run ends."""

    build: Path
    corpus: Path
    scratch: Path
    repeat: int
    large: bool  # whether sections should use ten_days and twelve_lead_day

    @property
    def cli(self) -> Path:
        return self.build / "src/cli/isoline-cli"

    def measure(self, *command: str | Path, env: dict[str, str] | None = None,
                repeat: int | None = None) -> Cost:
        """The fastest run of a whole process, whose output is dropped."""
        costs = [run_once([str(word) for word in command], env or {})
                 for _ in range(repeat or self.repeat)]
        return min(costs, key=lambda cost: cost.wall_s)

    def report(self, name: str, value: float, unit: str, note: str = "") -> None:
        print(f"  {name:<52}{value:10.2f} {unit:<14}{note}".rstrip(), flush=True)

    def report_against_md5sum(self, name: str, cost: Cost) -> None:
        self.report(name, cost.wall_s / self.md5sum.wall_s, "x md5sum",
                    f"{cost.wall_s:.3f} s, {cost.cpu_s / self.md5sum.cpu_s:.2f} x its CPU time, "
                    f"{cost.peak_mib:.0f} MiB")

    @cached_property
    def md5sum(self) -> Cost:
        """The yardstick: reading and hashing the day's samples."""
        return self.measure("md5sum", self.day.with_suffix(".dat"))

    @cached_property
    def day(self) -> Path:
        """The header of all 48 MIT-BIH records end to end: 24 hours, two leads, 360 Hz."""
        parts = sorted((self.corpus / "mitdb").glob("*.dat"))
        if not parts:
            raise FileNotFoundError(f"{self.corpus / 'mitdb'} holds no records")
        return self._join("day", parts)

    @cached_property
    def ten_days(self) -> Path:
        return self._join("ten-days", [self.day.with_suffix(".dat")] * 10)

    @cached_property
    def day_edf(self) -> Path:
        path = self.scratch / "day.edf"
        subprocess.run([self.cli, "convert", self.day, path], check=True, capture_output=True)
        return path

    @cached_property
    def twelve_lead_day(self) -> Path:
        """The header of 24 hours of 12 leads at 1 kHz: LUDB's first record, doubled in rate."""
        source = array("h", (self.corpus / "ludb/1.dat").read_bytes())
        leads = len(TWELVE_LEADS)
        strip = array("h")
        for at in range(0, len(source), leads):
            frame = source[at:at + leads]
            following = source[at + leads:at + 2 * leads] or frame
            strip.extend(frame)
            strip.extend((a + b) // 2 for a, b in zip(frame, following))
        frames = SECONDS_PER_DAY * 1000
        with open(self.scratch / "twelve.dat", "wb") as out:
            for _ in range(frames * leads // len(strip)):
                strip.tofile(out)
        header = self.scratch / "twelve.hea"
        header.write_text(f"twelve {leads} 1000 {frames}\n" + "".join(
            f"twelve.dat 16 1000/mV 16 0 0 0 0 {lead}\n" for lead in TWELVE_LEADS))
        return header

    def _join(self, name: str, parts: list[Path]) -> Path:
        data = self.scratch / f"{name}.dat"
        with open(data, "wb") as out:
            for part in parts:
                with open(part, "rb") as source:
                    shutil.copyfileobj(source, out)
        frames = data.stat().st_size // FRAME_BYTES_212
        header = data.with_suffix(".hea")
        header.write_text(f"{name} 2 {DAY_RATE_HZ} {frames}\n"
                          + 2 * f"{data.name} 212 200 11 1024\n")
        return header
