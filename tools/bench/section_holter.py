"""Holter review: episodes, the window and the SCP series"""
import shutil
import subprocess
import time
from pathlib import Path

from harness import Bench
from screen import Screen, open_screen, open_window

# The whole record in the tracing, then every part of the Holter view.
TOUR = ("w", "alt+3", "alt+shift+p", "alt+shift+i", "alt+shift+h", "alt+shift+t")


def count_samples(header: Path) -> int:
    _, leads, _, frames = header.read_text().split()[:4]
    return int(leads) * int(frames)


def list_large(bench: Bench) -> list[tuple[str, Path]]:
    if not bench.large:
        return []
    return [("ten days", bench.ten_days), ("12 leads at 1 kHz", bench.twelve_lead_day)]


def run_episodes(bench: Bench) -> None:
    day = bench.measure(bench.cli, "episodes", bench.day)
    bench.report_against_md5sum("episodes, a day as WFDB", day)
    bench.report_against_md5sum("episodes, a day as EDF",
                                bench.measure(bench.cli, "episodes", bench.day_edf))
    for name, header in list_large(bench):
        cost = bench.measure(bench.cli, "episodes", header, repeat=2)
        growth = count_samples(header) / count_samples(bench.day)
        bench.report(f"episodes, {name}, time per sample", cost.wall_s / day.wall_s / growth,
                     "x the day's", f"{cost.wall_s:.3f} s, {cost.peak_mib:.0f} MiB")


def time_first_tracing(bench: Bench, screen: Screen, path: Path) -> float:
    start = time.perf_counter()
    with open_window(screen, bench.build / "src/app/isoline", bench.scratch / "home", path):
        screen.wait_for_paper(True)
        return time.perf_counter() - start


def run_first_tracing(bench: Bench, screen: Screen, records: list[tuple[str, Path]]) -> None:
    # The same leads as the day's, so that only the length differs.
    short = bench.scratch / "ten-seconds.hea"
    subprocess.run([bench.cli, "convert", bench.day, short, "--to", "10"], check=True,
                   capture_output=True)
    # In turns, so that a busy moment falls on all alike.
    paths = [short, *(path for _, path in records)]
    rounds = [[time_first_tracing(bench, screen, path) for path in paths]
              for _ in range(bench.repeat)]
    short_s, *others_s = map(min, zip(*rounds))
    for (name, _), seconds in zip(records, others_s):
        bench.report(f"first tracing, {name}", seconds / short_s, "x 10 s", f"{seconds:.3f} s")


def run_review(bench: Bench, screen: Screen, records: list[tuple[str, Path]]) -> None:
    program, home = bench.build / "src/app/isoline", bench.scratch / "home"
    with open_window(screen, program, home) as window:
        window.wait_until_idle()
        empty_mib = window.peak_mib

    for name, path in records:
        shutil.rmtree(home, ignore_errors=True)
        with open_window(screen, program, home, path) as window:
            screen.wait_for_paper(True)
            window.wait_until_idle()
            for key in TOUR:
                window.press(key)
            screen.wait_for_paper(True)
            window.press("Home")
            edit_s = window.press("alt+shift+v")
            bench.report(f"window, {name}", window.peak_mib - empty_mib, "MiB over empty",
                         f" {edit_s:.2f} s CPU to relabel the largest template")


def run(bench: Bench) -> None:
    run_episodes(bench)
    records = [("a day as WFDB", bench.day), ("a day as EDF", bench.day_edf), *list_large(bench)]
    with open_screen() as screen:
        run_first_tracing(bench, screen, records)
        run_review(bench, screen, records)
