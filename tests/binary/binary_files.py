"""Builds small WFDB, EDF and ISHNE files from the formats' definitions, apart from Isoline."""
import struct


def ramp(count, bits):
    """Valid samples that reach both ends of the width."""
    top = 2 ** (bits - 1) - 1
    return [top, -top, 0, -1] + [(i * 2654435761) % (2 * top) - top for i in range(count - 4)]


def pack(form, samples):
    """The bytes of a WFDB signal file."""
    if form == 212:
        pairs = zip(samples[::2], samples[1::2] + [0])
        data = b"".join(bytes([a & 255, a >> 8 & 15 | b >> 4 & 240, b & 255]) for a, b in pairs)
        return data[:(3 * len(samples) + 1) // 2]
    if form in (310, 311):
        triples = zip(*[iter([s & 1023 for s in samples] + [0, 0])] * 3)
        words = [a | b << 10 | c << 20 if form == 311
                 else a << 1 | (c & 31) << 11 | b << 17 | c >> 5 << 27 for a, b, c in triples]
        return struct.pack(f"<{len(words)}I", *words)
    if form in (80, 160):
        size = form // 80
        return b"".join((s + 2 ** (8 * size - 1)).to_bytes(size, "little") for s in samples)
    size, order = (2, "big") if form == 61 else (form // 8, "little")
    return b"".join(s.to_bytes(size, order, signed=True) for s in samples)


def interleave(*signals):
    return [sample for frame in zip(*signals) for sample in frame]


def wfdb(folder, header, name="r", **files):
    """Writes NAME.hea and, for each keyword, the file with that ending."""
    (folder / f"{name}.hea").write_text(header)
    for ending, data in files.items():
        (folder / f"{name}.{ending}").write_bytes(data)
    return f"{name}.hea"


def annotations(*items):
    """A WFDB annotation file from (interval, code) or (interval, code, text)."""
    data = b""
    for interval, code, *text in items:
        if not 0 <= interval <= 1023:
            data += struct.pack("<HhH", 59 << 10, interval >> 16, interval & 65535)
            interval = 0
        data += struct.pack("<H", code << 10 | interval)
        for raw in map(str.encode, text):
            data += struct.pack("<H", 63 << 10 | len(raw)) + raw + b"\0" * (len(raw) % 2)
    return data + b"\0\0"


def signal(label, samples, unit="mV", physical=("-32.768", "32.767"), digital=(-32768, 32767)):
    return [label, "", unit, *physical, *digital, "", samples, ""]


def annotation_signal(samples):
    return signal("EDF Annotations", samples, "", (-1, 1))


def edf(path, signals, records, *, patient="X X X X", recording="Startdate 02-MAR-2020 X X X",
        date="02.03.20", time="10.20.30", kind="EDF+C", count=None, seconds=1, width=2):
    """Each record is a list with, for each signal, its samples or its annotation bytes."""
    def field(value, size):
        return str(value).encode("latin-1").ljust(size)

    data = b"0       " if width == 2 else b"\xffBIOSEMI"
    head = [patient, recording, date, time, 256 * (len(signals) + 1), kind,
            len(records) if count is None else count, seconds, len(signals)]
    data += b"".join(map(field, head, [80, 80, 8, 8, 8, 44, 8, 8, 4]))
    for index, size in enumerate([16, 80, 8, 8, 8, 8, 8, 80, 8, 32]):
        data += b"".join(field(each[index], size) for each in signals)
    for record in records:
        for each, part in zip(signals, record):
            if isinstance(part, bytes):
                assert len(part) <= each[8] * width
                data += part.ljust(each[8] * width, b"\0")
            else:
                data += pack(8 * width, part)
    path.write_bytes(data)
    return path


def stamp(seconds):
    """The list that gives a data record's time."""
    return f"+{seconds}\x14\x14\0".encode()


def ishne_header(magic, frames, leads=((5, 5000), (0, 2500)), rate=200, comment=b""):
    data = bytearray(522)
    data[:8] = magic
    struct.pack_into("<4I", data, 10, len(comment), frames, 522, 522 + len(comment))
    struct.pack_into("<40s40s20s", data, 28, b"Jane", b"M\xfcller", b"H-77")
    struct.pack_into("<15h", data, 128, 2, 1, 4, 5, 1960, 2, 3, 2020, -9, -9, -9, 8, 9, 10,
                     len(leads))
    for index, (code, resolution_nv) in enumerate(leads):
        struct.pack_into("<h", data, 158 + 2 * index, code)
        struct.pack_into("<h", data, 206 + 2 * index, resolution_nv)
    struct.pack_into("<h", data, 272, rate)
    return bytes(data) + comment


def warned(info, part):
    return any(part in warning for warning in info["warnings"])


def stored(info):
    return [channel for channel in info["channels"] if not channel["derived"]]
