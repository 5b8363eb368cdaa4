import { defaultDevice, init, numpy as np, type Array as Tensor } from "@jax-js/jax";
import { makeInputs } from "../../workloads/inputs.ts";
import type { Program, ProgramName, Runner, Settings, Task, Values } from "../../workloads/task.ts";
import * as loops from "./loops.ts";
import * as networks from "./networks.ts";

const matmul: Program<Tensor> = (inputs, { transposed }) =>
  networks.jitted((a, b) => {
    const left = transposed === "left" ? a.transpose() : a;
    return [np.matmul(left, transposed === "right" ? b.transpose() : b)];
  }, inputs);

const eagerOp: Program<Tensor> = ([x, y]) => ({ call: () => [x.ref.add(y.ref)] });

const programs: Partial<Record<ProgramName, Program<Tensor>>> = {
  ...loops,
  ...networks,
  matmul,
  eagerOp,
};

const read = (tensors: Tensor[]) => tensors.map((tensor) => tensor.dataSync() as Values);
const download = (tensors: Tensor[]) =>
  Promise.all(tensors.map((tensor) => tensor.data() as Promise<Values>));

export async function prepare(task: Task, { device }: Settings): Promise<Runner> {
  const program = programs[task.program];
  if (!program) throw new Error(`${task.program} is not written for jax-js`);
  await init(device ?? "wasm");
  defaultDevice(device ?? "wasm");
  const dtype = task.dtype === "float32" ? np.float32 : np.float64;
  const inputs = makeInputs(task).map((values, i) =>
    np.array(values, { shape: [...task.inputs[i].shape], dtype }),
  );
  const { call, state = () => [] } = program(inputs, task);
  // Only an awaited read lets jax-js hand work to its threads, which it has in a page alone.
  const fetch = device || typeof Worker !== "undefined" ? download : read;
  return { run: () => fetch(call()), state: () => fetch(state()) };
}
