"""The Python twin of harness/contestant.ts: answers the same requests, one JSON line each."""

import gc
import importlib
import json
import re
import resource
import sys
from pathlib import Path
from time import perf_counter

import numpy as np

ANSWER = "answer "


def peak_bytes():
    # On Linux, ru_maxrss starts from the parent's peak.
    status = Path("/proc/self/status")
    if status.exists():
        return int(re.search(r"VmHWM:\s*(\d+)", status.read_text())[1]) * 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss


def read_inputs(task, file):
    with open(file, "rb") as stream:
        shapes = [spec["shape"] for spec in task["inputs"]]
        return [np.fromfile(stream, task["dtype"], np.prod(s)).reshape(s) for s in shapes]


class Contestant:
    def prepare(self, library, task, settings, file):
        self.library = importlib.import_module(f"with_{library}")
        idle = peak_bytes()
        self.run, self.state = self.library.prepare(read_inputs(task, file), task, settings)
        # The libraries' own objects would otherwise be walked by every full collection.
        gc.freeze()
        return {"version": self.library.VERSION, "idleBytes": idle}

    def time(self, calls):
        run = self.run
        start = perf_counter()
        for _ in range(calls):
            self.last = run()
        return (perf_counter() - start) * 1000

    def results(self, file):
        arrays = [*self.last, *self.state()]
        with open(file, "wb") as stream:
            for array in arrays:
                stream.write(np.ascontiguousarray(array))
        return [{"length": array.size, "dtype": str(array.dtype)} for array in arrays]

    def threads(self, count):
        self.library.set_threads(count)

    def usage(self):
        return {"peakBytes": peak_bytes()}


contestant = Contestant()
for line in sys.stdin:
    request = json.loads(line)
    try:
        answer = {"value": getattr(contestant, request.pop("method"))(**request)}
    except Exception as error:
        answer = {"error": f"{type(error).__name__}: {error}"}
    print(f"\n{ANSWER}{json.dumps(answer)}", flush=True)
