import { cpu, deviceGet, grad, hessian, jit, np } from "cotangent";
import { webgpu } from "cotangent/webgpu";

const BACKENDS = { default: () => undefined, wasm: () => cpu({ engine: "wasm" }), webgpu };

/** Counts the modules that the page manages to compile. */
let wasmModules = 0;
WebAssembly.Module = new Proxy(WebAssembly.Module, {
  construct(target, parameters) {
    const module = new target(...parameters);
    wasmModules++;
    return module;
  },
});

/** Tiled products and tree reductions, which share dispatches. Gives the error against the CPU. */
async function compareLayer() {
  const loss = ([weights, bias], x) => np.tanh(x.matmul(weights).add(bias)).sum();
  const wave = (rows) =>
    np
      .sin(np.arange(rows * 64))
      .reshape([rows, 64])
      .div(8);
  const args = [[wave(64), wave(1)], wave(200)];
  const slope = jit(grad(loss), { backend: await webgpu() });
  const [actual, expected] = [await deviceGet(slope(...args)), grad(loss)(...args)];
  const errors = actual.map((each, at) => np.abs(each.sub(expected[at])).max().item());
  const profile = await slope.profile(...args);
  return { error: Math.max(...errors), kernels: profile.map(({ name }) => name) };
}

async function compute() {
  if (location.hash === "#layer") return compareLayer();
  const backend = await BACKENDS[location.hash.slice(1)]();
  const f = (x) =>
    np
      .sin(x)
      .mul(x)
      .sum()
      .add(x.get(0).mul(x.get(1)));
  const result = await deviceGet(jit(hessian(f), { backend })(np.array([1, 2])));
  return { hessian: result.toArray(), dtype: result.dtype, usedWasm: wasmModules > 0 };
}

compute()
  .catch((error) => ({ code: error.code, message: error.message }))
  .then((outcome) => {
    document.body.append(
      Object.assign(document.createElement("output"), { value: JSON.stringify(outcome) }),
    );
  });
