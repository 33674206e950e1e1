"""What is identified, as the files that the program reads and the options that go with them."""
from __future__ import annotations

import io
import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Union

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import InputError

Signals = Union[ArrayLike, Mapping[str, ArrayLike]]
FilePath = Union[str, "os.PathLike[str]"]


@dataclass(frozen=True, eq=False)
class Record:
    """One experiment. Each part is a vector, a matrix, or named vectors in a dict or a pandas frame."""

    inputs: Signals | None
    """None if no input was measured."""
    outputs: Signals
    reference: Signals | None = None
    """What drives the test and is free of its noise, such as a shaker's drive voltage."""
    times_s: ArrayLike | None = None
    """The instant of each sample, if they are uneven."""


@dataclass(frozen=True, eq=False)
class Frf:
    """Measured frequency responses: a complex vector, a matrix, or named vectors."""

    frequencies_hz: ArrayLike
    responses: Signals


Source = Union[FilePath, Record, Frf]


@dataclass(frozen=True)
class Prepared:
    """A file of the user's with its size and age, or else the content of one to write."""

    name: str
    content: bytes | None = None
    stamp: tuple[int, int] | None = None
    options: Mapping[str, object] = field(default_factory=dict)

    def path_in(self, folder: str) -> str:
        if self.content is None:
            if _stamp(self.name) != self.stamp:
                raise InputError(f"{self.name} has changed since it was identified. Call identify again.")
            return self.name
        path = os.path.join(folder, self.name)
        with open(path, "wb") as file:
            file.write(self.content)
        return path


def prepare(source: Source, number: int) -> Prepared:
    if isinstance(source, Record):
        return _record(source, f"record {number}")
    if isinstance(source, Frf):
        return _frf(source, f"responses {number}")
    path = os.path.abspath(source)
    return Prepared(path, stamp=_stamp(path))


def _stamp(path: str) -> tuple[int, int] | None:
    status = os.stat(path) if os.path.isfile(path) else None
    return (status.st_size, status.st_mtime_ns) if status else None


def _record(record: Record, name: str) -> Prepared:
    parts = {
        "time": _columns(record.times_s, "times_s", "time_s"),
        "input": _columns(record.inputs, "inputs", "u"),
        "output": _columns(record.outputs, "outputs", "y"),
        "reference": _columns(record.reference, "reference", "r"),
    }
    if not parts["output"]:
        raise InputError("There are no outputs.")

    # Channels are chosen by number, since a name may hold a comma.
    options: dict[str, object] = {"time": "none", "input": "none", "uneven": record.times_s is not None}
    columns: list[tuple[str, NDArray[Any]]] = []
    for role, part in parts.items():
        if part:
            options[role] = tuple(range(len(columns) + 1, len(columns) + len(part) + 1))
            columns += part
    return Prepared(name, _table(columns), options=options)


def _frf(frf: Frf, name: str) -> Prepared:
    columns = _columns(frf.frequencies_hz, "frequencies_hz", "frequency_hz")
    for label, values in _columns(frf.responses, "responses", "h", complex):
        columns += [(f"{label} real", values.real), (f"{label} imaginary", values.imag)]
    return Prepared(name, _table(columns), options={"frf": True})


def _columns(signals: Any, what: str, stem: str, kind: type = float) -> list[tuple[str, NDArray[Any]]]:
    """Named vectors. A matrix is split along its shorter side, as the program splits one in a file."""
    if signals is None:
        return []
    if isinstance(signals, Mapping) or hasattr(signals, "columns"):
        named = (_columns(signals[key], f"{what}[{key!r}]", str(key), kind) for key in signals.keys())
        return [column for columns in named for column in columns]
    try:
        values: NDArray[Any] = np.asarray(signals).astype(kind, casting="same_kind")
        if isinstance(signals, np.ma.MaskedArray):
            values[signals.mask] = np.nan
    except (TypeError, ValueError) as error:
        numbers = "real numbers" if kind is float else "numbers"
        raise InputError(f"{what} must be a vector or a matrix of {numbers}: {error}") from error
    if values.ndim not in (1, 2) or max(values.shape) < 2 or values.size == 0:
        raise InputError(f"{what} must be a vector or a matrix of samples, but its shape is {values.shape}.")
    rows = np.atleast_2d(values.T if values.ndim == 2 and values.shape[0] >= values.shape[1] else values)
    return [(stem if len(rows) == 1 else f"{stem}{index + 1}", row) for index, row in enumerate(rows)]


def _table(columns: list[tuple[str, NDArray[Any]]]) -> bytes:
    """A NumPy file of one structured array, which keeps the channels' order, names and every digit."""
    (first, length), names = (columns[0][0], len(columns[0][1])), [name for name, _ in columns]
    for name, values in columns:
        if len(values) != length:
            raise InputError(f"'{first}' has {length} samples and '{name}' has {len(values)}, but they must be alike.")
        if names.count(name) > 1:
            raise InputError(f"Two channels are named '{name}'.")
    file = io.BytesIO()
    np.save(file, np.rec.fromarrays([values for _, values in columns], dtype=[(name, "<f8") for name in names]))
    return file.getvalue()
