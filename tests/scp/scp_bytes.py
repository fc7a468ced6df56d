"""Builds and takes apart SCP-ECG files without any of the product's code."""
import binascii
import struct

import numpy as np


def with_crc(data):
    return struct.pack("<H", binascii.crc_hqx(data, 0xFFFF)) + data


def section(number, data, version=20):
    data += b"\0" * (len(data) % 2)
    mark = b"SCPECG" if number == 0 else bytes(6)
    return with_crc(struct.pack("<HIBB", number, 16 + len(data), version, version) + mark + data)


def record(contents, version=20):
    """A file from {section number: data}."""
    numbers = sorted({*range(12), *contents})
    built = {number: section(number, data, version) for number, data in contents.items()}
    sizes = {0: 16 + 10 * len(numbers), **{number: len(data) for number, data in built.items()}}
    pointers, position = b"", 7
    for number in numbers:
        size = sizes.get(number, 0)
        pointers += struct.pack("<HII", number, size, position if size else 0)
        position += size
    body = section(0, pointers, version) + b"".join(built[number] for number in sorted(built))
    return with_crc(struct.pack("<I", 6 + len(body)) + body)


def patient(*extra, charset=0):
    """Section 1 with the required tags and the (number, value) pairs given."""
    device = bytes(7) + b"\xffCART\0\0" + bytes([20, 0xA0, charset, 0xC0, 1]) + bytes(16)
    fields = [(2, b"ID-4711\0"), (14, device + b"\x01\0SN-998877\0\0\0Maker\0"),
              (25, struct.pack("<HBB", 2021, 4, 3)), (26, bytes([10, 20, 30])), *extra, (255, b"")]
    return b"".join(struct.pack("<BH", number, len(value)) + value for number, value in fields)


def leads(ranges, flags=0):
    """Section 3 from (first, last, lead number) triples."""
    return bytes([len(ranges), flags]) + b"".join(struct.pack("<IIB", *each) for each in ranges)


def streams(coded, nanovolts=1000, interval_us=2000, differences=0, bimodal=0):
    """Section 5 or 6 from each lead's bytes."""
    head = struct.pack(f"<HHBB{len(coded)}H", nanovolts, interval_us, differences, bimodal,
                       *map(len, coded))
    return head + b"".join(coded)


def raw(*values):
    return struct.pack(f"<{len(values)}h", *values)


def statements(*bodies, status=0):
    head = struct.pack("<BHBBBBBB", status, 2021, 4, 3, 11, 22, 33, len(bodies))
    return head + b"".join(struct.pack("<BH", number, len(body)) + body
                           for number, body in enumerate(bodies, 1))


def plain(*tags, charset=0):
    """The sections of a small valid file."""
    return {1: patient(*tags, charset=charset), 3: leads([(1, 4, 2)]),
            6: streams([raw(0, 1000, -500, 250)])}


def split(path):
    """{section number: bytes with header}, without section 0."""
    data = path.read_bytes()
    pointers = data[22:6 + struct.unpack_from("<I", data, 10)[0]]
    return {number: data[position - 1:position - 1 + size]
            for number, size, position in struct.iter_unpack("<HII", pointers) if number and size}


def tags(path):
    data, found = split(path)[1][16:], []
    while len(data) >= 3 and data[0] != 255:
        size = struct.unpack_from("<H", data, 1)[0]
        found.append((data[0], data[3:3 + size]))
        data = data[3 + size:]
    return found


def read_tables(data):
    """Each custom table as {prefix as text: (extra bits, yields a sample, value)}."""
    tables, position = [], 2
    for _ in range(struct.unpack_from("<H", data)[0]):
        count = struct.unpack_from("<H", data, position)[0]
        entries = struct.iter_unpack("<BBBhI", data[position + 2:position + 2 + 9 * count])
        tables.append({f"{prefix:032b}"[::-1][:bits]: (total - bits, yields, value)
                       for bits, total, yields, value, prefix in entries})
        position += 2 + 9 * count
    return tables


def decode_custom(tables, data, count):
    bits, values, table, start = "".join(f"{byte:08b}" for byte in data), [], tables[0], 0
    while len(values) < count:
        end = next(end for end in range(start + 1, start + 33) if bits[start:end] in table)
        extra, yields, value = table[bits[start:end]]
        if extra:
            value = int(bits[end:end + extra], 2) - (int(bits[end]) << extra)
        if yields:
            values.append(value)
        else:
            table = tables[value - 1]
        start = end + extra
    return np.array(values)


def write_wfdb(folder, name, samples, rate_hz, names, gain=200):
    """A WFDB record from frames of 16-bit samples."""
    samples = np.asarray(samples).reshape(-1, len(names))
    samples.astype("<i2").tofile(folder / f"{name}.dat")
    lines = [f"{name} {len(names)} {rate_hz} {len(samples)} 08:00:00 02/03/2020"]
    lines += [f"{name}.dat 16 {gain}/mV 16 0 {lead[0]} {lead.sum() % 65536} 0 {label}"
              for label, lead in zip(names, samples.T)]
    (folder / f"{name}.hea").write_text("\n".join(lines) + "\n")
    return folder / f"{name}.hea"


def wander(frames, lead_count, seed=0):
    """Noise whose size changes in bursts, as an ECG's differences do."""
    random = np.random.default_rng(seed)
    size = np.where(np.arange(frames) % 300 < 30, 25, 1.5)[:, None]
    waves = 200 * np.sin(np.arange(frames) / 90)[:, None]
    return np.round(waves + size * random.standard_normal((frames, lead_count))).astype(int)
