"""Runs an exported StableHLO module on XLA.

python run.py module.mlir inputs.npz outputs.npz

The archives' arrays are the flattened leaves, named 0, 1, 2 and so on.
"""

import re
import sys

import jax
import numpy as np
from jax.extend.backend import get_backend, get_compile_options
from jax.sharding import Mesh, NamedSharding, PartitionSpec

jax.config.update("jax_enable_x64", True)

DTYPES = {"i1": "bool", "i32": "int32", "ui32": "uint32", "f32": "float32", "f64": "float64"}


def read_inputs(text, archive):
    """The arrays that @main takes. XLA checks only their sizes, and would reinterpret the bytes."""
    parameters = re.search(r"@main\((.*?)\) -> ", text)[1]
    types = [each.split("x") for each in re.findall(r"tensor<(\w+)>", parameters)]
    names = [str(position) for position in range(len(types))]
    if set(archive) != set(names):
        sys.exit(f"The module takes arrays named {names}, but the archive holds {list(archive)}.")
    arrays = [archive[name] for name in names]
    for name, array, (*extents, element) in zip(names, arrays, types):
        wanted = f"{DTYPES[element]}{[int(extent) for extent in extents]}"
        given = f"{array.dtype}{list(array.shape)}"
        if given != wanted:
            sys.exit(f"Input {name} must be {wanted}, but is {given}.")
    return arrays


def compile_module(text):
    """The executable, and a function from NumPy arrays to the arrays that it takes."""
    count = int(re.search(r"num_partitions = (\d+)", text)[1])
    devices = jax.devices()[:count]
    if len(devices) < count:
        sys.exit(f"The module needs {count} devices. On a CPU, set JAX_NUM_CPU_DEVICES={count}.")
    options = get_compile_options(1, count, np.array([devices]))
    executable = get_backend().compile_and_load(text, devices, options)
    shardings = re.findall(r"#sdy.sharding<@mesh, \[(.*?)\]>", text)

    def place(position, array):
        axes = re.findall(r'\{"?(\w*)"?\}', shardings[position]) if shardings else []
        spec = PartitionSpec(*[axis or None for axis in axes])
        return jax.device_put(array, NamedSharding(Mesh(devices, ["batch"]), spec))

    return executable, lambda arrays: [place(*each) for each in enumerate(arrays)]


def execute(executable, inputs):
    """Every device ends with the whole of each result, so the first one's copy is taken."""
    results = executable.execute_sharded(inputs).disassemble_into_single_device_arrays()
    return [np.asarray(copies[0]) for copies in results]


if __name__ == "__main__":
    if len(sys.argv) != 4:
        sys.exit(__doc__)
    module, source, target = sys.argv[1:]
    with open(module) as file, np.load(source) as archive:
        text = file.read()
        arrays = read_inputs(text, archive)
    executable, place = compile_module(text)
    inputs = place(arrays)
    np.savez(target, **{str(at): result for at, result in enumerate(execute(executable, inputs))})
