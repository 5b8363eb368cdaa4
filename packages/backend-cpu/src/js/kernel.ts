import {
  type Access,
  type Affine,
  type Buffer,
  bytesPerElement,
  type Call,
  combine,
  type Instruction,
  type Kernel,
  type Layout,
  type MatmulKernel,
  type ReduceKernel,
  type Routine,
  type Scalar,
  type Statement,
  scalar,
  scheduleWithCalls,
} from "@cotangent/compiler";
import { type DType, identityOf, type Shape } from "@cotangent/core";
import { productAccesses } from "../product.ts";
import { scatterInOrder } from "../sequential.ts";
import { printComputation, printNumber } from "./expression.ts";

/** The typed array over the arena through which each dtype is read. */
export const ARRAY_NAMES: Record<DType, string> = {
  bool: "i32",
  int32: "i32",
  uint32: "u32",
  float32: "f32",
  float64: "f64",
};

export function indent(lines: readonly string[]): string[] {
  return lines.map((line) => `  ${line}`);
}

/** Prints kernels as loops over typed arrays. The coordinate along axis k is `ik`. */
export class KernelPrinter {
  /** The functions that the kernels so far call. */
  readonly called: Map<string, Call> = new Map();
  readonly #layout: Layout;
  #names = 0;

  constructor(layout: Layout) {
    this.#layout = layout;
  }

  print(kernel: Kernel): string[] {
    this.#names = 0;
    switch (kernel.kind) {
      case "map": {
        const lines: string[] = [];
        const values = this.#evaluate(
          kernel.stores.map(({ value }) => value),
          lines,
        );
        return loops(kernel.domain, [
          ...lines,
          ...kernel.stores.map(({ access }, at) => `${this.#at(access)} = ${values[at]};`),
        ]);
      }
      case "reduce":
        return this.#reduce(kernel);
      case "matmul":
        return this.#reduce(asReduction(kernel));
      case "scatter":
        return this.#routine(scatterInOrder(kernel));
      case "routine":
        return this.#routine(kernel);
    }
  }

  printCalled(call: Call): string[] {
    this.#names = 0;
    const lines: string[] = [];
    const [result] = this.#evaluate([scalar.bodyOf(call)], lines);
    const parameters = call.operands.map((_, id) => `local${id}`).join(", ");
    return [
      `function ${call.name}(${parameters}) {`,
      ...indent([...lines, `return ${result};`]),
      "}",
    ];
  }

  /** The element of a buffer at the sum of these terms. */
  element(buffer: Buffer, offset = 0, ...terms: readonly string[]): string {
    const start = (this.#layout.offsets.get(buffer) as number) / bytesPerElement(buffer.dtype);
    return `${ARRAY_NAMES[buffer.dtype]}[${[start + offset, ...terms].join(" + ")}]`;
  }

  #at(access: Access): string {
    const { buffer, offset, shift } = access;
    const moved = shift ? [`${shift.stride} * ${this.element(shift.counter)}`] : [];
    return this.element(buffer, offset, ...moved, ...termsOf(access));
  }

  /** Sums of `float32` are kept in doubles, which are JavaScript's own type. */
  #reduce({ domain, keptRank, stores }: ReduceKernel): string[] {
    const terms = stores.map(({ value }) =>
      value.dtype === "float32" ? scalar.convert(value, "float64") : value,
    );
    const lines: string[] = [];
    const totals = this.#evaluate(
      terms.map((term, id) =>
        combine(stores[id].combiner, { kind: "local", id, dtype: term.dtype }, term),
      ),
      lines,
    );
    return loops(domain.slice(0, keptRank), [
      ...stores.map(
        ({ combiner }, id) => `let local${id} = ${identityOf(combiner, terms[id].dtype)};`,
      ),
      ...loops(
        domain,
        [...lines, ...totals.map((total, id) => `local${id} = ${total};`)],
        keptRank,
      ),
      ...stores.map(({ access }, id) => `${this.#at(access)} = local${id};`),
    ]);
  }

  #routine({ domain, locals, body }: Routine): string[] {
    return [
      ...locals.map((_, id) => `let local${id} = 0;`),
      ...loops(
        domain,
        body.flatMap((each) => this.#statement(each)),
      ),
    ];
  }

  #statement(statement: Statement): string[] {
    const lines: string[] = [];
    if (statement.kind === "assign") {
      const [value] = this.#evaluate([statement.value], lines);
      return [...lines, `local${statement.local} = ${value};`];
    }
    if (statement.kind === "write") {
      const [position, value] = this.#evaluate([statement.position, statement.value], lines);
      return [...lines, `${this.element(statement.buffer, 0, position)} = ${value};`];
    }
    const [condition] = this.#evaluate([statement.condition], lines);
    const body = statement.body.flatMap((each) => this.#statement(each));
    return statement.kind === "if"
      ? [...lines, `if (${condition}) {`, ...indent(body), "}"]
      : ["for (;;) {", ...indent([...lines, `if (!${condition}) break;`, ...body]), "}"];
  }

  /** Appends the lines that compute these scalars, and gives the text of each. */
  #evaluate(roots: readonly Scalar[], lines: string[]): string[] {
    const { instructions, results } = scheduleWithCalls(roots);
    const names = new Map<Instruction<Scalar>, string>();
    const nameOf = (instruction: Instruction<Scalar>) => names.get(instruction) as string;
    const emit = (instruction: Instruction<Scalar>, block: string[]): void => {
      const { node, operands, guarded } = instruction;
      if (node.kind === "constant" || node.kind === "local") {
        names.set(instruction, node.kind === "local" ? `local${node.id}` : printNumber(node.value));
        return;
      }
      const name = `v${this.#names++}`;
      names.set(instruction, name);
      if (guarded.length === 0) {
        block.push(`const ${name} = ${this.#text(node, operands.map(nameOf))};`);
        return;
      }
      const seldom: string[] = [];
      for (const each of guarded) emit(each, seldom);
      const [condition, onTrue, onFalse] = operands.map(nameOf);
      block.push(
        `let ${name} = ${onFalse};`,
        `if (${condition}) {`,
        ...indent([...seldom, `${name} = ${onTrue};`]),
        "}",
      );
    };
    for (const instruction of instructions) emit(instruction, lines);
    return results.map(nameOf);
  }

  #text(
    node: Exclude<Scalar, { kind: "constant" | "local" }>,
    operands: readonly string[],
  ): string {
    if (node.kind === "computation") return printComputation(node, operands);
    if (node.kind === "call") {
      this.called.set(node.name, node);
      return `${node.name}(${operands.join(", ")})`;
    }
    if (node.kind === "gather") return this.element(node.buffer, 0, operands[0]);
    return node.kind === "load"
      ? this.#at(node.access)
      : [node.affine.offset, ...termsOf(node.affine)].join(" + ");
  }
}

function termsOf({ strides }: Affine): string[] {
  return strides.flatMap((stride, axis) =>
    stride === 0 ? [] : stride === 1 ? `i${axis}` : `${stride} * i${axis}`,
  );
}

/** The body inside one loop for each axis from `first` on. */
function loops(domain: Shape, body: readonly string[], first = 0): string[] {
  if (first === domain.length) return [...body];
  const head = `for (let i${first} = 0; i${first} < ${domain[first]}; i${first}++) {`;
  return [head, ...indent(loops(domain, body, first + 1)), "}"];
}

function asReduction(kernel: MatmulKernel): ReduceKernel {
  const { domain, left, right, product } = productAccesses(kernel);
  const [x, y] = [left, right].map((access) => scalar.convert(scalar.load(access), "float64"));
  return {
    kind: "reduce",
    domain,
    keptRank: domain.length - 1,
    stores: [{ access: product, value: scalar.mul(x, y), combiner: "add" }],
  };
}
