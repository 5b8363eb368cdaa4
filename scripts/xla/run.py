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
    module, source, target = sys.argv[1:]
    with open(module) as file, np.load(source) as archive:
        executable, place = compile_module(file.read())
        inputs = place([archive[str(position)] for position in range(len(archive))])
    np.savez(target, **{str(at): result for at, result in enumerate(execute(executable, inputs))})
