"""The program's JSON as typed values. A field that a kind of test lacks is None, and document holds them all."""
from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import _program, _views
from ._errors import RigWarning
from ._sources import FilePath

Document = Mapping[str, Any]
Reals = NDArray[np.float64]
Complexes = NDArray[np.complex128]


class StateSpace(NamedTuple):
    """dx/dt = A x + B u and y = C x + D u, inside the band and less the delay. SciPy takes it as a system."""

    A: Reals
    B: Reals
    C: Reals
    D: Reals


@dataclass(frozen=True)
class Channel:
    name: str
    unit: str | None


@dataclass(frozen=True, eq=False)
class Mode:
    """One mode. Each error bar is one standard deviation, and matrices are by [output, input]."""

    frequency_hz: float
    frequency_std_hz: float
    damping_ratio: float
    damping_std: float
    shape: Complexes | None
    gains: Reals | None
    gain_stds: Reals | None
    gain_phases_degrees: Reals | None
    evidence: float | None
    doubt: str | None
    document: Document = field(repr=False)

    @staticmethod
    def of(entry: Document) -> Mode:
        return Mode(
            float(entry["frequencyHz"]), float(entry["frequencyStdHz"]),
            float(entry["dampingRatio"]), float(entry["dampingStd"]),
            _complexes(entry.get("shape")), _reals(entry.get("gains")), _reals(entry.get("gainStds")),
            _reals(entry.get("gainPhasesDegrees")), entry.get("evidence"), entry.get("doubt"), entry)


@dataclass(frozen=True, eq=False)
class Response:
    """Responses are by [output, input, frequency], and the rest by [output, frequency]. Densities are per hertz."""

    frequencies_hz: Reals
    measured: Complexes | None
    measured_std: Reals | None
    modelled: Complexes | None
    coherence: Reals | None
    output_density: Reals | None
    residual_density: Reals | None
    noise_density: Reals | None
    distortion_density: Reals | None

    @staticmethod
    def of(entry: Document) -> Response:
        return Response(
            np.array(entry.get("frequenciesHz", []), float), _complexes(entry.get("measured")),
            _reals(entry.get("measuredStd")), _complexes(entry.get("modelled")), _reals(entry.get("coherence")),
            _reals(entry.get("outputDensity")), _reals(entry.get("residualDensity")),
            _reals(entry.get("noiseDensity")), _reals(entry.get("distortionDensity")))


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """What identify found. It prints as a table, and shows its plots too in a notebook."""

    modes: tuple[Mode, ...]
    doubtful: tuple[Mode, ...]
    response: Response
    inputs: tuple[Channel, ...]
    outputs: tuple[Channel, ...]
    rate_hz: float | None
    band_hz: tuple[float, float]
    sensor: str | None
    hold: str | None
    delays_s: Reals
    """For each output."""
    fit_percent: Reals | None
    mac: Reals | None
    warnings: tuple[RigWarning, ...]
    document: Document
    """Every field that `rig identify --response` prints, under its own name."""
    _report: str
    _model: Callable[[], Document]

    @staticmethod
    def of(document: Document, report: str, model: Callable[[], Document]) -> Result:
        def channels(key: str) -> tuple[Channel, ...]:
            return tuple(Channel(entry["name"], entry.get("unit")) for entry in document.get(key) or [])

        delays = document.get("outputDelaysSeconds") or [document.get("delaySeconds") or 0] * len(channels("outputs"))
        messages = map(_program.reworded, document["warnings"])
        return Result(
            modes=tuple(map(Mode.of, document["modes"])),
            doubtful=tuple(map(Mode.of, document.get("doubtful") or [])),
            response=Response.of(document.get("response") or {}),
            inputs=channels("inputs"),
            outputs=channels("outputs"),
            rate_hz=document.get("rateHz"),
            band_hz=(document["band"]["lowHz"], document["band"]["highHz"]),
            sensor=document.get("sensor"),
            hold=document.get("hold"),
            delays_s=np.array(delays, float),
            fit_percent=_reals(document.get("fitPercent")),
            mac=_reals(document.get("mac")),
            warnings=tuple(map(RigWarning, messages, document["warningCodes"])),
            document=document,
            _report=report,
            _model=model)

    @cached_property
    def state_space(self) -> StateSpace:
        """The whole model. The first use runs `rig export model`, which takes as long as identify did."""
        model = self._model()
        states, inputs, outputs = len(model["A"]), len(model["inputNames"]), len(model["outputNames"])
        shapes = {"A": (states, states), "B": (states, inputs), "C": (outputs, states), "D": (outputs, inputs)}
        return StateSpace(*(np.array(model[name], float).reshape(shape) for name, shape in shapes.items()))

    def save_report(self, path: FilePath) -> None:
        """Writes the report: one HTML file with the tables and the plots."""
        Path(path).write_text(self._report, "utf-8")

    def __repr__(self) -> str:
        return _views.text(self.document)

    def _repr_html_(self) -> str:
        return _views.html(self.document, self._report)


def _reals(values: Any) -> Reals | None:
    return np.array(values, float) if values else None


def _complexes(values: Any) -> Complexes | None:
    """From the lists real and imaginary, at any depth."""
    def parts(nested: Any, part: str) -> Any:
        return nested[part] if isinstance(nested, Mapping) else [parts(item, part) for item in nested]

    if not values:
        return None
    joined = np.array(parts(values, "real"), float).astype(np.complex128)
    joined.imag = np.array(parts(values, "imaginary"), float)
    return joined
