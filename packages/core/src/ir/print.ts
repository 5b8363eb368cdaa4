import { FUNCTIONS } from "./elementwise.ts";
import type { Atom, Equation, Operation, Program, Variable } from "./program.ts";
import type { ElementType, TensorType } from "./types.ts";

const ELEMENT_NAMES: Record<ElementType, string> = {
  bool: "bool",
  int32: "i32",
  uint32: "u32",
  float32: "f32",
  float64: "f64",
  weak: "weak",
};

/**
 * The program as text. Names follow the order of definition and nothing is left out, so two
 * programs print alike exactly when they have the same structure: caches use the text as a key.
 */
export function printProgram({ inputs, equations, outputs }: Program): string {
  const names = new Map<Variable, string>();
  const define = (variable: Variable): string => {
    const name = nameAt(names.size);
    names.set(variable, name);
    return `${name}:${printType(variable.type)}`;
  };
  const use = (atom: Atom): string =>
    atom.kind === "variable"
      ? (names.get(atom) ?? "?")
      : `${Object.is(atom.value, -0) ? "-0" : atom.value}:${printType(atom.type)}`;
  const printEquation = (equation: Equation): string => {
    const call = [printOperation(equation.operation), ...equation.inputs.map(use)].join(" ");
    return `    ${equation.outputs.map(define).join(" ")} = ${call.replaceAll("\n", "\n    ")}\n`;
  };
  const head = ["{ lambda", ...inputs.map(define), ". let\n"].join(" ");
  return `${head}${equations.map(printEquation).join("")}  in (${outputs.map(use).join(", ")}) }`;
}

export function printOperation(operation: Operation): string {
  if (operation.primitive in FUNCTIONS) return operation.primitive;
  // A plain loop, since every pass prints every operation to find those that it has met before.
  let fields = "";
  for (const name of Object.keys(operation)) {
    const value: unknown = Reflect.get(operation, name);
    if (name === "primitive" || typeof value === "function") continue;
    fields += `${fields && " "}${name}=${printParameter(value)}`;
  }
  return fields === "" ? operation.primitive : `${operation.primitive}[${fields}]`;
}

export function printType({ element, shape }: TensorType): string {
  return `${ELEMENT_NAMES[element]}[${shape.join(",")}]`;
}

function printParameter(value: unknown): string {
  return Array.isArray(value) ? `(${value.map(printParameter).join(",")})` : String(value);
}

/** a, b, …, z, ba, bb, … */
function nameAt(position: number): string {
  const letter = String.fromCharCode(97 + (position % 26));
  return position < 26 ? letter : nameAt(Math.floor(position / 26)) + letter;
}

const PRINTABLE = {
  toString(this: Program): string {
    return printProgram(this);
  },
};

/** Every program is made here, so that `String(program)` prints it. */
export function programOf(
  inputs: readonly Variable[],
  equations: readonly Equation[],
  outputs: readonly Atom[],
): Program {
  return Object.assign(Object.create(PRINTABLE), { inputs, equations, outputs });
}
