#!/usr/bin/python3
"""Fit the network that tells atrial fibrillation from RR intervals.

Learns from afdb, MIT-BIH DS1, svdb, nsr2db and sddb, and writes the weights as a C initialiser.
With --folds it writes nothing, and scores afdb with networks that did not see the record.
"""
import argparse
import subprocess
from dataclasses import dataclass
from pathlib import Path
from typing import Iterator

import numpy as np
from numpy.typing import NDArray

from mimics import MIMICS
from reference import DS1, FIBRILLATION, FLUTTER, OTHER, Floats, Ints, read_marks

SEED = 1
FEATURES = 24
HIDDEN = 16
STEPS = 12000
BATCH = 512
DECAY = 1e-4
# svdb and sddb have no rhythm labels. These may hold fibrillation; the rest count as free of it.
UNLABELLED = ("841", "865", "35")
# As in src/analysis/episodes/fibrillation.c.
MOST_LOG_ODDS = 4
SWITCH_COST = 20

Rows = NDArray[np.float32]


@dataclass
class Series:
    """The conducted intervals of a record, as they are or altered."""
    record: str
    altered: bool
    features: Rows
    rhythms: Ints
    lengths_s: Floats


def describe(program: Path, times_s: Floats, labels: Ints) -> tuple[Ints, Rows]:
    pairs = np.column_stack([times_s, labels]).tobytes()
    output = subprocess.run([program], input=pairs, stdout=subprocess.PIPE, check=True).stdout
    rows = np.frombuffer(output, np.float32).reshape(-1, 1 + FEATURES)
    return rows[:, 0].astype(np.int64), rows[:, 1:]


def list_records(corpus: Path) -> Iterator[tuple[Path, str]]:
    for name in DS1:
        yield corpus / "mitdb" / f"{name}.hea", "atr"
    for folder, annotator in ("afdb", "qrs"), ("svdb", "atr"), ("sddb", "atr"), ("nsr2db", "ecg"):
        for header in sorted((corpus / folder).glob("*.hea")):
            if header.stem not in UNLABELLED:
                yield header, annotator


def load(corpus: Path, program: Path) -> list[Series]:
    random = np.random.default_rng(SEED)
    found = []
    for header, annotator in list_records(corpus):
        times_s, labels = read_marks(header, annotator).beats()
        rhythms = read_marks(header, "atr" if annotator == "qrs" else annotator).rhythm_at(times_s)
        # A classifier misses some ventricular beats, and other hearts are slower or faster.
        half_known = np.where(random.random(len(labels)) < 0.5, labels, ord("N"))
        variants = [
            (times_s, labels),
            (times_s * random.uniform(1.1, 1.5), half_known),
            (times_s * random.uniform(0.8, 1), np.full_like(labels, ord("N"))),
        ]
        lengths_s = np.diff(times_s, prepend=0)
        for mimic in MIMICS:
            altered_s = np.where(rhythms == OTHER, mimic(lengths_s, random), lengths_s)
            variants.append((np.cumsum(altered_s), labels))
        for index, (times, classes) in enumerate(variants):
            beats, features = describe(program, times, classes)
            # Neighbours share most of their windows, so a few of the altered ones will do.
            kept = slice(None, None, 8 if index else 1)
            beats = beats[kept]
            found.append(Series(f"{header.parent.name}/{header.stem}", index > 0,
                                features[kept].copy(), rhythms[beats],
                                times[beats] - times[beats - 1]))
    return found


def draw_examples(series: list[Series], random: np.random.Generator) -> tuple[Rows, Rows]:
    """Equally many of both rhythms. Long records weigh more, but far less than their length."""
    examples = []
    for rhythm in OTHER, FIBRILLATION:
        pools = [(s.features, np.flatnonzero(s.rhythms == rhythm)) for s in series]
        weights = np.array([len(rows) ** 0.5 for _, rows in pools])
        counts = (200000 * weights / weights.sum()).astype(int)
        examples.append(np.concatenate([features[random.choice(rows, count)]
                                        for (features, rows), count in zip(pools, counts)]))
    truth = np.repeat([0, 1], [len(rows) for rows in examples]).astype(np.float32)
    return np.concatenate(examples), truth


def evaluate(weights: list[Floats], features: Rows) -> Floats:
    hidden = features @ weights[0] + weights[1]
    log_odds: Floats = hidden / (1 + abs(hidden)) @ weights[2] + weights[3]
    return log_odds


def fit(series: list[Series]) -> list[Floats]:
    """Adam on the cross-entropy. Gives input weights, biases, output weights and the offset."""
    random = np.random.default_rng(SEED)
    features, truth = draw_examples(series, random)
    mean, spread = features.mean(0), features.std(0)
    features = (features - mean) / spread
    weights = [random.normal(0, FEATURES ** -0.5, (FEATURES, HIDDEN)), np.zeros(HIDDEN),
               random.normal(0, HIDDEN ** -0.5, HIDDEN), np.zeros(1)]
    moments = [(np.zeros_like(w), np.zeros_like(w)) for w in weights]

    for step in range(1, STEPS + 1):
        rows = random.integers(len(truth), size=BATCH)
        hidden = features[rows] @ weights[0] + weights[1]
        damping = 1 / (1 + abs(hidden))
        log_odds = hidden * damping @ weights[2] + weights[3]
        error = (1 / (1 + np.exp(-log_odds)) - truth[rows]) / BATCH
        back = np.outer(error, weights[2]) * damping ** 2
        gradients = [features[rows].T @ back + DECAY * weights[0], back.sum(0),
                     error @ (hidden * damping) + DECAY * weights[2], error.sum(keepdims=True)]
        rate = 0.01 * (1 - step / STEPS) * (1 - 0.999 ** step) ** 0.5 / (1 - 0.9 ** step)
        for weight, gradient, (first, second) in zip(weights, gradients, moments):
            first += 0.1 * (gradient - first)
            second += 0.001 * (gradient ** 2 - second)
            weight -= rate * first / (np.sqrt(second) + 1e-8)

    return [weights[0] / spread[:, None], weights[1] - (mean / spread) @ weights[0], *weights[2:]]


def decide(log_odds: Floats) -> NDArray[np.bool_]:
    """The product's smoothing, without the evidence of P waves."""
    leads = []
    lead = -SWITCH_COST / 2
    for odds in np.clip(log_odds, -MOST_LOG_ODDS, MOST_LOG_ODDS).tolist():
        lead = max(-SWITCH_COST, min(SWITCH_COST, lead)) + odds
        leads.append(lead)
    decisions = [lead > SWITCH_COST / 2]
    for lead in reversed(leads):
        decisions.append(lead > 0 if abs(lead) > SWITCH_COST else decisions[-1])
    return np.array(decisions[:0:-1])


def cross_validate(series: list[Series], folds: int) -> None:
    records = list(dict.fromkeys(s.record for s in series))
    seconds: dict[str, Floats] = {}
    for fold in range(folds):
        held_out = records[fold::folds]
        weights = fit([s for s in series if s.record not in held_out])
        for s in series:
            if s.record in held_out and not s.altered:
                table = seconds.setdefault(s.record.split("/")[0], np.zeros((FLUTTER + 1, 2)))
                called = decide(evaluate(weights, s.features)).astype(int)
                np.add.at(table, (s.rhythms, called), s.lengths_s)

    for folder, table in seconds.items():
        line = f"{folder}: Sp {100 * table[OTHER, 0] / table[OTHER].sum():.2f}"
        if table[FIBRILLATION].any():
            line += f", Se {100 * table[FIBRILLATION, 1] / table[FIBRILLATION].sum():.2f}"
        print(line)


def format_weights(weights: list[Floats]) -> str:
    def row(values: Floats) -> str:
        return ", ".join(f"{value:.5e}F" for value in values)

    return ("/* Written by tools/fit-af/fit.py from PhysioNet data: see docs/methods/episodes.md."
            " */\n{\n" + "".join(f"{{{row(values)}}},\n" for values in weights[0]) + "},\n"
            f"{{{row(weights[1])}}},\n{{{row(weights[2])}}},\n{row(weights[3])},\n")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("--program", type=Path, default=Path("build/tools/fit-af/af-features"))
    parser.add_argument("--output", type=Path,
                        default=Path("src/analysis/episodes/af-intervals.inc"))
    parser.add_argument("--folds", type=int)
    options = parser.parse_args()

    series = load(options.corpus, options.program)
    if options.folds:
        cross_validate(series, options.folds)
    else:
        options.output.write_text(format_weights(fit(series)))


if __name__ == "__main__":
    main()
