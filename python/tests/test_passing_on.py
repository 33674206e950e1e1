"""The package knows no list of options or fields. A stand-in for the program shows what it is given."""
import sys
from pathlib import Path

import numpy as np
import pytest

from rig_modal import Frf, Record, RigError, identify

STAND_IN = """
import json, sys
import numpy
open(sys.argv[4], "w").close()
mode = {"frequencyHz": 5, "frequencyStdHz": 1, "dampingRatio": -0.01, "dampingStd": 1, "new": 7}
table = numpy.load(sys.argv[-1])
print(json.dumps({"modes": [mode], "band": {"lowHz": 1, "highHz": 9}, "warnings": [], "warningCodes": [],
                  "flags": " ".join(word for word in sys.argv[5:] if "rig-" not in word), "rows": table.tolist()}))
"""


@pytest.fixture(autouse=True)
def program(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> Path:
    path = tmp_path / "rig"
    path.write_text(f"#!{sys.executable}{STAND_IN}")
    path.chmod(0o755)
    monkeypatch.setenv("RIG_PROGRAM", str(path))
    return path


def test_no_input_and_other_options() -> None:
    result = identify([Record(None, [1, 2]), Record(None, [3, 4])], rate_hz=50, roving="output",
                      geometry=Path("/points.csv"), add_mode=np.array([5.5, 7]), from_s=-1, frf=False)
    assert result.document["flags"] == (
        "--time none --input none --output 1 --roving output --geometry /points.csv --add-mode 5.5,7.0 --from=-1 "
        "--rate 50")


def test_responses_become_a_table_of_real_and_imaginary_parts() -> None:
    result = identify(Frf([10, 20], [1 + 2j, 3 - 4j]))
    assert (result.document["flags"], result.document["rows"]) == ("--frf", [[10, 1, 2], [20, 3, -4]])


def test_absent_fields_are_none_and_unknown_ones_are_kept() -> None:
    mode = identify(None, [1, 2], rate_hz=1).modes[0]
    assert (mode.gains, mode.shape, mode.damping_ratio, mode.document["new"]) == (None, None, -0.01, 7)


def test_a_program_that_dies_is_an_exception(program: Path) -> None:
    program.write_text("#!/bin/sh\nkill -KILL $$")
    with pytest.raises(RigError, match="status -9"):
        identify(None, [1, 2], rate_hz=1)
