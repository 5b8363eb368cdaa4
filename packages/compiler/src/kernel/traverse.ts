import type { Access, Buffer } from "./memory.ts";
import type { Kernel, Statement, Step } from "./plan.ts";
import type { Scalar } from "./scalar.ts";

/** The lists of steps directly inside a step. */
export function bodiesOf(step: Step): readonly (readonly Step[])[] {
  if (step.kind === "branch") return step.branches;
  return step.kind === "repeat" || step.kind === "while" ? [step.body] : [];
}

export function isKernel(step: Step): step is Kernel {
  return step.kind !== "assertion" && step.kind !== "fence" && bodiesOf(step).length === 0;
}

/** Every kernel, those inside loops and branches included. */
export function kernelsOf(steps: readonly Step[]): Kernel[] {
  return steps.flatMap((step) => (isKernel(step) ? [step] : bodiesOf(step).flatMap(kernelsOf)));
}

/** The roots of all the expressions in a kernel. */
export function scalarsOf(kernel: Kernel): Scalar[] {
  switch (kernel.kind) {
    case "map":
    case "reduce":
      return kernel.stores.map(({ value }) => value);
    case "matmul":
      return [];
    case "scatter":
      return [kernel.condition, kernel.position, kernel.value];
    case "routine":
      return statementsOf(kernel.body).flatMap((statement) => {
        if ("condition" in statement) return [statement.condition];
        return statement.kind === "write"
          ? [statement.position, statement.value]
          : [statement.value];
      });
  }
}

/** These statements, and those inside them. */
export function statementsOf(body: readonly Statement[]): Statement[] {
  return body.flatMap((each) => ("body" in each ? [each, ...statementsOf(each.body)] : [each]));
}

/** Every distinct node under these roots, in no particular order. */
export function nodesOf(roots: readonly Scalar[]): Set<Scalar> {
  const nodes = new Set(roots);
  // A Set's iterator also visits what is added on the way.
  for (const node of nodes) {
    if ("operands" in node) for (const operand of node.operands) nodes.add(operand);
  }
  return nodes;
}

export interface Effects {
  readonly reads: Buffer[];
  readonly writes: Buffer[];
}

/** The buffers that a step itself touches, leaving out the steps inside it. */
export function buffersOf(step: Step): Effects {
  if (!isKernel(step)) {
    if (step.kind === "repeat" || step.kind === "fence") return { reads: [], writes: [] };
    return { reads: [step.kind === "branch" ? step.selector : step.condition], writes: [] };
  }
  if (step.kind === "matmul") {
    return { reads: [...new Set([step.left.buffer, step.right.buffer])], writes: [step.product] };
  }
  const stored = "stores" in step ? step.stores.map(({ access }) => access) : [];
  const reads = new Set(stored.flatMap(counterOf));
  for (const node of nodesOf(scalarsOf(step))) {
    if (node.kind === "gather") reads.add(node.buffer);
    if (node.kind !== "load") continue;
    for (const storage of [node.access.buffer, ...counterOf(node.access)]) reads.add(storage);
  }
  return { reads: [...reads], writes: [...new Set(targetsOf(step))] };
}

function counterOf({ shift }: Access): Buffer[] {
  return shift ? [shift.counter] : [];
}

function targetsOf(kernel: Exclude<Kernel, { kind: "matmul" }>): Buffer[] {
  if (kernel.kind === "scatter") return [kernel.target];
  if (kernel.kind !== "routine") return kernel.stores.map(({ access }) => access.buffer);
  return statementsOf(kernel.body).flatMap((each) => (each.kind === "write" ? [each.buffer] : []));
}
