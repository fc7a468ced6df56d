"""Takes the pictures of docs/pictures in the real window, on synthetic records."""
import subprocess
import sys
import tempfile
import time
from contextlib import closing
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
sys.path.insert(0, str(ROOT / "tests"))
from window.driver import BUILD, App, Desktop  # noqa: E402

PICTURES = ROOT / "docs/pictures"
MEASURED = r"Rate \d+ bpm.*"
DRAWING_S = 2


def make_records(folder: Path) -> None:
    def cli(*arguments: str) -> None:
        subprocess.run([BUILD / "src/cli/isoline-cli", *arguments], cwd=folder, check=True,
                       capture_output=True)

    (folder / "examples").mkdir()
    for seed, ending in enumerate(["scp", "edf", "xml", "scp", "bdf"], 1):
        cli("synth", "plain.scp", "--seed", str(seed))
        cli("edit", "plain.scp", "--set", f"id=SYNTHETIC-{seed}", "-o", f"examples/{seed}.{ending}")
    cli("synth", "holter.edf", "--seconds", "21600", "--leads", "2", "--rate", "250",
        "--ventricular", "0.01", "--supraventricular", "0.005", "--af", "2400@9000",
        "--pause", "3.2@15000")
    cli("synth", "fast.edf", "--seconds", "120", "--leads", "3", "--heart-rate", "156")


def take(window: App, name: str) -> None:
    time.sleep(DRAWING_S)
    path = PICTURES / f"{name}.png"
    window.screenshot(path)
    subprocess.run(["mogrify", "-strip", "+dither", "-colors", "255", path], check=True)


def take_all(window: App, folder: Path) -> None:
    window.key("ctrl+shift+n")
    window.find(MEASURED)
    take(window, "tracing")
    window.key("alt+2", "ctrl+2")
    take(window, "median")
    window.key("alt+1", "ctrl+3")
    take(window, "report")
    window.key("ctrl+e")
    take(window, "export")
    window.key("Escape")
    window.wait_title("Isoline")
    window.key("ctrl+shift+r")
    window.choose_file("Replay", folder / "fast.edf")
    window.find(r"High heart rate \(.*")
    time.sleep(4 * DRAWING_S)
    take(window, "live")


def main() -> None:
    PICTURES.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory(prefix="isoline-") as scratch, closing(Desktop()) as desktop:
        folder = Path(scratch)
        make_records(folder)
        with closing(App(desktop, folder / "first")) as window:
            take_all(window, folder)
        with closing(App(desktop, folder / "second", folder / "examples")) as window:
            take(window, "worklist")
        with closing(App(desktop, folder / "third", folder / "holter.edf")) as window:
            window.find(MEASURED)
            window.key("F9", "alt+3")
            take(window, "holter")
            window.key("alt+4")
            take(window, "variability")


if __name__ == "__main__":
    main()
