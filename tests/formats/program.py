"""Runs the program that RIG names. Native code lacks what only reflection reaches, so this must be what ships."""
import json
import os
import subprocess
from pathlib import Path
from typing import Any

import numpy as np

Document = dict[str, Any]

RIG = os.environ["RIG"]
RATE_HZ = 500
FORCE, ACCELERATION = np.random.default_rng(1).normal(size=(2, 600))
TIME = np.arange(len(FORCE)) / RATE_HZ


def run(*words: object) -> "subprocess.CompletedProcess[str]":
    return subprocess.run([RIG, *map(str, words)], capture_output=True, text=True, check=False)


def inspect(path: Path, *flags: str) -> Document:
    done = run("inspect", path, "--json", *flags)
    assert done.returncode == 0, done.stderr
    document: Document = json.loads(done.stdout)
    return document


def refusal(path: Path, *flags: str) -> str:
    done = run("inspect", path, *flags)
    assert done.returncode == 2, done.stdout + done.stderr
    return " ".join(done.stderr.split())


def assert_holds(document: Document, expected: dict[str, Any]) -> None:
    """Checks that the channels other than time are these, in this order, at the usual rate."""
    channels = [channel for channel in document["channels"] if channel["role"] != "time"]
    assert [channel["name"] for channel in channels] == list(expected)
    for channel, values in zip(channels, expected.values()):
        assert channel["samples"] == len(values)
        seen = [*channel["first"], channel["least"], channel["greatest"], channel["rateHz"]]
        np.testing.assert_allclose(seen, [*values[:5], min(values), max(values), RATE_HZ], rtol=1e-9)
