from __future__ import annotations

import json
import os
import tempfile
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from numpy.typing import ArrayLike

from . import _program
from ._errors import InputError
from ._results import Result
from ._sources import Frf, Prepared, Record, Signals, Source, prepare


def identify(
    source: Source | Sequence[Source] | Signals | None,
    outputs: Signals | None = None,
    /,
    *,
    rate_hz: float | None = None,
    reference: Signals | None = None,
    times_s: ArrayLike | None = None,
    **options: object,
) -> Result:
    """Finds the modes in samples or in files.

        identify(u, y, rate_hz=1000)                 an input and an output, or matrices or dicts of several
        identify(None, y, rate_hz=1000)              no measured input
        identify("beam.csv", input="force")          any file that rig reads, or a run's folder
        identify([Record(u1, y1), Record(u2, y2)], rate_hz=1000)        several records or files, fitted together
        identify(Frf(frequencies_hz, responses))     measured frequency responses

    reference is samples beside arrays, and names or numbers beside files. times_s gives the instants of uneven samples.
    Any other keyword is a flag of `rig identify`, with _ for -, such as sensor="acceleration" or add_mode=[212].
    Those with a unit are band_hz=(5, 400), delay_s, from_s and to_s.

    Each of Rig's warnings is issued as a RigWarning. A wrong call or file raises InputError, and any other failure
    RigError.
    """
    if outputs is not None:
        sources: list[Any] = [Record(_as_samples(source), outputs, reference, times_s)]
    else:
        sources = list(source) if isinstance(source, (list, tuple)) else [source]
        if not sources or times_s is not None or not all(map(_is_source, sources)):
            raise InputError("Give identify(inputs, outputs), with None for no inputs, or else paths, Records or Frfs.")
        options["reference"] = reference

    job = _Job.of([prepare(one, index + 1) for index, one in enumerate(sources)], {**options, "rate_hz": rate_hz})
    result = job.identify()
    for warning in result.warnings:
        warnings.warn(warning, stacklevel=2)
    return result


def _is_source(value: object) -> bool:
    return isinstance(value, (str, os.PathLike, Record, Frf))


def _as_samples(value: Any) -> Any:
    if _is_source(value):
        raise InputError("To fit several files or records together, put them in one list.")
    return value


@dataclass(frozen=True)
class _Job:
    """All that the program is given, kept so that a result can ask for its model later."""

    files: Sequence[Prepared]
    flags: Sequence[str]

    @staticmethod
    def of(files: Sequence[Prepared], options: Mapping[str, object]) -> _Job:
        implied = files[0].options
        if any(file.options != implied for file in files):
            raise InputError("What is fitted together must be all paths, or all Records or Frfs with like channels.")
        given = {key: value for key, value in options.items() if value is not None}
        if clash := sorted(given.keys() & {*implied, *(["reference"] if "output" in implied else [])}):
            raise InputError(f"{clash[0]}= is for files. Give arrays as the inputs, outputs and reference of a Record.")
        if "output" in implied and "rate_hz" not in given and not implied["uneven"]:
            raise InputError("Give the sample rate with rate_hz=, or the instants of the samples with times_s=.")
        if "report" in given:
            raise InputError("To keep the report, call save_report on the result.")
        return _Job(files, _program.flags({**implied, **given}))

    def identify(self) -> Result:
        printed, report = self._run(["identify", "--response", "--report"], "report.html")
        return Result.of(json.loads(printed), report, self.model)

    def model(self) -> Mapping[str, Any]:
        document: Mapping[str, Any] = json.loads(self._run(["export", "model", "--out"], "model.json")[1])
        return document

    def _run(self, command: list[str], written: str) -> tuple[str, str]:
        """What a command prints, and what it writes to the file that its last flag takes."""
        with tempfile.TemporaryDirectory(prefix="rig-") as folder:
            target = Path(folder, written)
            paths = [file.path_in(folder) for file in self.files]
            return _program.run([*command, str(target), *self.flags, *paths], folder), target.read_text("utf-8")
