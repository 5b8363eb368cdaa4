import { combine, type Routine, type ScatterKernel, scalar } from "@cotangent/compiler";

/** One thread visits the points in order, so collisions need no care. */
export function scatterInOrder(kernel: ScatterKernel): Routine {
  const { domain, mode, target, condition, position } = kernel;
  const value =
    mode === "set" ? kernel.value : combine("add", scalar.gather(target, position), kernel.value);
  const write = { kind: "write", buffer: target, position, value } as const;
  return {
    kind: "routine",
    name: "scatter",
    domain,
    locals: [],
    body: [{ kind: "if", condition, body: [write] }],
  };
}
