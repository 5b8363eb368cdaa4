import numpy as np
from shared import operands

VERSION = np.__version__


def prepare(inputs, task, _settings):
    left, right = operands(*inputs, task)
    programs = {"matmul": lambda: [left @ right], "eagerOp": lambda: [left + right]}
    return programs[task["program"]], list
