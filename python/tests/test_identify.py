"""Runs against the installed package, or the source with RIG_PROGRAM set."""
import pickle
from pathlib import Path
from typing import Any

import numpy as np
import pytest
from scipy import signal

import rig_modal
from rig_modal import InputError, Record, RigWarning, identify

RATE_HZ = 1000
MODES = [(20, 0.02), (75, 0.015)]
SHAPES = np.array([[1, 0.5], [0.5, -1]])


def experiment(seed: int) -> tuple[Any, Any]:
    """A held random input, and two noisy outputs by [sample, output]."""
    chance = np.random.default_rng(seed)
    u = chance.normal(size=4000)
    motions = []
    for hz, damping in MODES:
        w = 2 * np.pi * hz
        numerator, denominator, _ = signal.cont2discrete(([w * w], [1, 2 * damping * w, w * w]), 1 / RATE_HZ)
        motions.append(signal.lfilter(numerator[0], denominator, u))
    return u, np.transpose(motions) @ SHAPES + 0.01 * chance.normal(size=(len(u), 2))


U, Y = experiment(1)
MASKED = U.view(np.ma.MaskedArray)
MASKED.mask = np.arange(len(U)) == 7


def assert_has_the_modes(result: rig_modal.Result) -> None:
    np.testing.assert_allclose([(mode.frequency_hz, mode.damping_ratio) for mode in result.modes], MODES, rtol=0.01)


@pytest.fixture(scope="module")
def result() -> rig_modal.Result:
    return identify({"force, <b>": U}, Y, rate_hz=RATE_HZ)


def test_arrays_give_modes_and_complex_shapes(result: rig_modal.Result) -> None:
    assert_has_the_modes(result)
    assert [channel.name for channel in result.inputs + result.outputs] == ["force, <b>", "y1", "y2"]
    for mode, shape in zip(result.modes, SHAPES):
        assert mode.shape is not None and mode.shape.dtype == complex
        np.testing.assert_allclose(mode.shape / mode.shape[0], shape / shape[0], atol=0.02)


def test_scipy_takes_the_state_space(result: rig_modal.Result) -> None:
    _, simulated, _ = signal.lsim(result.state_space, U, np.arange(len(U)) / RATE_HZ, interp=False)
    assert np.std(simulated - Y) < 0.02


def test_the_response_is_by_output_input_and_frequency(result: rig_modal.Result) -> None:
    hz, modelled = result.response.frequencies_hz, result.response.modelled
    true = sum(shape[1] / (1 - (hz / f) ** 2 + 2j * damping * hz / f) for (f, damping), shape in zip(MODES, SHAPES))
    assert modelled is not None and modelled.shape == (2, 1, len(hz))
    np.testing.assert_allclose(modelled[1, 0], true, rtol=0.03, atol=0.01)


def test_a_result_shows_itself_and_keeps_names_as_text(result: rig_modal.Result) -> None:
    number, hz, _, std, *_ = repr(result).splitlines()[1].split()
    assert number == "1" and abs(float(hz) - result.modes[0].frequency_hz) < float(std) / 10
    assert "plot-library" in result._repr_html_() and "<b>" not in result._repr_html_()


def test_a_result_crosses_to_another_process(result: rig_modal.Result) -> None:
    assert_has_the_modes(pickle.loads(pickle.dumps(result)))


def test_records_are_fitted_together_whichever_way_they_lie() -> None:
    u, y = experiment(2)
    result = identify([Record(U, Y), Record(list(u), y.T)], rate_hz=RATE_HZ, band_hz=(5, 200), hold="zoh")
    assert_has_the_modes(result)
    assert (len(result.document["records"]), result.band_hz) == (2, (5, 200))


def test_a_reference_and_instants_reach_the_program() -> None:
    assert identify(U, Y, reference=2 * U, rate_hz=RATE_HZ).document["references"][0]["name"] == "r"
    assert_has_the_modes(identify(U, Y[:, 0], times_s=np.arange(len(U)) / RATE_HZ, hold="zoh"))


def test_a_file_gives_warnings_and_must_stay_for_its_model(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)
    np.savetxt("-a b.csv", np.c_[Y[:, 0], U], delimiter=",", header="fs=500\ntip,push", comments="")
    with pytest.warns(RigWarning, match="rate_hz= 1000 is used") as caught:
        result = identify("-a b.csv", input="push", rate_hz=RATE_HZ)
    assert_has_the_modes(result)
    assert (caught[0].filename, result.warnings[0].code) == (__file__, "record")
    Path("-a b.csv").write_text("")
    with pytest.raises(InputError, match="has changed"):
        print(result.state_space)


@pytest.mark.parametrize("arguments, options, message", [
    ((U, Y), {}, "rate_hz="),
    ((U,), {"rate_hz": 1}, r"identify\(inputs, outputs\)"),
    ((U[1:], Y), {"rate_hz": 1}, "'u' has 3999 samples and 'y1' has 4000"),
    ((U * 1j, Y), {"rate_hz": 1}, "inputs must be .* real numbers"),
    ((U, np.zeros((4, 4, 4))), {"rate_hz": 1}, r"shape is \(4, 4, 4\)"),
    ((MASKED, Y), {"rate_hz": 1}, "^record 1: 'u' has no value at sample 8"),
    ((U, Y), {"rate_hz": 1, "input": 2}, "input= is for files"),
    ((U, Y), {"rate_hz": 1, "sensr": "velocity"}, "no option.*sensor="),
    (("a.csv", "b.csv"), {}, "one list"),
    (("/nowhere/a.csv",), {}, "no such file"),
])
def test_a_wrong_call_is_an_exception(arguments: Any, options: Any, message: str) -> None:
    with pytest.raises(InputError, match=message):
        identify(*arguments, **options)
