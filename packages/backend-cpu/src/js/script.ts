import {
  type Assertion,
  isKernel,
  type Kernel,
  type Layout,
  type Plan,
  type Step,
  usageOf,
} from "@cotangent/compiler";
import { kernelName } from "../names.ts";
import { layOutArena } from "../residents.ts";
import { helpersFor } from "./expression.ts";
import { indent, KernelPrinter } from "./kernel.ts";

/**
 * A plan as JavaScript. `source` declares `function run()`, and expects in scope the arena's views
 * `f32`, `f64`, `i32` and `u32`, and `fail(index)`, which throws for that one of the `assertions`.
 */
export interface Script {
  readonly source: string;
  readonly layout: Layout;
  readonly kernels: readonly PrintedKernel[];
  readonly assertions: readonly Assertion[];
}

interface PrintedKernel {
  readonly name: string;
  readonly source: string;
  readonly kernel: Kernel;
}

export function scriptOf(plan: Plan): Script {
  const layout = layOutArena({ ...plan, steps: plan.steps.map(usageOf) });
  const printer = new KernelPrinter(layout);
  const kernels: PrintedKernel[] = [];
  const assertions: Assertion[] = [];
  const block = (steps: readonly Step[]): string[] => indent(steps.flatMap(statement));
  const statement = (step: Step): string[] => {
    if (isKernel(step)) {
      const name = kernelName(step, kernels.length);
      kernels.push({
        name,
        kernel: step,
        source: [`function ${name}() {`, ...indent(printer.print(step)), "}"].join("\n"),
      });
      return [`${name}();`];
    }
    switch (step.kind) {
      case "repeat":
        return [`for (let step = 0; step < ${step.count}; step++) {`, ...block(step.body), "}"];
      case "while":
        return [`while (${printer.element(step.condition)}) {`, ...block(step.body), "}"];
      case "branch":
        return [
          `switch (${printer.element(step.selector)}) {`,
          ...indent(
            step.branches.flatMap((branch, at) => [`case ${at}:`, ...block(branch), "  break;"]),
          ),
          "}",
        ];
      case "assertion":
        return [`if (!${printer.element(step.condition)}) fail(${assertions.push(step) - 1});`];
      case "fence":
        return [];
    }
  };
  const main = ["function run() {", ...block(plan.steps), "}"].join("\n");
  // A Map's iterator also visits what these functions call in their turn.
  const called = Array.from(printer.called.values(), (call) =>
    printer.printCalled(call).join("\n"),
  );
  const code = [...called, ...kernels.map(({ source }) => source), main].join("\n\n");
  return { source: [...helpersFor(code), code].join("\n\n"), layout, kernels, assertions };
}
