"""Runs the examples of docs/python.md."""
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Any

import pytest
from scipy.io import savemat

from test_identify import U, Y

PAGE = (Path(__file__).parents[2] / "docs" / "python.md").read_text("utf-8")


def examples(language: str) -> str:
    return "\n".join(re.findall(rf"^```{language}\n(.*?)^```", PAGE, re.MULTILINE | re.DOTALL))


def test_the_python_examples(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)
    names: dict[str, Any] = {}
    exec(examples("python"), names)
    for name in "result", "named", "from_file", "together":
        assert [round(mode.frequency_hz) for mode in names[name].modes] == [20]
    assert (tmp_path / "beam.html").stat().st_size > 0


@pytest.mark.skipif(not shutil.which("octave-cli"), reason="Octave is not installed")
def test_the_octave_example(tmp_path: Path) -> None:
    savemat(tmp_path / "given.mat", {"u": U, "y": Y}, oned_as="column")
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    done = subprocess.run(["octave-cli", "--eval", f"load given.mat\n{examples('matlab')}"], cwd=tmp_path,
                          env={**os.environ, "PATH": path}, capture_output=True, text=True, check=True)
    assert [round(float(word)) for word in done.stdout.split()[:2]] == [20, 75]
