"""A file can make Rig read no other file, and can neither hang nor exhaust it. RIG_FUZZ_ROUNDS damages more files."""
import http.client
import io
import json
import os
import random
import re
import subprocess
import time
import zipfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

import h5py
import pytest

from program import ACCELERATION, FORCE, RATE_HZ, RIG, assert_holds, inspect, refusal, run
from test_workbooks import HEADING, ROWS, workbook

ROUNDS = int(os.environ.get("RIG_FUZZ_ROUNDS", "6"))


def hdf5(path: Path, fill: Callable[[Any], object]) -> Path:
    with h5py.File(path, "w") as file:
        file["y"], file.attrs["fs"] = ACCELERATION, RATE_HZ
        fill(file)
    return path


def link_to_itself(file: Any) -> None:
    file["u"] = h5py.SoftLink("/u")


def edited(path: Path, edit: Callable[[bytes], bytes]) -> Path:
    """A workbook with another first sheet, and true checksums."""
    with zipfile.ZipFile(io.BytesIO(path.read_bytes())) as old, zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            new.writestr(name, edit(old.read(name)) if name.endswith("sheet1.xml") else old.read(name))
    return path


def test_no_other_file_is_read(tmp_path: Path) -> None:
    other = str(hdf5(tmp_path / "other.h5", lambda file: file.create_dataset("u", data=FORCE)))

    def refer(file: Any) -> None:
        file["linked"] = h5py.ExternalLink(other, "/u")
        file["relinked"] = h5py.SoftLink("/linked")
        file.create_dataset("stored", FORCE.shape, "f8", external=[(other, 0, FORCE.nbytes)])
        layout = h5py.VirtualLayout(FORCE.shape, "f8")
        layout[:] = h5py.VirtualSource(other, "u", FORCE.shape)
        file.create_virtual_dataset("virtual", layout)

    document = inspect(hdf5(tmp_path / "a", refer))
    assert_holds(document, {"y": ACCELERATION})
    assert document["warnings"][0].count("never opened") == 4


def test_a_workbook_cannot_include_a_file(tmp_path: Path) -> None:
    (tmp_path / "other").write_text("Elsewhere")
    entity = f'<!DOCTYPE worksheet [<!ENTITY other SYSTEM "{(tmp_path / "other").as_uri()}">]>'.encode()
    path = edited(workbook(tmp_path / "a", data=[HEADING, *ROWS]), lambda sheet: re.sub(
        rb"<worksheet", entity + b"<worksheet", sheet.replace(b"<v>0</v>", b"<v>&other;</v>")))
    assert "DTD" in refusal(path)


@pytest.mark.parametrize("fill, message", [
    (link_to_itself, "without end"),
    (lambda file: file.create_dataset("u", (150_000_000,), "f8", chunks=True), "said to unpack"),
    (lambda file: file.create_dataset("u", (9,), "f8", chunks=(200_000_000,), maxshape=(None,)), "more memory"),
])
def test_a_small_file_cannot_take_much(tmp_path: Path, fill: Callable[[Any], object], message: str) -> None:
    assert message in refusal(hdf5(tmp_path / "a", fill))


def test_a_damaged_file_is_read_or_refused(tmp_path: Path) -> None:
    chance = random.Random(1)

    def damaged(content: bytes) -> bytes:
        spoilt = bytearray(content)
        for _ in range(chance.randint(1, 12)):
            spoilt[chance.randrange(min(len(spoilt), 4000))] = chance.choice([0, 1, 57, 255, chance.randrange(256)])
        return bytes(spoilt)

    sound = hdf5(tmp_path / "sound", lambda file: file.create_dataset("g/u", data=FORCE, compression="gzip"))
    for _ in range(ROUNDS):
        (tmp_path / "a").write_bytes(damaged(sound.read_bytes()))
        for path in tmp_path / "a", edited(workbook(tmp_path / "b", data=[HEADING, *ROWS[:50]]), damaged):
            done = run("inspect", path)
            assert done.returncode in (0, 2) and "   at " not in done.stderr, done.stderr


def test_the_daemon_outlives_an_upload_that_ends_its_reader(tmp_path: Path) -> None:
    command = [RIG, "serve", "--urls", "http://127.0.0.1:0", "--data", str(tmp_path / "runs")]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as daemon:
        try:
            assert daemon.stderr
            port = next(int(found[1]) for line in daemon.stderr if (found := re.search(r"page is at.*:(\d+)", line)))

            def ask(path: str, body: bytes | None = None) -> Any:
                connection = http.client.HTTPConnection("127.0.0.1", port)
                connection.request("POST" if body else "GET", path, body, {"Content-Type": "application/octet-stream"})
                return json.load(connection.getresponse())

            state = ask("/api/uploads?name=a.h5", hdf5(tmp_path / "a", link_to_itself).read_bytes())
            for _ in range(600):
                if (state := ask(f"/api/runs/{state['id']}"))["state"] == "failed":
                    break
                time.sleep(0.1)
            assert "damaged HDF5 file" in state["error"]
        finally:
            daemon.terminate()
