"""Beats and rhythm labels of PhysioNet records."""
import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]

DS1 = ("101 106 108 109 112 114 115 116 118 119 122 124 201 203 205 207 208 209 215 220 223 230"
       .split())
DS2 = ("100 103 105 111 113 117 121 123 200 202 210 212 213 214 219 221 222 228 231 232 233 234"
       .split())

OTHER, FIBRILLATION, FLUTTER = 0, 1, 2
RHYTHM_CODE, SKIP_CODE, TEXT_CODE = 28, 59, 63
# The features tell only ventricular beats from the rest.
CONDUCTED_CODES = (1, 2, 3, 4, 7, 8, 9, 11, 12, 13, 25, 34, 35, 38)
VENTRICULAR_CODES = (5, 6, 10, 41)


@dataclass
class Marks:
    times_s: Floats
    codes: Ints
    texts: dict[int, str]

    def beats(self) -> tuple[Floats, Ints]:
        """Times, and the character codes of N or V."""
        kept = np.isin(self.codes, CONDUCTED_CODES + VENTRICULAR_CODES)
        ventricular = np.isin(self.codes[kept], VENTRICULAR_CODES)
        return self.times_s[kept], np.where(ventricular, ord("V"), ord("N"))

    def rhythm_at(self, times_s: Floats) -> Ints:
        changes = np.flatnonzero(self.codes == RHYTHM_CODE)
        names = {"(AFIB": FIBRILLATION, "(AFL": FLUTTER}
        rhythms = [OTHER] + [names.get(self.texts.get(i, ""), OTHER) for i in changes]
        return np.array(rhythms)[np.searchsorted(self.times_s[changes], times_s, "right")]


def read_marks(header: Path, annotator: str) -> Marks:
    """Reads an annotation file in WFDB's MIT format."""
    lines = [line for line in header.read_text("latin-1").splitlines() if line[:1] not in "#"]
    rate_hz = float(re.split("[/(]", lines[0].split()[2])[0])
    data = header.with_suffix("." + annotator).read_bytes()
    samples: list[int] = []
    codes: list[int] = []
    texts: dict[int, str] = {}
    sample = at = 0
    while word := int.from_bytes(data[at:at + 2], "little"):
        code, value = divmod(word, 1024)
        at += 2
        if code == SKIP_CODE:
            sample += int.from_bytes(data[at + 2:at + 4] + data[at:at + 2], "little", signed=True)
            at += 4
        elif code == TEXT_CODE:
            texts[len(codes) - 1] = data[at:at + value].decode("latin-1").rstrip("\0")
            at += value + value % 2
        elif code < SKIP_CODE:
            sample += value
            samples.append(sample)
            codes.append(code)
    return Marks(np.array(samples) / rate_hz, np.array(codes), texts)
