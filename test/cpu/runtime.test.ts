import { describe, expect, test } from "vitest";
import { inNode } from "../support/process.ts";

const IMPORT = 'import { cpu, grad, hessian, jit, np } from "cotangent";';

describe("where code generation is forbidden", () => {
  const source = (prelude = "") => `${IMPORT} ${prelude}
    const f = jit(hessian((x) => x.pow(3).sum()));
    const x = np.array([1, 2]);
    const start = f.inspect(x).kernels[0]?.source.slice(0, 5) ?? "none";
    console.log(JSON.stringify([start, f(x).toArray(), np.cumsum(np.ones([5000])).sum().item()]));`;
  const results = [
    [
      [6, 0],
      [0, 12],
    ],
    12502500,
  ];
  const noWasm = "delete globalThis.WebAssembly;";

  test.each([
    ["nothing", "(func", "", []],
    ["eval", "(func", "", ["--disallow-code-generation-from-strings"]],
    ["Wasm", "funct", noWasm, []],
    ["both", "none", noWasm, ["--disallow-code-generation-from-strings"]],
  ])("%s", async (_, start, prelude, flags) => {
    expect(await inNode(source(prelude), ...flags)).toEqual([start, ...results]);
  });
});

describe("threads", () => {
  /** Edits each worker's program, and reports whether the results stayed right and how many workers ran a chunk. */
  const withWorkers = (edit: string, calls: string) => `${IMPORT}
    const threads = process.getBuiltinModule("node:worker_threads");
    const { Worker } = threads;
    const claims = new Int32Array(new SharedArrayBuffer(4));
    threads.Worker = function (source, options) {
      const claim = "Atomics.add(process.getBuiltinModule('node:worker_threads').workerData, 0, 1);";
      const edited = source.replace("run(end - 1, thread);", claim + ${JSON.stringify(edit)});
      if (${edit === "refuse"}) throw new Error("no threads here");
      return new Worker(edited, { ...options, workerData: claims });
    };
    const x = np.linspace(0, 1, 300_000);
    const [expected, f] = [1, 2].map((threads) => jit((x) => np.sin(x).sum(), { backend: cpu({ threads }) }));
    let isRight = true;
    for (let call = 0; ${calls}; call++) isRight &&= f(x).item() === expected(x).item();
    isRight &&= f(x).item() === expected(x).item();
    console.log(JSON.stringify({ isRight, helped: claims[0] > 0 }));`;
  const untilHelped = "Atomics.load(claims, 0) === 0 && call < 20_000";

  test.each([
    ["helps, and lets the process end", "run(end - 1, thread);"],
    ["throws", "throw new Error('trap');"],
    ["dies", "process.exit();"],
    ["hangs", "Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);"],
  ])("a worker that %s", async (_, edit) => {
    expect(await inNode(withWorkers(edit, untilHelped))).toEqual({ isRight: true, helped: true });
  });

  test("a worker that cannot start", async () => {
    expect(await inNode(withWorkers("refuse", "call < 3"))).toEqual({
      isRight: true,
      helped: false,
    });
  });
});

describe("memory stays flat in a synchronous loop, with nothing disposed", () => {
  const growth = (setup: string, calls: number) => `${IMPORT} ${setup}
    const loop = (count) => { for (let call = 0; call < count; call++) step(call); return process.memoryUsage.rss() / 2 ** 20; };
    const before = loop(${calls / 5});
    console.log(loop(${calls}) - before);`;

  test.each([
    [
      "100,000 jitted calls",
      "let x = np.ones([16]); const f = jit(grad((x) => np.sin(x).sum())); const step = () => (x = f(x));",
      100_000,
      60,
    ],
    [
      "5,000 un-jitted gradients with changing constants",
      "const x = np.ones([3000]); const step = (call) => grad((x) => np.sin(x.mul(call)).sum())(x);",
      5000,
      150,
    ],
    [
      "2,000 operations on 4 MB",
      "let x = np.arange(2 ** 20); const step = () => (x = x.add(1));",
      2000,
      400,
    ],
  ])("%s", async (_, setup, calls, megabytes) => {
    expect(await inNode(growth(setup, calls))).toBeLessThan(megabytes);
  });
});

test("a chain of 100,000 operations differentiates and runs", async () => {
  const slopes = await inNode(`${IMPORT}
    const chain = (x) => { for (let step = 0; step < 50_000; step++) x = np.sin(x).add(1e-4); return x; };
    let [x, slope] = [0.5, 0];
    for (let step = 0; step < 50_000; step++) [x, slope] = [Math.sin(x) + 1e-4, slope + Math.log(Math.cos(x))];
    console.log(JSON.stringify([slope, ...[grad(chain), jit(grad(chain))].map((f) => Math.log(f(0.5).item()))]));`);
  expect(slopes).toEqual(slopes.map(() => expect.closeTo(slopes[0], 6)));
});
