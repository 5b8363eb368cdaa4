// Runs beside the installed package under each runtime, and prints what it found.
import { cpu, grad, hessian, jit, np } from "cotangent";
import { toModule, toStableHLO } from "cotangent/export";
import { loadCheckpoint, loadNpz, saveCheckpoint, saveNpz } from "cotangent/io";

/** Has each worker count the chunks that it takes, since the results cannot show who made them. */
function countHelp() {
  const threads = process.getBuiltinModule("node:worker_threads");
  const { Worker } = threads;
  const chunks = new Int32Array(new SharedArrayBuffer(4));
  const count = "Atomics.add(process.getBuiltinModule('node:worker_threads').workerData, 0, 1);";
  threads.Worker = class extends Worker {
    constructor(source, options) {
      super(source.replace("run(end - 1", `${count} $&`), { ...options, workerData: chunks });
    }
  };
  return () => Atomics.load(chunks, 0);
}

function threaded() {
  const helped = countHelp();
  const x = np.linspace(0, 1, 300_000);
  const [alone, together] = [1, 2].map((threads) =>
    jit((x) => np.sin(x).mean(), { backend: cpu({ threads }) }),
  );
  const mean = alone(x).item();
  let repeats = true;
  for (let call = 0; helped() < 20 && call < 20_000; call++)
    repeats &&= together(x).item() === mean;
  return { mean, repeats, helped: helped() > 0 };
}

const cubes = (x) => x.pow(3).sum();
const x = np.array([1, 2]);
const threads = threaded();
await saveCheckpoint("weights.checkpoint", { x });
const source = toModule(grad(cubes), [x]);
const slope = await import(`data:text/javascript;base64,${Buffer.from(source).toString("base64")}`);

console.log(
  JSON.stringify({
    version: process.versions.deno ?? process.versions.bun ?? process.versions.node,
    hessian: jit(hessian(cubes))(x).toArray(),
    threads,
    npz: loadNpz(saveNpz({ x })).x.toArray(),
    checkpoint: (await loadCheckpoint("weights.checkpoint")).x.toArray(),
    module: [...slope.default(new Float64Array([1, 2]))],
    stableHlo: toStableHLO(grad(cubes), [x]),
  }),
);
