#!/usr/bin/python3
"""Score the atrial fibrillation of `isoline-cli episodes` against a database's rhythm labels.

Counts time, pooled over the records, with flutter left out.
"""
import argparse
import csv
import subprocess
from pathlib import Path

import numpy as np

from reference import DS1, DS2, FIBRILLATION, FLUTTER, OTHER, Floats, read_marks

STEP_S = 0.5


def count_seconds(cli: Path, header: Path, annotator: str | None) -> Floats:
    """Rows are the true rhythms; columns say whether fibrillation was called."""
    given = ["--annotator", annotator] if annotator else []
    output = subprocess.run([str(cli), "episodes", str(header), *given], stdout=subprocess.PIPE,
                            text=True, check=True).stdout
    times_s = np.arange(0, read_marks(header, annotator or "atr").times_s[-1], STEP_S)
    called = np.zeros(len(times_s), int)
    for row in csv.DictReader(output.splitlines()):
        if row["kind"] == "af":
            first, end = np.searchsorted(times_s, [float(row["start_s"]), float(row["end_s"])])
            called[first:end] = 1
    table = np.zeros((FLUTTER + 1, 2))
    np.add.at(table, (read_marks(header, "atr").rhythm_at(times_s), called), STEP_S)
    return table


def percent(part: float, rest: float) -> str:
    return f"{100 * part / (part + rest):.2f}" if part + rest else "-"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--annotator", help="take the beats of this annotation file")
    parser.add_argument("--records", choices=["ds1", "ds2"])
    parser.add_argument("--each", action="store_true", help="list the records with errors")
    parser.add_argument("--cli", type=Path, default=Path("build/src/cli/isoline-cli"))
    options = parser.parse_args()

    total = np.zeros((FLUTTER + 1, 2))
    for header in sorted(options.folder.glob("*.hea")):
        if options.records and header.stem not in {"ds1": DS1, "ds2": DS2}[options.records]:
            continue
        table = count_seconds(options.cli, header, options.annotator)
        total += table
        if options.each and table[FIBRILLATION, 0] + table[OTHER, 1]:
            print(f"{header.stem}: {table[FIBRILLATION, 0]} s missed, {table[OTHER, 1]} s false")

    (clear, false), (missed, found) = total[OTHER], total[FIBRILLATION]
    print(f"Se {percent(found, missed)}, Sp {percent(clear, false)}, PPV {percent(found, false)}")


if __name__ == "__main__":
    main()
