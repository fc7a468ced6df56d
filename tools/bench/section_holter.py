"""Holter review: episodes, the Holter view and the SCP series"""
from pathlib import Path

import numpy as np

from harness import Bench
from screen import Screen, Window, open_window, report_keys, start_screen

DAY_ZERO = 1024


def count_samples(header: Path) -> int:
    _, leads, _, frames = header.read_text().split()[:4]
    return int(leads) * int(frames)


def list_large(bench: Bench) -> dict[str, Path]:
    if not bench.large:
        return {}
    return {"ten days": bench.ten_days, "12 leads at 1 kHz": bench.twelve_lead_day}


def measure_episodes(bench: Bench) -> None:
    day = bench.measure(bench.cli, "episodes", bench.day)
    bench.report_against_md5sum("episodes, a day as WFDB", day)
    bench.report_against_md5sum("episodes, a day as EDF",
                                bench.measure(bench.cli, "episodes", bench.day_edf))
    for name, header in list_large(bench).items():
        cost = bench.measure(bench.cli, "episodes", header, repeat=min(bench.repeat, 2))
        growth = count_samples(header) / count_samples(bench.day)
        bench.report(f"episodes, {name}, time per sample", cost.wall_s / day.wall_s / growth,
                     "x the day's",
                     f"{cost.wall_s:.3f} s, {cost.cpu_s:.3f} s CPU, {cost.peak_mib:.0f} MiB")


def press(window: Window, *keys: str) -> None:
    for key in keys:
        window.key_ms(key)
        window.wait_until_idle(0.5)


def measure_view(bench: Bench, screen: Screen) -> None:
    with open_window(bench, screen) as window:
        window.wait_until_idle(1)
        empty_mib = window.peak_mib()

    for name, record in ({"a day": bench.day} | list_large(bench)).items():
        with open_window(bench, screen, record) as window:
            window.focus()
            press(window, "w", "alt+3", "alt+shift+h", "alt+shift+i", "alt+shift+l")
            report_keys(bench, window, f"next episode, {name}", ["alt+e"] * 9)
            report_keys(bench, window, f"accept an episode, {name}", ["alt+a"] * 5)
            press(window, "alt+shift+p")
            report_keys(bench, window, f"turn a page, {name}", ["Page_Down"] * 5)
            press(window, "alt+shift+t", "ctrl+space")
            report_keys(bench, window, f"relabel the largest template, {name}",
                        ["alt+shift+v", "ctrl+z", "alt+shift+v"])
            bench.report(f"memory after all of these, {name}", window.peak_mib() - empty_mib,
                         "MiB", "above the empty window")


def holds_the_day(header: Path, day: Path) -> bool:
    """Decodes both records here, so that a fault in Isoline's reader cannot hide."""
    lines = [line.split() for line in header.read_text().splitlines()[:3]]
    if lines[0][1:4] != day.read_text().split()[1:4] or any(
            line[1:3] != ["16", "200(0)/mV"] for line in lines[1:]):
        return False
    packed = np.fromfile(day.with_suffix(".dat"), np.uint8).reshape(-1, 3)
    samples = np.fromfile(header.with_suffix(".dat"), "<i2").reshape(-1, 2)
    for lead, (low, high) in enumerate(((packed[:, 0], packed[:, 1] & 15),
                                        (packed[:, 2], packed[:, 1] >> 4))):
        original = ((high.astype(np.int16) << 8 | low) ^ 2048) - 2048
        if not np.array_equal(samples[:, lead], original - DAY_ZERO):
            return False
    return True


def check_series(bench: Bench) -> None:
    folder = bench.scratch / "series"
    folder.mkdir()
    first, back = folder / "day.scp", folder / "back.hea"
    bench.report_against_md5sum("write the day as an SCP series",
                                bench.measure(bench.cli, "convert", bench.day, first, repeat=1))
    bench.report_against_md5sum("convert the series back to WFDB",
                                bench.measure(bench.cli, "convert", first, back, repeat=1))
    if not holds_the_day(back, bench.day):
        raise OSError("the SCP series did not give the day's samples back")
    sizes = [path.stat().st_size for path in folder.glob("*.scp")]
    bench.report("size of the series", sum(sizes) / bench.day.with_suffix(".dat").stat().st_size,
                 "x day.dat", f"{len(sizes)} files; every sample came back exact")


def run(bench: Bench) -> None:
    measure_episodes(bench)
    with start_screen(bench) as screen:
        measure_view(bench, screen)
    check_series(bench)
