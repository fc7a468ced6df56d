"""Irregular rhythms that are not fibrillation, made from the intervals of a real sinus rhythm.

The databases hold few hours of them. Each function gives as many intervals as it takes.
"""
import numpy as np

from reference import Floats

# The severity is drawn anew after this many beats.
STRETCH = 200


def per_stretch(count: int, low: float, high: float, random: np.random.Generator) -> Floats:
    return random.uniform(low, high, count // STRETCH + 1).repeat(STRETCH)[:count]


def premature_beats(lengths_s: Floats, random: np.random.Generator) -> Floats:
    """Up to three in ten come early, with a pause after."""
    count = len(lengths_s)
    early = random.random(count) < per_stretch(count, 0.03, 0.3, random)
    share = per_stretch(count, 0.15, 0.4, random) + random.normal(0, 0.04, count)
    gain_s = early * lengths_s * share
    altered: Floats = lengths_s - gain_s + np.roll(gain_s, 1) * per_stretch(count, 0.2, 1, random)
    return altered


def atrial_salvos(lengths_s: Floats, random: np.random.Generator) -> Floats:
    """Short runs at a rate of their own, each followed by a pause of any length."""
    count = len(lengths_s)
    rate_share = per_stretch(count, 0.4, 0.75, random)
    longest_pause = per_stretch(count, 1.2, 2, random)
    altered = lengths_s * per_stretch(count, 1, 1.8, random)
    at = 0
    while at + 12 < count:
        end = at + int(random.integers(2, 10))
        altered[at:end] *= rate_share[at] * random.normal(1, 0.04, end - at)
        altered[end] *= random.uniform(1, longest_pause[at])
        at = end + int(random.integers(1, 12))
    return altered


def dropped_beats(lengths_s: Floats, random: np.random.Generator) -> Floats:
    """Second-degree block, blocked premature beats, or beats that a detector missed."""
    count = len(lengths_s)
    dropped = random.random(count) < per_stretch(count, 0.05, 0.4, random)
    factor = per_stretch(count, 1.5, 2, random) + random.normal(0, 0.05, count)
    return np.where(dropped, lengths_s * factor, lengths_s)


def sinus_arrhythmia(lengths_s: Floats, random: np.random.Generator) -> Floats:
    """The deep sway with breathing of a young heart."""
    count = len(lengths_s)
    breaths = random.normal(1, 0.15, count) / per_stretch(count, 3.5, 9, random)
    phase = 2 * np.pi * np.cumsum(breaths)
    altered: Floats = lengths_s * (1.1 + per_stretch(count, 0.05, 0.22, random) * np.sin(phase))
    return altered


MIMICS = (premature_beats, atrial_salvos, dropped_beats, sinus_arrhythmia)
