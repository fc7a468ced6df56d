"""Passes over the whole window: names for screen readers, real files, and stored settings."""
import configparser
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from window.driver import BUILD

CONTROLS = {"button", "toggle button", "checkbox", "radio button", "text box", "combo box",
            "spin button", "slider", "switch", "search box", "image"}
PAGE_KEYS = ["alt+2", "ctrl+2", "alt+3", "ctrl+3", "alt+4", "ctrl+4", "alt+1", "ctrl+5", "ctrl+1"]
FOLDERS = ["scp", "aecg", "edf", "ishne", "wav", "bidmc", "wfdb", "twelve-lead", "ludb", "mitdb",
           "svdb", "nstdb", "afdb", "nsr2db", "sddb"]
ENDINGS = {".scp", ".xml", ".edf", ".bdf", ".wav", ".csv", ".hea", ".txt"}


def nameless(node):
    """GTK names a widget after its class if it has no name. A control's own parts do not count."""
    if node.role not in CONTROLS:
        return [found for child in node.children() for found in nameless(child)]
    is_icon = node.name == "GtkImage"
    unnamed = not is_icon and re.fullmatch(r"|(Gtk|Adw|Iso)[A-Z]\w+", node.name)
    return [(node.role, node.name, node.extents)] if unnamed else []


def test_every_control_has_a_name(app, cli):
    cli("synth", "long.edf", "--seconds", 1200, "--leads", 2, "--ppg", "--ventricular", 0.05)
    window = app("long.edf")
    window.find(r"Rate \d+ bpm.*")
    window.key(*PAGE_KEYS)
    assert nameless(window.root) == []
    window.key("ctrl+q")
    window.wait_exit()


def focused_name(window):
    return next((node.name for node in window.nodes() if node.has("focused")), None)


def test_tab_reaches_the_tools_and_the_focus_has_a_name(app, cli):
    cli("synth", "ecg.scp")
    window = app("ecg.scp")
    window.find(r"Rate \d+ bpm.*")
    window.key("F9")
    for view, first_tool in (("alt+1", "3×4+1"), ("alt+2", "Side by Side")):
        window.key(view)
        for _ in range(25):
            window.key("Tab")
            if focused_name(window) == "Main Menu":
                break
        window.key("Tab")
        assert focused_name(window) == first_tool
    window.key("ctrl+5")
    window.click(r".* s, N · Normal", "list item")
    window.wait(lambda: "Normal" in focused_name(window), "the focus on a row")
    window.key("Tab")
    window.wait(lambda: "Normal" not in focused_name(window), "the focus past the list")
    window.key("F8")
    window.find("Example, Synthetic, .*, ecg.scp, Unconfirmed", "row")
    window.key("ctrl+period", "Tab")
    window.wait(lambda: focused_name(window) == "Order", "the focus on the order")


def test_keys_work_in_a_view_that_has_nothing_to_show(app, tmp_path):
    (tmp_path / "flat.hea").write_text("flat 1 250 2500\nflat.dat 16 200/mV 16 0 0 0 0 II\n")
    (tmp_path / "flat.dat").write_bytes(bytes(5000))
    window = app("flat.hea")
    window.wait_title("flat.hea")
    window.key("alt+2")
    window.find("No Median Beat", "label")
    window.key("ctrl+w")
    window.find("Open Example", "button")


@pytest.mark.parametrize("folder", FOLDERS)
def test_real_files_show_in_every_view(app, cli, corpus, folder):
    """Two files of each folder, or with ISOLINE_EVERY_FILE all. Any GTK warning ends the run."""
    paths = sorted(path for path in (corpus / folder).rglob("*")
                   if path.suffix in ENDINGS or path.name == "1-300m.ecg")
    assert paths
    for path in paths if os.environ.get("ISOLINE_EVERY_FILE") else {paths[0], paths[-1]}:
        window = app(path)
        if subprocess.run([cli.path, "info", path], capture_output=True).returncode == 0:
            window.wait_title(" – Isoline")
            window.wait_gone("Finding beats")
            window.key(*PAGE_KEYS)
            window.find("Last name", "text box")
            window.key("ctrl+w")
            window.find("Open Example", "button")
        else:
            window.find(f".*{re.escape(path.stem)}.*", "label")
        window.close()


def test_settings_of_version_1_still_hold(app, tmp_path):
    sample = Path(__file__).parents[1] / "core/samples/settings-1.ini"
    store = tmp_path / "home/config/glib-2.0/settings/keyfile"
    store.parent.mkdir(parents=True)
    shutil.copy(sample, store)
    window = app()
    window.find("recent.scp", "label")
    stored = configparser.ConfigParser(interpolation=None)
    stored.read(sample)
    for path in stored.sections():
        schema = path.replace("/", ".")
        read = subprocess.check_output(["gsettings", "--schemadir", BUILD / "data/schemas",
                                        "list-recursively", schema], env=window.env, text=True)
        for key, value in stored[path].items():
            assert f"{schema} {key} {value}\n" in read
