import { cpu, deviceGet, devicePut, np, setDefaultBackend, type Tensor } from "cotangent";
import { makeInputs } from "../../workloads/inputs.ts";
import type { Program, ProgramName, Runner, Settings, Task, Values } from "../../workloads/task.ts";
import * as loops from "./loops.ts";
import * as networks from "./networks.ts";
import * as operations from "./operations.ts";

const programs: Record<ProgramName, Program<Tensor>> = { ...loops, ...networks, ...operations };

const read = (tensors: Tensor[]) => tensors.map((tensor) => tensor.toTypedArray() as Values);
const download = async (tensors: Tensor[]) => read(await deviceGet(tensors));

/** Readies a task in Node or in a page. `threads` and `device` change the default backend. */
export async function prepare(task: Task, settings: Settings = {}): Promise<Runner> {
  const { form, threads, device } = settings;
  let inputs = makeInputs(task).map((values, i) =>
    np.array(values, { shape: task.inputs[i].shape }),
  );
  if (device) {
    const gpu = await (await import("cotangent/webgpu")).webgpu();
    setDefaultBackend(gpu);
    inputs = devicePut(inputs, gpu);
  } else if (threads) setDefaultBackend(cpu({ threads }));
  const { call, state = () => [] } = programs[task.program](inputs, task, form);
  const fetch = device ? download : read;
  return { run: () => fetch(call()), state: () => fetch(state()) };
}
