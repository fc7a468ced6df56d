"""The build's check that layers depend one way only."""
import subprocess
import sys

import pytest

from window.driver import ROOT


@pytest.mark.parametrize("layer, include, refusal", [
    ("study", '"formats/format.h"', ""),
    ("app", "<gtk/gtk.h>", ""),
    ("record", '"formats/format.h"', "record must not include formats"),
    ("formats", '"../analysis/beats/detect.h"', "formats must not include analysis"),
    ("cli", "<gtk/gtk.h>", "cli must not include gtk"),
])
def test_only_lower_layers_may_be_included(tmp_path, layer, include, refusal):
    (tmp_path / layer).mkdir()
    (tmp_path / layer / "file.c").write_text(f"#include {include}\n")
    done = subprocess.run([sys.executable, ROOT / "tools/check_layers.py", tmp_path],
                          capture_output=True, text=True)
    assert (done.returncode, done.stderr.partition(": ")[2].strip()) == (bool(refusal), refusal)
