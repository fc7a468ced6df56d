"""Marking waves and measuring a strip"""
from harness import Bench


def run(bench: Bench) -> None:
    strip = bench.corpus / "ludb/1.hea"
    beats = bench.measure(bench.cli, "beats", strip)
    measure = bench.measure(bench.cli, "measure", strip)
    bench.report("measure, 10 s of 12 leads", measure.cpu_s / beats.cpu_s, "x beats",
                 f"{1000 * (measure.cpu_s - beats.cpu_s):.0f} ms CPU more")

    half_hour = bench.measure(bench.cli, "waves", bench.corpus / "mitdb/101.hea", repeat=1)
    day = bench.measure(bench.cli, "waves", bench.day, repeat=1)
    bench.report_against_md5sum("waves, a day", day)
    bench.report("waves, a day, peak memory", day.peak_mib / half_hour.peak_mib, "x 30 minutes'")
