"""HDF5 and MAT 7.3 files, as the HDF Group's own library writes them."""
import json
from pathlib import Path
from typing import Any

import h5py
import numpy as np
import pytest

from program import ACCELERATION, FORCE, RATE_HZ, TIME, assert_holds, inspect, run

STORAGES: dict[str, dict[str, Any]] = {
    "contiguous": {},
    "gzip": {"compression": "gzip", "shuffle": True, "fletcher32": True},
    "growing": {"maxshape": (None,), "chunks": (7,)},
    "lzf": {"compression": "lzf"},
    "lzf_shuffled": {"compression": "lzf", "shuffle": True},
    "lzf_that_does_not_shrink": {"compression": "lzf", "shuffle": True, "chunks": (16,)},
}


@pytest.mark.parametrize("version", ["earliest", "latest"])
def test_every_type_and_storage(tmp_path: Path, version: str) -> None:
    types = ["<f8", ">f8", "<f4", ">f4", "<f2", "i1", ">i2", "<u2", "<i4", ">u4", "<i8"]
    expected = {}
    with h5py.File(tmp_path / "a", "w", libver=version) as file:
        file.attrs.create("dt", 1 / RATE_HZ, dtype=">f8")
        for name, storage in STORAGES.items():
            for number, kind in enumerate(types):
                values = expected[f"{name}/{number}"] = (20 * (abs(FORCE) if "u" in kind else FORCE)).astype(kind)
                file.create_dataset(f"{name}/{number}", data=values, **storage)
    order = sorted(expected, key=lambda path: path.split("/"))
    assert_holds(inspect(tmp_path / "a"), {path: expected[path].astype(float) for path in order})


def test_attributes_name_a_matrix(tmp_path: Path) -> None:
    with h5py.File(tmp_path / "a", "w", userblock_size=512) as file:
        counts = (1000 * np.c_[FORCE, ACCELERATION]).astype("i2")
        data = file.create_dataset("data", data=counts, chunks=(100, 1), compression="gzip")
        data.attrs.update(columns=["F", "a"], units=np.array([b"N", b"g"]), sample_rate=RATE_HZ, scale_factor=0.5)
    document = inspect(tmp_path / "a")
    assert_holds(document, {"F": counts[:, 0] / 2, "a": counts[:, 1] / 2})
    assert [channel["unit"] for channel in document["channels"]] == ["N", "g"]


def test_a_table_beside_what_is_no_signal(tmp_path: Path) -> None:
    table = np.zeros(len(TIME), [("t", "f8"), ("tag", "S3"), ("u", ">f8"), ("y", "f8", (2,))])
    table["t"], table["u"], table["y"] = TIME, FORCE, np.c_[ACCELERATION, -FORCE]
    with h5py.File(tmp_path / "a", "w") as file:
        file["run/log"], file["run/top"], file["view"] = table, file["/"], h5py.SoftLink("/run/log")
        file["spectrum"], file["note"], file["nothing"] = FORCE + 1j, "text", h5py.Empty("f")
    document = inspect(tmp_path / "a")
    assert_holds(document, {"run/log/u": FORCE, "run/log/y_1": ACCELERATION, "run/log/y_2": -FORCE})
    assert "Not read: 'spectrum' (complex)." in document["warnings"]


class Mat73:
    """Writes MATLAB's variables as save -v7.3 does."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.file = h5py.File(path, "w", userblock_size=512)
        self.refs = self.file.create_group("#refs#")

    def put(self, parent: Any, name: str, value: Any, kind: str = "") -> Any:
        if isinstance(value, dict):
            found, usual = parent.create_group(name), "struct"
            names = np.empty(len(value), h5py.vlen_dtype("S1"))
            names[:] = [np.frombuffer(field.encode(), "S1") for field in value]
            found.attrs["MATLAB_fields"] = names
            for field, item in value.items():
                self.put(found, field, item)
        elif isinstance(value, list):
            items = [[self.put(self.refs, f"r{len(self.refs)}", item).ref for item in value]]
            found, usual = parent.create_dataset(name, data=items, dtype=h5py.ref_dtype), "cell"
        elif isinstance(value, str):
            found, usual = parent.create_dataset(name, data=[[ord(letter)] for letter in value], dtype="u2"), "char"
        else:
            found, usual = parent.create_dataset(name, data=np.atleast_2d(value)), "double"
        found.attrs["MATLAB_class"] = np.bytes_(kind or usual)
        return found

    def close(self) -> Path:
        self.file.close()
        with self.path.open("r+b") as file:
            file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")
        return self.path


def test_mat_73_structs_keep_their_order_and_units(tmp_path: Path) -> None:
    mat = Mat73(tmp_path / "a")
    mat.put(mat.file, "run", {"force": FORCE, "force_unit": "N", "acc": [ACCELERATION, -FORCE], "fs": RATE_HZ})
    document = inspect(mat.close())
    assert_holds(document, {"run.force": FORCE, "run.acc{1}": ACCELERATION, "run.acc{2}": -FORCE})
    assert document["channels"][0]["unit"] == "N"


def test_mat_73_iddata(tmp_path: Path) -> None:
    mat = Mat73(tmp_path / "a")
    fields = {"OutputData": [ACCELERATION], "InputData": [FORCE], "InputName": ["force"], "Ts": [1 / RATE_HZ]}
    mat.put(mat.file, "data", fields, "iddata")
    document = inspect(mat.close())
    assert_holds(document, {"y1": ACCELERATION, "force": FORCE})
    assert [channel["role"] for channel in document["channels"]] == ["output", "input"]


def test_mat_73_timeseries(tmp_path: Path) -> None:
    names = b"timeseries\0Data_\0TimeInfo\0timemetadata\0Increment_\0".ljust(56, b"\0")
    classes, objects = [0] * 4 + [0, 1, 0, 0] + [0, 4, 0, 0], [0] * 6 + [1, 0, 0, 0, 1, 2] + [2, 0, 0, 0, 2, 2]
    blocks = [0, 0] + [2, 2, 1, 0, 3, 1, 1, 0] + [1, 5, 1, 2]
    starts = 96 + 4 * np.cumsum([0, len(classes), 0, len(objects), len(blocks), 0, 0, 0])
    table = np.array([4, 5, *starts], "<u4").tobytes() + names + np.array(classes + objects + blocks, "<u4").tobytes()

    def link(number: int) -> Any:
        return np.array([0xDD000000, 2, 1, 1, number, number], "u4")

    mat = Mat73(tmp_path / "a")
    mat.put(mat.file, "tip", link(1), "timeseries").attrs["MATLAB_object_decode"] = 3
    cells = [np.frombuffer(table, "u1"), 0, FORCE, link(2), 1 / RATE_HZ]
    mat.put(mat.file.create_group("#subsystem#"), "MCOS", cells, "FileWrapper__")
    assert_holds(inspect(mat.close()), {"tip": FORCE})


def test_complex_arrays_beside_their_frequencies_are_responses(tmp_path: Path) -> None:
    hertz = np.arange(1, 201) / 2
    mode = 1 / (1 - (hertz / 40) ** 2 + 0.04j * hertz / 40) + 1e-3 * (FORCE[:200] + 1j * ACCELERATION[:200])
    responses = np.outer([1, -0.5], mode)
    with h5py.File(tmp_path / "plain", "w") as file:
        file["test/freq"], file["test/H"] = hertz, responses.astype("c8")
    mat = Mat73(tmp_path / "matlab")
    mat.put(mat.file, "f", hertz)
    mat.file["H"] = responses.view([("real", "f8"), ("imag", "f8")])
    mat.file["H"].attrs["MATLAB_class"] = np.bytes_("double")
    for path in tmp_path / "plain", mat.close():
        [found] = json.loads(run("identify", path, "--json").stdout)["modes"]
        np.testing.assert_allclose([found["frequencyHz"], *found["shape"]["real"]], [40, 1, -0.5], rtol=1e-3)
