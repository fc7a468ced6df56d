"""Fails if a source file includes a layer, or GTK, that its own layer must not know."""
import re
import sys
from pathlib import Path

CORE = {"base", "record"}
MAY_INCLUDE: dict[str, set[str]] = {
    "base": set(),
    "record": {"base"},
    "formats": CORE,
    "analysis": CORE,
    "study": CORE | {"formats", "analysis"},
    "render": CORE | {"analysis"},
    "live": CORE | {"formats", "analysis", "study"},
    "cli": CORE | {"formats", "analysis", "study", "render", "live"},
    "app": CORE | {"formats", "analysis", "study", "render", "live", "gtk", "gdk", "adwaita.h"},
}
GUARDED = set(MAY_INCLUDE) | {"gtk", "gdk", "adwaita.h"}
INCLUDE = re.compile(r'^#include ["<](?:\.\./)*([^">/]+)', re.M)


def main(source: Path) -> int:
    faults = 0
    for path in sorted(source.glob("*/**/*.[ch]")):
        layer = path.relative_to(source).parts[0]
        for included in INCLUDE.findall(path.read_text("utf-8")):
            if included in GUARDED - MAY_INCLUDE[layer] - {layer}:
                print(f"{path}: {layer} must not include {included}", file=sys.stderr)
                faults += 1
    return int(faults > 0)


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])))
