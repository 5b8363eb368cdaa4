"""The constants of workloads/task.ts."""

LEARNING_RATE = 0.001
TRANSITION = [[1, 0, 0.1, 0], [0, 1, 0, 0.1], [0, 0, 1, 0], [0, 0, 0, 1]]
OBSERVATION = [[1.0, 0, 0, 0], [0, 1, 0, 0]]


def layers_of(flat):
    return list(zip(flat[::2], flat[1::2]))


def operands(left, right, task):
    transposed = task.get("transposed")
    return left.T if transposed == "left" else left, right.T if transposed == "right" else right
