import { cpu, deviceGet, hessian, jit, np } from "cotangent";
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

async function compute() {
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
