"""Turns keywords into the program's flags, runs it, and turns its messages back."""
from __future__ import annotations

import os
import re
import subprocess
from collections.abc import Iterable, Mapping, Sequence

import numpy as np

import rig_modal_program

from ._errors import InputError, RigError

WRONG_CALL_STATUS = 2

# In Python a quantity carries its unit in its name, and "from" is a reserved word.
FLAGS = {"rate_hz": "rate", "band_hz": "band", "delay_s": "delay", "from_s": "from", "to_s": "to"}
KEYWORDS = {flag: keyword for keyword, flag in FLAGS.items()}


def flags(options: Mapping[str, object]) -> list[str]:
    """Any keyword is passed on, so that the program alone says which options there are."""
    words: list[str] = []
    for keyword, value in options.items():
        flag = "--" + FLAGS.get(keyword, keyword).replace("_", "-")
        if isinstance(value, (bool, np.bool_)):
            words += [flag] if value else []
        elif value is not None:
            text = _spelt(value, ":" if flag == "--band" else ",")
            words += [f"{flag}={text}"] if text.startswith("-") else [flag, text]
    return words


def reworded(message: str) -> str:
    """A message with keywords in place of flags."""
    return re.sub(
        r"(?<![\w/'-])--([a-z][a-z-]*)", lambda flag: KEYWORDS.get(flag[1], flag[1].replace("-", "_")) + "=", message)


def run(words: Sequence[str], folder: str) -> str:
    """What the program prints. Messages name the files in the scratch folder without it."""
    try:
        done = subprocess.run(
            [rig_modal_program.path(), *words], stdin=subprocess.DEVNULL, capture_output=True, check=False)
    except OSError as error:
        raise RigError(f"The rig program could not be started: {error}") from error
    if done.returncode == 0:
        return done.stdout.decode().replace(folder + os.sep, "")

    said = done.stderr.decode(errors="replace").replace(folder + os.sep, "")
    complaint = re.search(r"^rig: (.*?)(?=^See: |\Z)", said, re.MULTILINE | re.DOTALL)
    message = " ".join((complaint[1] if complaint else f"rig ended with status {done.returncode}. {said}").split())
    raise (InputError if done.returncode == WRONG_CALL_STATUS else RigError)(reworded(message))


def _spelt(value: object, joint: str) -> str:
    if isinstance(value, os.PathLike):
        return str(os.path.abspath(value))
    if isinstance(value, Iterable) and not isinstance(value, str) and getattr(value, "ndim", 1) > 0:
        return joint.join(map(str, value))
    return str(value)
