"""Fixtures for the tests of the command line and the window."""
import csv
import io
import json
import os
import subprocess
from contextlib import ExitStack
from pathlib import Path

import pytest

from window.driver import BUILD, App, Desktop

CLI = Path(os.environ.get("ISOLINE_CLI", BUILD / "src/cli/isoline-cli"))
SUPPRESSIONS = Path(__file__).with_name("lsan.supp")
os.environ["LSAN_OPTIONS"] = f"suppressions='{SUPPRESSIONS}':print_suppressions=0"


class Cli:
    """Runs isoline-cli in the test's folder and checks its exit status."""

    path = CLI

    def __init__(self, folder):
        self.folder = folder
        self.env = {"XDG_DATA_HOME": f"{folder}/home/data"}

    def __call__(self, *arguments, status=0, env=None, **options):
        done = subprocess.run([CLI, *map(str, arguments)], capture_output=True, text=True,
                              cwd=self.folder, env={**os.environ, **self.env, **(env or {})},
                              timeout=600, **options)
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


@pytest.fixture(scope="module")
def desktop():
    started = Desktop()
    yield started
    started.close()


@pytest.fixture
def app(desktop, tmp_path):
    """Starts the program with the given arguments and returns its driver."""
    runs = []

    def start(*arguments, **options):
        runs.append(App(desktop, tmp_path / "home", *arguments, cwd=tmp_path, **options))
        return runs[-1]

    yield start
    with ExitStack() as closing:
        for run in runs:
            closing.callback(run.close)
