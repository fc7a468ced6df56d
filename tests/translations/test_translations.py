"""The catalogues are complete, and a language changes the words but never the data."""
import gettext
import re
import subprocess
import time

import pytest

from window.driver import BUILD, ROOT

LOCALES = {"de": "de_DE", "el": "el_GR"}
ADVICE = "Run po/update, then fill in each empty msgstr in po/*.po."
RANDOM_ID = re.compile(rb'<id root="[0-9a-f-]{36}"/>')  # Each aECG document gets a new one.
languages = pytest.mark.parametrize("language", LOCALES)


def output_of(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stderr
    return done.stdout


def catalogue(language):
    return gettext.translation("isoline", BUILD / "po", [language]).gettext


@pytest.fixture(scope="module")
def updated(tmp_path_factory):
    folder = tmp_path_factory.mktemp("po")
    output_of(ROOT / "po/update", folder)
    return folder


@pytest.fixture(scope="module")
def locales(tmp_path_factory):
    """The environment of a user of each language. Both write a decimal comma."""
    folder = tmp_path_factory.mktemp("locales")
    environments = {}
    for language, name in LOCALES.items():
        output_of("localedef", "-i", name, "-f", "UTF-8", folder / f"{name}.UTF-8")
        env = {"LOCPATH": str(folder), "LC_ALL": f"{name}.UTF-8", "LANGUAGE": language}
        assert output_of("locale", "decimal_point", env=env) == ",\n"
        environments[language] = env
    return environments


def test_every_file_with_messages_is_listed(updated):
    assert (ROOT / "po/POTFILES").read_text() == (updated / "POTFILES").read_text(), ADVICE


@languages
def test_every_message_is_translated(updated, language):
    path = updated / f"{language}.po"
    for flaw in ("--untranslated", "--only-fuzzy"):
        assert output_of("msgattrib", flaw, path) == "", ADVICE
    output_of("msgfmt", "--check", "--output-file=/dev/null", path)


@languages
def test_the_window_speaks_the_language_and_fits(app, cli, locales, language):
    _ = catalogue(language)
    cli("synth", "long.edf", "--seconds", 1200, "--leads", 2)
    window = app("long.edf", env=locales[language])
    assert _("Last name") != "Last name"
    window.find(_("Rate") + r" \d+.*")
    window.key("ctrl+1")
    field = window.find(_("Last name"), "text box")
    for key in ("alt+2", "ctrl+2", "alt+3", "ctrl+3", "alt+4", "ctrl+4", "alt+1", "ctrl+5"):
        window.key(key)
        time.sleep(0.5)  # The window grows a few frames after its content.
        assert field.top.extents[2] <= 1280, key


def export(window, _, path):
    """`_` translates into the window's language."""
    window.find(_("Rate") + r" \d+.*")
    window.key("ctrl+e")
    window.find(f".*({_('exact voltages')}|µV).*")
    window.click(_("Export…"), "button")
    window.choose_file(_("Export To"), path)
    window.find(re.escape(_("Exported %s") % path.name) + ".*")


@pytest.mark.parametrize("ending", ["scp", "xml", "edf", "hea", "csv"])
def test_exports_do_not_depend_on_the_language(app, cli, locales, tmp_path, ending):
    cli("synth", "rest.bdf", "--ventricular", 0.2)
    written = []
    for name, env, _ in (("en", {}, str), ("de", locales["de"], catalogue("de"))):
        folder = tmp_path / name
        folder.mkdir()
        window = app("rest.bdf", env={**env, "GSETTINGS_BACKEND": "memory"})
        export(window, _, folder / f"out.{ending}")
        window.close()
        written.append({path.name: RANDOM_ID.sub(b"", path.read_bytes())
                        for path in folder.iterdir()})
    english, german = written
    assert english[f"out.{ending}"] and english == german


def test_a_report_from_the_window_is_in_its_language(app, cli, locales, tmp_path):
    _ = catalogue("el")
    cli("synth", "rest.scp")
    window = app("rest.scp", env=locales["el"])
    window.find(_("Rate") + r" \d+.*")
    window.key("ctrl+shift+p")
    window.choose_file(_("Export Report as PDF, SVG or PNG"), tmp_path / "out.pdf")
    window.wait((tmp_path / "out.pdf").exists, "the report")
    assert "Ηλεκτροκαρδιογράφημα" in output_of("pdftotext", tmp_path / "out.pdf", "-")


@languages
def test_the_command_line_ignores_the_locale(cli, locales, language):
    cli("synth", "rest.scp", "--seconds", 60)
    calls = [(0, "--help"), (0, "report", "--help"), (0, "info", "rest.scp"),
             (0, "samples", "rest.scp", "--channel", 1), (0, "beats", "rest.scp"),
             (0, "measure", "rest.scp"), (0, "hrv", "rest.scp"), (1, "info", "missing.scp")]
    for status, *call in calls:
        plain = cli(*call, status=status, env={"LC_ALL": "C"})
        local = cli(*call, status=status, env=locales[language])
        assert (local.stdout, local.stderr) == (plain.stdout, plain.stderr), call


@languages
def test_a_report_is_translated_only_on_request(cli, locales, language, tmp_path):
    footer = "Isoline %s · Not a certified medical device"
    english, translated = (text.split(" · ")[1] for text in (footer, catalogue(language)(footer)))
    cli("synth", "rest.scp")
    cli("report", "rest.scp", "-o", "plain.pdf", env=locales[language])
    assert english in output_of("pdftotext", tmp_path / "plain.pdf", "-")
    cli("report", "rest.scp", "-o", "asked.pdf", "--language", language, env={"LC_ALL": "C"})
    text = output_of("pdftotext", tmp_path / "asked.pdf", "-")
    assert translated in text and english not in text


def test_an_unknown_language_is_refused(cli):
    refusal = cli("report", "rest.scp", "-o", "out.pdf", "--language", "fr", status=2)
    assert "en|de|el" in refusal.stderr
