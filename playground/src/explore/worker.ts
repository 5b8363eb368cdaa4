import {
  deviceGet,
  grad,
  hessian,
  jacfwd,
  jacrev,
  jit,
  laplacian,
  makeProgram,
  np,
  type Tensor,
  tree,
  vmap,
} from "cotangent";
import { openBackend } from "../shared/backend.ts";
import { type Engine, findGpu, NO_WEBGPU } from "../shared/engines.ts";
import { serveJob } from "../shared/job.ts";
import { measure } from "../shared/timing.ts";
import { sampleCurves } from "./curves.ts";
import { evaluateArgument, evaluateFunction, explain, type Typed } from "./evaluate.ts";
import type { Listing, Report, Request, Transform } from "./protocol.ts";

const WRAPPERS: Record<Transform, (f: Typed) => Typed> = {
  grad,
  jacfwd,
  jacrev,
  hessian,
  laplacian,
  vmap,
};
const LISTINGS: Partial<Record<Engine, Listing>> = { js: "JavaScript", webgpu: "WGSL" };
const TIMING_MS = 100;
const MOST_VALUES = 200;

/** Each `vmap` gets copies of x along a new axis: many for the first, and few after that. */
function batch(x: Tensor, stack: readonly Transform[]): Tensor {
  const axes = stack.filter((name) => name === "vmap").map((_, at) => (at === 0 ? 1000 : 4));
  return np.broadcastTo(x, [...axes.reverse(), ...x.shape]);
}

/** The type, then the values: only the leading ones of a large result. */
function summarise(result: Tensor): string {
  let part = result;
  while (part.size > MOST_VALUES) part = part.get(0);
  const index = Array(result.ndim - part.ndim).fill(0);
  const type = `${result.dtype}[${result.shape.join(", ")}]`;
  return `${type}${index.length > 0 ? `, at [${index.join(", ")}]` : ""}\n${part}`;
}

async function* runOn(engine: Engine, f: Typed, x: Tensor): AsyncIterable<Report> {
  const listing = LISTINGS[engine];
  try {
    if (engine === "webgpu" && !(await findGpu())) throw new Error(NO_WEBGPU);
    const backend = await openBackend(engine);
    const compiled = jit(f, { backend });
    const call = engine === "webgpu" ? () => deviceGet(compiled(x)) : () => compiled(x);
    const [timing] = await measure(call, TIMING_MS);
    yield { kind: "timing", engine, timing };
    if (!listing) return;
    const kernels = compiled.inspect(x).kernels.map(({ name, source }) => `// ${name}\n${source}`);
    yield { kind: "listing", listing, text: kernels.join("\n\n") || "// No kernel is needed." };
  } catch (error) {
    yield { kind: "no-timing", engine, reason: explain(error) };
    if (listing) yield { kind: "listing", listing, text: explain(error) };
  }
}

function plot(f: Typed, x: Tensor): Report {
  try {
    return { kind: "curves", curves: sampleCurves(f, x) };
  } catch (error) {
    return { kind: "no-curves", reason: `No plot. ${explain(error)}` };
  }
}

async function* explore({ source, argument, stack }: Request): AsyncIterable<Report> {
  const f = evaluateFunction(source);
  const point = evaluateArgument(argument);
  const transformed = stack.reduce((inner, name) => WRAPPERS[name](inner), f);
  const x = batch(point, stack);
  yield { kind: "listing", listing: "IR", text: String(makeProgram(transformed)(x)) };
  // Wasm is timed before anything else has compiled this program, so that its first call is one.
  yield* runOn("wasm", transformed, x);
  const results = tree.leaves(jit(transformed)(x));
  if (results.length === 0) throw new Error("The function returned no tensor.");
  yield { kind: "result", text: results.map(summarise).join("\n") };
  yield plot(f, point);
  yield* runOn("js", transformed, x);
  yield* runOn("webgpu", transformed, x);
}

serveJob(explore, explain);
