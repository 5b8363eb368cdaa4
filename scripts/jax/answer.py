"""Reads the questions of test/jax/case.ts from standard input, and prints JAX's answers."""

import json
import math
import sys
import warnings

import jax
import jax.numpy as jnp
import numpy

from spelling import VOCABULARY, public_functions

# Cotangent's one signed integer type promotes as JAX's default one does, which here is int64.
WIDENED = {"int32": "int64"}
NARROWED = {"int64": "int32", "uint64": "uint32"}


def decode(data, wide):
    elements = numpy.array([float(word) for word in data["elements"].split()])
    dtype = WIDENED.get(data["dtype"], data["dtype"]) if wide else data["dtype"]
    return jnp.asarray(elements.reshape(data["shape"]).astype(dtype))


def dtype_name(leaf):
    return NARROWED.get(leaf.dtype.name, leaf.dtype.name)


def encode(leaf):
    digits = 9 if leaf.dtype == "float32" else 12
    words = (f"{float(element):.{digits}g}" for element in numpy.ravel(leaf))
    elements = " ".join(words).replace("nan", "NaN").replace("inf", "Infinity")
    return {"dtype": dtype_name(leaf), "shape": leaf.shape, "elements": elements}


def directions(leaves):
    """A tangent or cotangent for each leaf. test/jax/compare.ts has the same formula."""

    def direction(index, leaf):
        at = numpy.arange(math.prod(leaf.shape)).reshape(leaf.shape)
        return numpy.asarray(((37 * at + 59 * index + 11) % 101 - 50.5) / 32, leaf.dtype)

    return [direction(index, leaf) for index, leaf in enumerate(leaves)]


def answer(source, inputs, modes, wide):
    arrays = [decode(data, wide) for data in inputs]
    varied = [at for at, data in enumerate(inputs) if data["dtype"] == "float64"]

    def f(*values):
        given = dict(zip(varied, values))
        merged = [given.get(at, array) for at, array in enumerate(arrays)]
        result = eval(source, {**VOCABULARY, "inputs": merged})
        return [jnp.asarray(leaf) for leaf in jax.tree.leaves(result)]

    def floats(*values):
        return [leaf for leaf in f(*values) if jnp.issubdtype(leaf.dtype, jnp.floating)]

    def everything(*primals):
        results = {"value": f(*primals)}
        if "jvp" in modes:
            results["jvp"] = jax.jvp(floats, primals, tuple(directions(primals)))[1]
        if "vjp" in modes:
            outputs, pullback = jax.vjp(floats, *primals)
            results["vjp"] = pullback(directions(outputs))
        return results

    primals = [arrays[at] for at in varied]
    results = jax.jit(everything)(*primals) if primals else everything()
    encoded = {name: [encode(leaf) for leaf in leaves] for name, leaves in results.items()}
    if primals:
        singles = [jax.ShapeDtypeStruct(primal.shape, "float32") for primal in primals]
        encoded["float32"] = [dtype_name(leaf) for leaf in jax.eval_shape(f, *singles)]
    return encoded


def main():
    warnings.simplefilter("ignore", DeprecationWarning)
    jax.config.update("jax_platforms", "cpu")
    # Each program runs once on a few numbers, so all the time goes into compiling it.
    jax.config.update("jax_disable_most_optimizations", True)
    answers, errors = {}, {}
    for key, question in json.load(sys.stdin).items():
        try:
            with jax.enable_x64(question["wide"]):
                answers[key] = answer(**question)
        except Exception as error:  # The caller reports it beside the case.
            errors[key] = f"{type(error).__name__}: {error}"
    reply = {"version": jax.__version__, "functions": public_functions(), "answers": answers}
    json.dump({**reply, "errors": errors}, sys.stdout)


if __name__ == "__main__":
    main()
