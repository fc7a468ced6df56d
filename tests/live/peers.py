"""Senders for the tests, on loopback. The packets are built from docs/stream-protocol.md alone."""
import binascii
import re
import socket
import struct
import subprocess
import threading
from contextlib import contextmanager, suppress


def packet(kind, payload=b"", version=1):
    def sealed(data):
        return data + struct.pack("<H", binascii.crc_hqx(data, 0xFFFF))
    return sealed(b"\xe5\xc9" + struct.pack("<BcH", version, kind, len(payload))) + sealed(payload)


def description(identity=b"0123456789abcdef", version=1):
    return packet(b"H", identity + struct.pack("<Hddd", 1, 100, 5, 0) + b"II\0uV\0id\0004711\0",
                  version)


def block(first, samples):
    head = struct.pack("<IHQHB", first, 0, first, len(samples), 0)
    return packet(b"D", head + struct.pack(f"<{len(samples)}i", *samples))


@contextmanager
def serving(*visits):
    """Listens, and gives one connection after another to each visit: bytes, or a function."""
    with socket.create_server(("127.0.0.1", 0)) as server:
        server.settimeout(60)
        address = f"127.0.0.1:{server.getsockname()[1]}"

        def serve():
            for visit in visits:
                with suppress(OSError), server.accept()[0] as link:
                    link.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                    visit(link) if callable(visit) else link.sendall(visit)
            server.close()
        threading.Thread(target=serve, daemon=True).start()
        yield address


@contextmanager
def replaying(cli, path, speed):
    with subprocess.Popen([cli.path, "replay", path, "--port", "0", "--speed", str(speed)],
                          cwd=cli.folder, stderr=subprocess.PIPE, text=True) as process:
        try:
            found = next(filter(None, (re.search(r"receiver on (\S+)", x) for x in process.stderr)))
            yield found[1], process
        finally:
            process.kill()


def relay(address, piece=4096, limit=None):
    """A visit that passes on what `address` sends, in pieces, and cuts the link at the limit."""
    def visit(link):
        with socket.create_connection(("127.0.0.1", int(address.split(":")[1]))) as source:
            passed = 0
            while (limit is None or passed < limit) and (data := source.recv(piece)):
                link.sendall(data)
                passed += len(data)
    return visit
