"""Prints what Optax makes of the cases in ../optax.test.ts, as JSON."""

import json

import jax
import jax.numpy as jnp
import optax
from jax.flatten_util import ravel_pytree

jax.config.update("jax_enable_x64", True)

STEPS = 12
START = {"bias": jnp.array(0.5), "weight": jnp.array([1.5, -2.0])}
ONLY_WEIGHT = {"bias": False, "weight": True}


def loss(params):
    return jnp.sum((params["weight"] * params["bias"] - 1) ** 2 + jnp.sin(params["weight"]))


SCHEDULES = {
    "constant": optax.constant_schedule(0.1),
    "linear": optax.linear_schedule(0.1, 0.01, 6, transition_begin=2),
    "exponential": optax.exponential_decay(0.1, 4, 0.5),
    "staircase": optax.exponential_decay(0.1, 3, 0.5, 1, staircase=True, end_value=0.02),
    "growth": optax.exponential_decay(0.1, 3, 2.0, end_value=0.5),
    "cosine": optax.cosine_decay_schedule(0.1, 9, alpha=0.1),
    "warmup": optax.warmup_cosine_decay_schedule(0.0, 0.1, 3, 10, end_value=0.01),
    "piecewise": optax.piecewise_constant_schedule(0.1, {3: 0.5, 8: 0.1}),
    "joined": optax.join_schedules(
        [optax.constant_schedule(0.1), optax.linear_schedule(0.2, 0.0, 5)], [4]
    ),
}


def in_double(name):
    """JAX divides an int32 count in float32, which would leave only seven digits to compare."""
    return lambda count: SCHEDULES[name](count.astype(jnp.float64))


OPTIMIZERS = {
    "sgd": optax.sgd(0.05),
    "momentum": optax.sgd(0.05, momentum=0.9),
    "nesterov": optax.sgd(0.05, momentum=0.9, nesterov=True),
    "rmsprop": optax.rmsprop(0.05),
    "rmsprop centered": optax.rmsprop(0.05, decay=0.8, eps=1e-3, initial_scale=1.0, centered=True),
    "rmsprop scheduled": optax.rmsprop(in_double("cosine"), momentum=0.5, nesterov=True),
    "adam": optax.adam(0.05),
    "adam tuned": optax.adam(0.05, b1=0.0, b2=0.9, eps=1e-2, eps_root=1e-3),
    "adam scheduled": optax.adam(in_double("warmup")),
    "adamw": optax.adamw(0.05),
    "adamw masked": optax.adamw(0.05, weight_decay=0.3, mask=ONLY_WEIGHT),
    "clip": optax.chain(optax.clip(1.0), optax.sgd(0.1)),
    "clip by norm": optax.chain(optax.clip_by_global_norm(2.0), optax.sgd(0.1)),
    "masked": optax.chain(optax.masked(optax.clip(0.1), ONLY_WEIGHT), optax.sgd(0.05)),
    "freeze": optax.selective_transform(
        optax.chain(optax.clip_by_global_norm(2.0), optax.adamw(0.05, weight_decay=0.3)),
        freeze_mask=ONLY_WEIGHT,
    ),
}


def path(optimizer):
    params, state = START, optimizer.init(START)
    for _ in range(STEPS):
        updates, state = optimizer.update(jax.grad(loss)(params), state, params)
        params = optax.apply_updates(params, updates)
        yield ravel_pytree(params)[0].tolist()


def values(schedule):
    return [float(schedule(count)) for count in range(STEPS)]


recording = {
    "optax": optax.__version__,
    "optimizers": {name: list(path(each)) for name, each in OPTIMIZERS.items()},
    "schedules": {name: values(each) for name, each in SCHEDULES.items()},
}
print(json.dumps(recording))
