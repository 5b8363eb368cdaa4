import itertools
import math

import jax
import jax.numpy as jnp
import numpy as np
from jax import grad, jacfwd, jacrev, lax, vmap
from jax.experimental.jet import jet
from shared import LEARNING_RATE, OBSERVATION, TRANSITION, layers_of, operands

VERSION = jax.__version__


def mlp(weights, activation=jnp.tanh):
    def net(x):
        for i, (w, b) in enumerate(layers_of(weights)):
            x = (activation(x) if i else x) @ w + b
        return x

    return net


def descend(weights, points):
    def loss(weights):
        net = mlp(weights, jax.nn.sigmoid)
        trial = lambda x: 10 + x * net(x[None])[0]
        return jnp.sum(vmap(lambda x: grad(trial)(x) + 2 * trial(x))(points) ** 2)

    value, slopes = jax.value_and_grad(loss)(weights)
    return [w - LEARNING_RATE * slope for w, slope in zip(weights, slopes)], value


def ode_scan(task, _form, points, *weights):
    step = lambda weights, _: descend(weights, points)
    weights, losses = lax.scan(step, list(weights), length=task["steps"])
    return [losses, *weights]


def second_jacobian(_task, _form, point, *weights):
    return [jacfwd(jacrev(mlp(weights)))(point)]


def pinn_hessian(task, _form, points, *weights):
    net = mlp(weights, jax.nn.relu if task["activation"] == "relu" else jnp.tanh)
    return [vmap(jacfwd(jacrev(net)))(points)]


def pinn_gradient(task, form, points, *weights):
    return grad(lambda weights: jnp.mean(pinn_hessian(task, form, points, *weights)[0] ** 2))(weights)


def polarised(f, point):
    """`jet` follows one path, so the mixed partial is a signed sum over 2ⁿ⁻¹ directions."""
    order = point.size
    signs = np.array([(1, *rest) for rest in itertools.product((1, -1), repeat=order - 1)])
    signs = signs.astype(point.dtype)
    along = lambda v: jet(f, (point,), ([v] + [jnp.zeros_like(v)] * (order - 1),))[1][-1]
    return vmap(along)(signs) @ signs.prod(1) / float(len(signs) * math.factorial(order))


def mixed_partial(_task, form, point, *weights):
    f = lambda x: mlp(weights)(x)[0]
    if form == "jet":
        return [polarised(f, point)]
    for axis, direction in enumerate(np.eye(point.size, dtype=point.dtype)):
        if form == "nested jvp":
            f = lambda x, f=f, direction=direction: jax.jvp(f, (x,), (direction,))[1]
        else:
            f = lambda x, f=f, axis=axis: grad(f)(x)[axis]
    return [f(point)]


def laplacian(_task, _form, points, *weights):
    return [vmap(lambda x: jnp.trace(jax.hessian(lambda x: mlp(weights)(x)[0])(x)))(points)]


def cross_entropy(logits, labels):
    return -jnp.sum(jax.nn.log_softmax(logits) * labels)


def per_example_grad(_task, _form, examples, labels, *weights):
    loss = lambda weights, x, label: cross_entropy(mlp(weights)(x), label)
    return vmap(grad(loss), (None, 0, 0))(weights, examples, labels)


def inverse_and_determinant(S, form):
    if form == "linalg":
        return jnp.linalg.inv(S), jnp.linalg.det(S)
    (a, b), (c, d) = S
    determinant = a * d - b * c
    return jnp.array([[d, -b], [-c, a]]) / determinant, determinant


def kalman_hessian(_task, form, observations, log_noise):
    F, H = np.array(TRANSITION), np.array(OBSERVATION)

    def log_likelihood(log_noise):
        noise = jnp.exp(log_noise)
        Q, R = jnp.diag(jnp.repeat(noise[:2], 2)), jnp.diag(noise[2:])

        def step(carry, observed):
            predicted, P = F @ carry[0], F @ carry[1] @ F.T + Q
            innovation = observed - H @ predicted
            precision, determinant = inverse_and_determinant(H @ P @ H.T + R, form)
            gain = P @ H.T @ precision
            surprise = innovation @ precision @ innovation + jnp.log(determinant)
            return (predicted + gain @ innovation, P - gain @ H @ P), surprise

        return -0.5 * lax.scan(step, (jnp.zeros(4), jnp.eye(4)), observations)[1].sum()

    return [jax.hessian(log_likelihood)(log_noise)]


def lenet_step(_task, _form, images, labels, *weights):
    def loss(weights):
        # XLA's CPU convolutions want the channels last.
        maps = images.transpose(0, 2, 3, 1)
        for filters, bias in layers_of(weights[:4]):
            layout = ("NHWC", "OIHW", "NHWC")
            maps = lax.conv_general_dilated(maps, filters, (1, 1), "VALID", None, None, layout)
            count, height, width, channels = maps.shape
            maps = jnp.tanh(maps + bias).reshape(count, height // 2, 2, width // 2, 2, channels)
            maps = maps.mean((2, 4))
        features = maps.transpose(0, 3, 1, 2).reshape(count, -1)
        return cross_entropy(mlp(weights[4:])(features), labels) / count

    return grad(loss)(weights)


JITTED = {
    "odeScan": ode_scan,
    "secondJacobian": second_jacobian,
    "pinnHessian": pinn_hessian,
    "pinnGradient": pinn_gradient,
    "mixedPartial": mixed_partial,
    "laplacian": laplacian,
    "perExampleGrad": per_example_grad,
    "kalmanHessian": kalman_hessian,
    "lenetStep": lenet_step,
    "matmul": lambda task, _form, left, right: [jnp.matmul(*operands(left, right, task))],
}


def read(arrays):
    return [np.asarray(array) for array in arrays]


def ode_step(points, *initial):
    step, weights = jax.jit(descend), list(initial)

    def run():
        nonlocal weights
        weights, loss = step(weights, points)
        return [np.asarray(loss)]

    return run, lambda: read(weights)


def prepare(inputs, task, settings):
    jax.config.update("jax_platforms", "cpu")
    jax.config.update("jax_enable_x64", task["dtype"] == "float64")
    # Every result is read at once, so handing the call to another thread would only add latency.
    jax.config.update("jax_cpu_enable_async_dispatch", False)
    inputs = jax.block_until_ready(jax.device_put(inputs))
    if task["program"] == "odeStep":
        return ode_step(*inputs)
    if task["program"] == "eagerOp":
        x, y = inputs
        return lambda: [np.asarray(x + y)], list
    program = JITTED[task["program"]]
    f = jax.jit(lambda *inputs: program(task, settings.get("form"), *inputs))
    return lambda: read(f(*inputs)), list
