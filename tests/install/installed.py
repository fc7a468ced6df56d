"""Checks of an installed Isoline. tools/check-install runs them and sets ISOLINE_PREFIX."""
import os
import subprocess
from pathlib import Path

import pytest

PREFIX = Path(os.environ["ISOLINE_PREFIX"])


def run(*command, **env):
    done = subprocess.run(command, env={**os.environ, "LC_ALL": "C.UTF-8", **env}, text=True,
                          capture_output=True)
    assert done.returncode == 0 and "warning" not in done.stderr, done.stderr
    return done.stdout


@pytest.mark.parametrize("name", ["ecg.scp", "ecg.edf", "ecg.bdf", "ecg.hea"])
def test_a_double_click_leads_to_isoline(cli, tmp_path, name):
    cli("synth", name)
    desktop = dict(XDG_DATA_DIRS=f"{PREFIX}/share:/usr/share", HOME=str(tmp_path),
                   PATH=f"{PREFIX}/bin:{os.environ['PATH']}")
    info = run("gio", "info", "-a", "standard::content-type", tmp_path / name, **desktop)
    kind = info.split()[-1]
    assert "org.isoline.Isoline.desktop" in run("gio", "mime", kind, **desktop).splitlines()[0]


def test_manual_pages_and_icon():
    manuals = dict(MANPATH=str(PREFIX / "share/man"))
    assert "--compression" in run("man", "--warnings", "isoline-cli", **manuals)
    assert "worklist" in run("man", "--warnings", "isoline", **manuals)
    assert (PREFIX / "share/icons/hicolor/scalable/apps/org.isoline.Isoline.svg").exists()


def test_completion():
    script = (f". {PREFIX}/share/bash-completion/completions/isoline-cli; COMP_CWORD=2;"
              f"COMP_WORDS=(isoline-cli convert --comp); _isoline_cli {PREFIX}/bin/isoline-cli;"
              'echo "${COMPREPLY[@]}"')
    assert run("bash", "-c", script) == "--compression\n"


def test_a_program_builds_against_the_library(tmp_path):
    description, = PREFIX.glob("lib/**/pkgconfig/scpecg.pc")
    flags = run("pkg-config", f"--define-variable=prefix={PREFIX}", "--cflags", "--libs", "scpecg",
                PKG_CONFIG_PATH=str(description.parent)).split()
    example, = Path(__file__).parents[2].glob("subprojects/scpecg/example*/*.c")
    run("gcc", example, *flags, "-lm", "-o", tmp_path / "example")
    assert (tmp_path / "example").exists()
