"""Writes JAX's draws to recording.json. Run it with `npx tsx test/random/record.ts`."""

import json
import re
from pathlib import Path

import jax
import numpy

SEED = 2024
LOGITS = [[0.5, -1, 2, 0], [1, 1.5, -3, 0.25], [-2, 0, 0.5, 0.75]]
WEIGHTS = [3, 0, 1, 0.5, 2, 0.25, 1]
DOUBLE = {"dtype": "float64"}
UNSIGNED = {"dtype": "uint32"}
CONTINUOUS = ["uniform", "normal", "exponential", "gumbel", "laplace", "logistic", "cauchy"]

# The function, what follows the key, and the options. A tuple is a shape, and a list is a tensor.
CALLS = [
    *[("split", [count], {}) for count in (2, 5, (2, 3), 0)],
    *[("foldIn", [data], {}) for data in (0, 7, 2**32 - 1)],
    *[("bits", [shape], {}) for shape in ((), (7,), (2, 3, 2), (0, 3))],
    *[(name, [shape], dtype) for name in CONTINUOUS for shape, dtype in (((), {}), ((3, 7), {}), ((9,), DOUBLE))],
    ("uniform", [(2, 3)], {"minval": [-1, 0, 10], "maxval": 12.5}),
    ("uniform", [(5,)], {"minval": -3, "maxval": 0.1}),
    ("uniform", [(3,)], {"minval": 2, "maxval": 1}),
    ("truncatedNormal", [-2, 2, (11,)], {}),
    ("truncatedNormal", [[-1, 0, 1], [[1.5], [3]]], {}),
    ("truncatedNormal", [-0.5, 3, (7,)], DOUBLE),
    ("bernoulli", [], {}),
    ("bernoulli", [0.3, (4, 9)], {}),
    ("bernoulli", [[0, 0.2, 0.5, 0.8, 1]], {}),
    *[("randint", [(9,), *bounds], {}) for bounds in ((0, 10), (-5, 100_003), (3, 3), (4, 1), (-(2**31), 2**31 - 1))],
    ("randint", [(2, 3), [0, 10, 100], [[200], [1000]]], {}),
    ("randint", [(9,), 5, 2**31 - 1], UNSIGNED),
    ("randint", [(9,), -4, 6], UNSIGNED),
    ("categorical", [LOGITS[0]], {}),
    ("categorical", [LOGITS, 0], {}),
    ("categorical", [LOGITS, -1], {"shape": (5, 3)}),
    ("categorical", [LOGITS, 0], {"shape": (2, 3, 4)}),
    ("categorical", [LOGITS[:1], 1], {"shape": (2, 6)}),
    ("categorical", [LOGITS, 1], {"shape": (2, 2, 3), "replace": False}),
    ("categorical", [LOGITS, 0], {"shape": (2, 4), "replace": False}),
    # From 1,626 elements on, a shuffle takes two rounds.
    *[("permutation", [count], {}) for count in (0, 1, 10, 1700)],
    ("permutation", [WEIGHTS], {}),
    ("permutation", [LOGITS, 1], {}),
    ("permutation", [LOGITS, 0], {"independent": True}),
    ("choice", [10], {}),
    ("choice", [10, (2, 3)], {"replace": False}),
    ("choice", [LOGITS, (2, 3)], {"axis": 1}),
    ("choice", [LOGITS, (2,)], {"replace": False}),
    ("choice", [7, (40,)], {"p": WEIGHTS}),
    ("choice", [4, (20,)], {"p": WEIGHTS[:4]}),
    ("choice", [WEIGHTS, (5,)], {"p": WEIGHTS, "replace": False}),
]


def draw(name, operands, options):
    def convert(value):
        return jax.numpy.array(value) if isinstance(value, list) else value

    function = getattr(jax.random, re.sub("[A-Z]", lambda capital: "_" + capital[0].lower(), name))
    with jax.enable_x64(options.get("dtype") == "float64"):
        keywords = {option: convert(value) for option, value in options.items()}
        result = numpy.asarray(function(jax.random.PRNGKey(SEED), *map(convert, operands), **keywords))
    call = {"name": name, "operands": operands, "options": options}
    return {**call, "dtype": result.dtype.name, "shape": result.shape, "values": result.ravel().tolist()}


def key(seed):
    with jax.enable_x64(not -(2**31) <= seed < 2**32):
        return [seed, jax.random.PRNGKey(seed).tolist()]


seeds = [0, 42, -1, -(2**31), 2**31, 2**32 - 1, 2**32, 2**40 + 5, 2**53 - 1, -(2**31) - 1, -(2**40) - 5]
recording = {"jax": jax.__version__, "seed": SEED, "keys": [*map(key, seeds)], "draws": [draw(*call) for call in CALLS]}
Path(__file__).with_name("recording.json").write_text(json.dumps(recording))
