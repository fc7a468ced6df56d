"""The window at 1920x1080 on the software renderer"""
import subprocess
from pathlib import Path

from harness import Bench
from screen import Screen, open_window, report_keys, start_screen


def measure_redraws(bench: Bench, screen: Screen, resting: Path) -> None:
    # Inverting a lead reads every lead anew and draws the whole page.
    keys = ["i"] * 4 * bench.repeat
    with open_window(bench, screen, resting) as window:
        window.focus()
        report_keys(bench, window, "redraw, 3x4 and a rhythm strip", keys)
        window.key_ms("4")
        report_keys(bench, window, "redraw, 12x1", keys)
        for key in ("shift+b", "shift+F2", "shift+F7"):
            window.key_ms(key)
        report_keys(bench, window, "redraw, 12x1 with three filters", keys)


def first_tracing_s(bench: Bench, screen: Screen, *records: Path) -> list[float]:
    """The fastest start on each. They take turns, so that a busy moment slows them alike."""
    def once(record: Path) -> float:
        with open_window(bench, screen, record) as window:
            return window.wait_for_paper()
    rounds = [[once(record) for record in records] for _ in range(bench.repeat)]
    return [min(times) for times in zip(*rounds)]


def measure_long_records(bench: Bench, screen: Screen, resting: Path) -> None:
    with open_window(bench, screen) as window:
        window.wait_until_idle(1)
        empty_mib = window.peak_mib()
    records = {"a day as WFDB": bench.day, "a day as EDF": bench.day_edf}
    if bench.large:
        records |= {"ten days": bench.ten_days, "12 leads at 1 kHz": bench.twelve_lead_day}

    for name, record in records.items():
        resting_s, first_s = first_tracing_s(bench, screen, resting, record)
        bench.report(f"first tracing, {name}", first_s / resting_s, "x a 10 s file",
                     f"{first_s:.2f} s against {resting_s:.2f} s")
        with open_window(bench, screen, record) as window:
            window.focus()
            report_keys(bench, window, f"each zoom out to the whole, {name}", ["minus"] * 13)
            for key in ("ctrl+5", "alt+3"):
                window.key_ms(key)
            window.wait_until_idle(1)
            bench.report(f"memory above the empty window, {name}", window.peak_mib() - empty_mib,
                         "MiB", f"empty {empty_mib:.0f} MiB")


def run(bench: Bench) -> None:
    resting = bench.scratch / "resting.hea"
    subprocess.run([bench.cli, "synth", resting], check=True, capture_output=True)
    with start_screen(bench) as screen:
        measure_redraws(bench, screen, resting)
        measure_long_records(bench, screen, resting)
