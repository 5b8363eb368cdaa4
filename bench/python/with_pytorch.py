import torch
from shared import LEARNING_RATE, OBSERVATION, TRANSITION, layers_of, operands
from torch import autograd, func
from torch.nn import functional

VERSION = torch.__version__
set_threads = torch.set_num_threads


def mlp(weights, activation=torch.tanh):
    def net(x):
        for i, (w, b) in enumerate(layers_of(weights)):
            x = functional.linear(activation(x) if i else x, w.T, b)
        return x

    return net


def slope(y, x, again):
    """The derivative of the sum of y, which is each row's own when the rows are independent."""
    options = {"create_graph": again, "retain_graph": True, "materialize_grads": True}
    return autograd.grad(y.sum(), x, **options)[0]


def tracked(tensors):
    return [tensor.detach().requires_grad_() for tensor in tensors]


def ode_step(points, *initial):
    x, *weights = tracked([points[:, None], *initial])

    def run():
        trial = 10 + x * mlp(weights, torch.sigmoid)(x)
        loss = (slope(trial, x, again=True) + 2 * trial).square().sum()
        slopes = autograd.grad(loss, weights)
        with torch.no_grad():
            for weight, step in zip(weights, slopes):
                weight.sub_(step, alpha=LEARNING_RATE)
        return read([loss])

    return run, lambda: read(weights)


def second_jacobian(_task, _form, point, *weights):
    return [func.jacfwd(func.jacrev(mlp(weights)))(point)]


def pinn_hessian(task, form, points, *weights):
    net = mlp(weights, torch.relu if task["activation"] == "relu" else torch.tanh)
    if form == "torch.func":
        return [func.vmap(func.jacfwd(func.jacrev(net)))(points)]
    (x,) = tracked([points])
    again = weights[0].requires_grad
    firsts = [slope(y, x, again=True) for y in net(x).unbind(1)]
    seconds = [slope(column, x, again) for first in firsts for column in first.unbind(1)]
    return [torch.stack(seconds, 1)]


def pinn_gradient(task, form, points, *weights):
    weights = tracked(weights)
    loss = pinn_hessian(task, form, points, *weights)[0].square().mean()
    return autograd.grad(loss, weights, materialize_grads=True)


def mixed_partial(_task, _form, point, *weights):
    (x,) = tracked([point])
    y = mlp(weights)(x)[0]
    for axis in range(len(x)):
        y = autograd.grad(y, x, create_graph=axis + 1 < len(x))[0][axis]
    return [y]


def laplacian(_task, _form, points, *weights):
    hessians = func.vmap(func.hessian(lambda x: mlp(weights)(x)[0]))(points)
    return [hessians.diagonal(dim1=1, dim2=2).sum(1)]


def per_example_grad(_task, _form, examples, labels, *weights):
    loss = lambda weights, x, label: -(mlp(weights)(x).log_softmax(-1) * label).sum()
    return func.vmap(func.grad(loss), (None, 0, 0))(weights, examples, labels)


def kalman_hessian(_task, _form, observations, log_noise):
    F, H = log_noise.new_tensor(TRANSITION), log_noise.new_tensor(OBSERVATION)

    def log_likelihood(log_noise):
        noise = log_noise.exp()
        Q, R = noise[[0, 0, 1, 1]].diag(), noise[2:].diag()
        mean, covariance, total = F.new_zeros(4), F.new_ones(4).diag(), 0
        for observed in observations:
            predicted, P = F @ mean, F @ covariance @ F.T + Q
            innovation = observed - H @ predicted
            S = H @ P @ H.T + R
            precision = S.inverse()
            gain = P @ H.T @ precision
            total = total + innovation @ precision @ innovation + S.logdet()
            mean, covariance = predicted + gain @ innovation, P - gain @ H @ P
        return -0.5 * total

    return [autograd.functional.hessian(log_likelihood, log_noise, vectorize=True)]


def lenet_step(_task, _form, images, labels, *weights):
    weights, maps = tracked(weights), images
    for filters, bias in layers_of(weights[:4]):
        # oneDNN's convolutions and pooling are quickest with the channels last in memory.
        filters = filters.to(memory_format=torch.channels_last)
        maps = functional.avg_pool2d(functional.conv2d(maps, filters, bias).tanh(), 2)
    loss = functional.cross_entropy(mlp(weights[4:])(maps.flatten(1)), labels)
    return autograd.grad(loss, weights)


PROGRAMS = {
    "secondJacobian": second_jacobian,
    "pinnHessian": pinn_hessian,
    "pinnGradient": pinn_gradient,
    "mixedPartial": mixed_partial,
    "laplacian": laplacian,
    "perExampleGrad": per_example_grad,
    "kalmanHessian": kalman_hessian,
    "lenetStep": lenet_step,
    "matmul": lambda task, _form, left, right: [torch.mm(*operands(left, right, task))],
}


def read(tensors):
    return [tensor.numpy(force=True) for tensor in tensors]


def prepare(inputs, task, settings):
    inputs = [torch.from_numpy(array).clone() for array in inputs]
    if task["program"] == "odeStep":
        return ode_step(*inputs)
    if task["program"] == "eagerOp":
        x, y = inputs
        return lambda: [(x + y).numpy()], list
    program, form = PROGRAMS[task["program"]], settings.get("form")
    return lambda: read(program(task, form, *inputs)), list
