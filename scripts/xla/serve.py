"""Answers requests to run modules, one JSON line each way."""

import base64
import json
import sys

import numpy as np
from run import compile_module, execute


def answer(request):
    executable, place = compile_module(request["text"])
    arrays = [
        np.frombuffer(base64.b64decode(each["bytes"]), each["dtype"]).reshape(each["shape"])
        for each in request["inputs"]
    ]
    inputs = place(arrays)
    return {
        "results": [base64.b64encode(each.tobytes()).decode() for each in execute(executable, inputs)],
        "shards": [[shard.data.shape for shard in each.addressable_shards] for each in inputs],
        "reducesAcrossDevices": "all-reduce" in executable.hlo_modules()[0].to_string(),
    }


for line in sys.stdin:
    try:
        print(json.dumps(answer(json.loads(line))), flush=True)
    except Exception as error:
        print(json.dumps({"error": str(error)[:2000]}), flush=True)
