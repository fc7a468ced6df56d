"""Adds up JUnit files into one closing line. With the corpus at hand, a skipped test fails."""
import os
import sys
from xml.etree import ElementTree


def main(paths: list[str]) -> int:
    cases = [case for path in paths for case in ElementTree.parse(path).iter("testcase")]
    failed = [c for c in cases if c.find("failure") is not None or c.find("error") is not None]
    skipped = [c for c in cases if c.find("skipped") is not None]
    for case in skipped:
        print("skipped:", case.get("classname"), case.get("name"))
    passed = len(cases) - len(failed) - len(skipped)
    print(f"{passed} passed, {len(failed)} failed, {len(skipped)} skipped")
    return int(bool(failed or not passed or (skipped and os.environ.get("ISOLINE_CORPUS"))))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
