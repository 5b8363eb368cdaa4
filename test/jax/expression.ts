/**
 * A case is written once, as ordinary calls on stand-ins for the library. The stand-ins only note
 * what was done to them; the note can then be run on Cotangent, or printed as Python for JAX.
 */

/** A tensor argument of a case. Derivatives are taken by every `float64` one. */
export interface Input {
  readonly label: string;
  readonly dtype: "float64" | "float32" | "int32" | "uint32" | "bool";
  readonly shape: readonly number[];
  /** Its elements, given uniform numbers that depend only on its place in the case. */
  readonly fill: (uniform: () => number) => number[];
}

/** A stand-in. It has every property and takes every call. */
export interface Expression {
  (...operands: Term[]): Expression;
  readonly [key: string]: Expression;
}

export type Term =
  | Expression
  | ((...parameters: Expression[]) => Term)
  | readonly Term[]
  | { readonly [key: string]: Term }
  | number
  | string
  | boolean
  | null
  | undefined;

export type Node =
  | { kind: "export"; path: string }
  | { kind: "input"; input: Input }
  | { kind: "member"; object: Term; key: string }
  | { kind: "call"; callee: Term; operands: Term[] }
  | { kind: "bound"; value: unknown };

const nodes = new WeakMap<object, Node>();

export function nodeOf(term: Term): Node | undefined {
  return typeof term === "function" ? nodes.get(term) : undefined;
}

export function expression(node: Node): Expression {
  const self = new Proxy(() => {}, {
    apply: (_, __, operands) => expression({ kind: "call", callee: self, operands }),
    get: (_, key: string) =>
      expression(
        node.kind === "export"
          ? { kind: "export", path: node.path === "" ? key : `${node.path}.${key}` }
          : { kind: "member", object: self, key },
      ),
  }) as Expression;
  nodes.set(self, node);
  return self;
}

/** Stands in for the `cotangent` module. */
export const library = expression({ kind: "export", path: "" });

export const bound = (value: unknown) => expression({ kind: "bound", value });

/** Runs a term on the real module. */
export function evaluate(term: Term, module: object, inputs: ReadonlyMap<Input, unknown>): unknown {
  const member = (object: unknown, key: string) => Reflect.get(Object(object), key);
  const run = (each: Term): unknown => {
    const node = nodeOf(each);
    switch (node?.kind) {
      case "export":
        return node.path.split(".").reduce(member, module);
      case "input":
        return inputs.get(node.input);
      case "bound":
        return node.value;
      case "member": {
        const object = run(node.object);
        const value = member(object, node.key);
        return typeof value === "function" ? value.bind(object) : value;
      }
      case "call":
        return Reflect.apply(run(node.callee) as () => unknown, undefined, node.operands.map(run));
    }
    if (typeof each === "function") return (...values) => run(each(...values.map(bound)));
    if (Array.isArray(each)) return each.map(run);
    if (typeof each !== "object" || each === null) return each;
    return Object.fromEntries(Object.entries(each).map(([key, value]) => [key, run(value)]));
  };
  return run(term);
}
