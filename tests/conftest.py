"""Fixtures for the tests of the command line and the window."""
import csv
import io
import json
import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
BUILD = Path(os.environ.get("ISOLINE_BUILD", ROOT / "build")).resolve()
CLI = Path(os.environ.get("ISOLINE_CLI", BUILD / "src/cli/isoline-cli"))


class Cli:
    """Runs isoline-cli in the test's folder and checks its exit status."""

    path = CLI

    def __init__(self, folder):
        self.folder = folder

    def __call__(self, *arguments, status=0, env=None, **options):
        done = subprocess.run([CLI, *map(str, arguments)], capture_output=True, text=True,
                              cwd=self.folder, env={**os.environ, **(env or {})}, timeout=600,
                              **options)
        assert "Sanitizer" not in done.stderr and "CRITICAL" not in done.stderr, done.stderr
        assert done.returncode == status, done.stderr
        return done

    def json(self, *arguments):
        return json.loads(self(*arguments, "--json").stdout)

    def rows(self, *arguments):
        return list(csv.DictReader(io.StringIO(self(*arguments).stdout)))

    def values(self, path, channel, *arguments):
        """A channel's samples, with None for an invalid one."""
        rows = self.rows("samples", path, "--channel", channel, *arguments)
        return [float(row["value"]) if row["value"] else None for row in rows]


@pytest.fixture
def cli(tmp_path):
    return Cli(tmp_path)


@pytest.fixture(scope="session")
def corpus():
    if not os.environ.get("ISOLINE_CORPUS"):
        pytest.skip("ISOLINE_CORPUS is not set")
    return Path(os.environ["ISOLINE_CORPUS"]).resolve()
