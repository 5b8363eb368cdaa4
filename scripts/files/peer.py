"""Writes and reads files with NumPy and safetensors, for main.ts to compare with ours.

    peer.py samples FOLDER   the small files that the tests keep, and expected.json
    peer.py large FOLDER     files too large to keep, and expected.json
    peer.py read FILE...     prints what each file holds
"""

import json
import sys
import zipfile
from pathlib import Path
from unittest import mock

import ml_dtypes
import numpy as np
from safetensors import safe_open
from safetensors.numpy import load_file, save_file

WIDENED = {"bool": "bool", "uint32": "uint32", "uint64": "uint32", "float64": "float64"}


def describe(array):
    """The tensor that an array should become. Its values are text, which keeps NaN and -0."""
    name = array.dtype.name
    dtype = WIDENED.get(name, "float32" if "float" in name else "int32")
    with np.errstate(invalid="ignore"):
        values = " ".join(json.dumps(float(value)) for value in array.ravel(order="C"))
    return {"dtype": dtype, "shape": list(array.shape), "values": values}


def extremes():
    arrays = {"bool": np.array([True, False, True])}
    for name in ["int8", "int16", "int32", "int64", "uint8", "uint16", "uint32", "uint64"]:
        limits = np.iinfo(name.replace("64", "32"))
        arrays[name] = np.array([limits.min, 1, limits.max], name)
    for name in ["float16", "float32", "float64"]:
        limits = np.finfo(name)
        edges = [-0.0, 0.1, limits.smallest_subnormal, limits.max, -np.inf, np.nan]
        arrays[name] = np.array(edges, name)
    return {**arrays, "scalar": np.array(2.5), "empty": np.zeros((2, 0, 3), "float32")}


def big_endian(array):
    return array.astype(array.dtype.newbyteorder(">"))


def write_samples(folder):
    cube = np.arange(24, dtype="float32").reshape(2, 3, 4)
    for major in [1, 2, 3]:
        with open(folder / f"version-{major}.npy", "wb") as file:
            np.lib.format.write_array(file, cube, version=(major, 0))
    np.savez(folder / "types.npz", **extremes())
    swapped = {name: big_endian(array) for name, array in extremes().items()}
    np.savez_compressed(folder / "big-endian-compressed.npz", **swapped)
    fortran = np.asfortranarray(cube)
    np.savez(folder / "fortran.npz", single=fortran, long=big_endian(fortran.astype("int64")))
    names = {"__proto__": cube[0, 0], "constructor": cube[0, 1], "é/∂ x.npy": cube[0, 2]}
    np.savez(folder / "names.npz", **names)
    # With no room in its 32-bit fields, zipfile writes what it would for an archive over 4 GiB.
    with mock.patch.multiple(zipfile, ZIP64_LIMIT=0, ZIP_FILECOUNT_LIMIT=0):
        np.savez_compressed(folder / "zip64.npz", first=cube, second=cube[1])
    brain = np.array([-0.0, 0.1, 1e-40, 3e38, -np.inf, np.nan], ml_dtypes.bfloat16)
    tensors = {**extremes(), **names, "bfloat16": brain}
    save_file(tensors, folder / "types.safetensors", metadata={"format": "np"})

    refused = folder / "refused"
    refused.mkdir(exist_ok=True)
    np.savez(
        refused / "mixed.npz",
        fine=cube[0, 0],
        pickled=np.array([{}], object),
        complex=np.array([1j]),
        text=np.array(["a"]),
        dates=np.array(["2000-01-01"], "datetime64[D]"),
        fields=np.zeros(1, [("x", "f4")]),
        bfloat16=brain,
        int64=np.array([0, 2**31]),
        negative=np.array([-(2**31) - 1]),
        uint64=np.array([2**64 - 1], "uint64"),
    )


def write_large(folder):
    patterns = np.arange(2**16, dtype="uint16")
    halves = {"float16": patterns.view("float16"), "bfloat16": patterns.view(ml_dtypes.bfloat16)}
    save_file(halves, folder / "every-half.safetensors")
    noise = np.random.default_rng(0).normal(size=(37, 5, 41, 29))
    np.savez_compressed(folder / "noise.npz", c=noise, f=np.asfortranarray(noise), z=0 * noise)
    np.savez(folder / "many.npz", *np.arange(66000))


def read(path):
    if path.suffix == ".npy":
        arrays = {"": np.load(path)}
    elif path.suffix == ".npz":
        with np.load(path) as archive:
            arrays = {name: archive.zip.open(f"{name}.npy") for name in archive.files}
            arrays = {name: np.lib.format.read_array(file) for name, file in arrays.items()}
    else:
        arrays = load_file(path)
    return {name: describe(array) for name, array in arrays.items()}


def metadata(path):
    with safe_open(path, "np") as file:
        return file.metadata()


def main(command, *paths):
    paths = [Path(path) for path in paths]
    if command == "read":
        notes = {path.name: metadata(path) for path in paths if path.suffix == ".safetensors"}
        json.dump({"arrays": {path.name: read(path) for path in paths}, "metadata": notes}, sys.stdout)
        return
    [folder] = paths
    {"samples": write_samples, "large": write_large}[command](folder)
    files = [path for path in sorted(folder.iterdir()) if path.suffix not in ("", ".json")]
    (folder / "expected.json").write_text(json.dumps({path.name: read(path) for path in files}))


main(*sys.argv[1:])
