"""How JAX spells what Cotangent calls by another name, or calls in another way."""

import functools
import inspect
import operator
import re

import jax
import jax.numpy as jnp
import jax.scipy.linalg
import jax.scipy.special
import numpy
from jax import lax
from jax.experimental.jet import jet
from jax.flatten_util import ravel_pytree

MODULES = {
    "np": jnp,
    "np.linalg": jnp.linalg,
    "lax": lax,
    "nn": jax.nn,
    "random": jax.random,
    "tree": jax.tree,
}


def snake_case(name):
    name = re.sub(r"(?<=atleast)(?=\d)", "_", name)
    return re.sub("[A-Z]", lambda capital: "_" + capital[0].lower(), name)


def public_functions():
    def is_function(value):
        return callable(value) and not inspect.isclass(value)

    return {
        ours: [name for name in dir(module) if name[0].islower() and is_function(getattr(module, name))]
        for ours, module in MODULES.items()
    }


def adapted(function):
    """Takes arguments as Cotangent does: the required ones, then `axis`, then options by name."""
    parameters = inspect.signature(function).parameters
    required = [each for each in parameters.values() if each.default is each.empty]
    is_variadic = any(each.kind is each.VAR_POSITIONAL for each in required)
    # Of the optional parameters, a sample's shape is positional too, and comes first.
    takes_axis = "axis" in parameters and not is_variadic and function is not jax.random.choice

    def spelled(option):
        return next((name for name in (option, option.upper()) if name in parameters), snake_case(option))

    def call(*operands, **options):
        options = {spelled(name): value for name, value in options.items()}
        if takes_axis and len(operands) == len(required) + 1:
            *operands, options["axis"] = operands
        return function(*operands, **options)

    return call


def pool(initial, combine):
    def call(x, window, strides=None, padding="VALID", dilation=None):
        strides = strides or window
        return lax.reduce_window(x, initial, combine, window, strides, padding, None, dilation)

    return call


sum_pool = pool(0.0, lax.add)


def average_pool(x, window, countIncludePad=True, **options):
    counts = sum_pool(jnp.ones_like(x), window, **options)
    return sum_pool(x, window, **options) / (jnp.prod(jnp.array(window)) if countIncludePad else counts)


def vjp(f, primals, hasAux=False):
    return jax.vjp(f, *primals, has_aux=hasAux)


def custom_jvp(f, rule):
    custom = jax.custom_jvp(f)
    custom.defjvp(rule)
    return custom


def custom_vjp(f, forward, backward):
    custom = jax.custom_vjp(f)
    custom.defvjp(forward, backward)
    return custom


SPELLINGS = {
    "slice": lambda start=None, stop=None, step=None: slice(start, stop, step),
    "vjp": vjp,
    "linearize": lambda f, primals: jax.linearize(f, *primals),
    "linearTranspose": lambda f, primals: jax.linear_transpose(f, *primals),
    "customJvp": custom_jvp,
    "customVjp": custom_vjp,
    "lax.maxPool": pool(-jnp.inf, lax.max),
    "lax.sumPool": sum_pool,
    "lax.avgPool": average_pool,
    "lax.whileLoop": lambda *operands, maxSteps=None: lax.while_loop(*operands),
    "np.linspace": jnp.linspace,
    "np.logspace": jnp.logspace,
    "random.key": jax.random.PRNGKey,
    "random.bits": lambda key, shape=(): jax.random.bits(key, shape, "uint32"),
    "jet": jet,
    "tree.ravel": ravel_pytree,
    "np.lgamma": jax.scipy.special.gammaln,
    "np.logsumexp": lambda x, axis=None, **options: jax.nn.logsumexp(x, axis, **options),
    "nn.oneHot": lambda x, classes, axis=-1, **options: jax.nn.one_hot(x, classes, axis=axis, **options),
    "np.gradient": lambda f, axis=None, spacing=1.0: jnp.gradient(f, spacing, axis=axis),
}


@functools.cache
def api(path):
    """JAX's counterpart of an export such as `np.linalg.solve`."""
    if path in SPELLINGS:
        return SPELLINGS[path]
    module, _, name = path.rpartition(".")
    homes = [MODULES[module], jax.scipy.special, jax.scipy.linalg, lax] if module else [jax]
    home = next((each for each in homes if hasattr(each, snake_case(name))), homes[0])
    return adapted(getattr(home, snake_case(name)))


def index_of(entries):
    def entry(each):
        if isinstance(each, str):
            return Ellipsis
        return jnp.array(each) if isinstance(each, tuple) else each

    return tuple(map(entry, entries))


METHODS = {
    "get": lambda x, *index: x[index_of(index)],
    "at": lambda x, *index: x.at[index_of(index)],
    "reshape": lambda x, *shape: x.reshape(*shape),
    "div": operator.truediv,
    **{name: getattr(operator, name) for name in "add sub mul pow neg lt le gt ge eq ne".split()},
}


def member(target, name):
    """JAX's counterpart of a tensor's method or property."""
    if not isinstance(target, (jax.Array, numpy.ndarray)) or name == "T":
        return getattr(target, name)
    return functools.partial(METHODS.get(name) or api(f"np.{name}"), target)


VOCABULARY = {"api": api, "member": member, "NaN": jnp.nan, "Infinity": jnp.inf}
