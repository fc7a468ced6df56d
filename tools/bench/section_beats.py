"""Finding and classifying beats"""
from harness import Bench


def run(bench: Bench) -> None:
    bench.report_against_md5sum("md5sum of the day", bench.md5sum)
    day = bench.measure(bench.cli, "beats", bench.day)
    bench.report_against_md5sum("beats, a day", day)
    bench.report_against_md5sum("beats, a day, one thread", bench.measure(
        bench.cli, "beats", bench.day, env={"ISOLINE_THREADS": "1"}))
    for detector in ("pan-tompkins", "moving-average"):
        bench.report_against_md5sum(f"beats --detector {detector}, a day", bench.measure(
            bench.cli, "beats", bench.day, "--detector", detector))
    if not bench.large:
        return

    day_samples = bench.day.with_suffix(".dat").stat().st_size / 1.5
    for name, header, sample_bytes in (("ten days", bench.ten_days, 1.5),
                                       ("12 leads at 1 kHz", bench.twelve_lead_day, 2)):
        cost = bench.measure(bench.cli, "beats", header, repeat=2)
        samples = header.with_suffix(".dat").stat().st_size / sample_bytes
        bench.report(f"beats, {name}, time per sample",
                     cost.wall_s / samples / (day.wall_s / day_samples), "x the day's",
                     f"{cost.wall_s:.3f} s, {cost.peak_mib:.0f} MiB")
