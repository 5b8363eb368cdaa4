import { fail } from "../errors.ts";
import type { Atom, Equation, Variable } from "../ir/program.ts";
import { isFloat, showType } from "../ir/types.ts";
import { fillLiteral, type HostValue } from "./storage.ts";
import { activeTraces, checkLive, runNow, storedTypeOf, type Trace, type Value } from "./trace.ts";

/** A value's elements, now, or an error that says why `operation` cannot have them. */
export function readValue(operation: string, value: Value): HostValue {
  if (value.kind === "host") return value;
  const subject = `${operation}: this ${showType(storedTypeOf(value))} tensor`;
  switch (value.kind) {
    case "literal":
      return fillLiteral(value);
    case "device":
      return fail(
        "device-read",
        `${subject} is on the "${value.backend.name}" device, which cannot be read ` +
          "synchronously. Use (await deviceGet(tensor)) first.",
      );
    case "traced":
      return readValue(operation, concreteValue(subject, value));
  }
}

function concreteValue(subject: string, value: Value & { kind: "traced" }): Value {
  checkLive(value);
  const opaque = activeTraces.findLast((trace) => !trace.readable);
  if (opaque !== undefined) {
    fail(
      "traced-read",
      `${subject} is being traced inside ${opaque.name}, so it has no single value yet. To branch ` +
        "on it, use lax.cond or np.where; to see it, return it from the function.",
    );
  }
  const known = resolve(value);
  if (!known.carriesGradient) return known.value;
  return fail(
    "traced-read",
    `${subject} depends on an argument that is being differentiated, and a JavaScript number ` +
      "would lose its gradient. Read a comparison, such as x.lt(1).item(), or read " +
      "lax.stopGradient(x) if it should count as a constant.",
  );
}

interface Known {
  readonly value: Value;
  readonly carriesGradient: boolean;
}

const evaluations = new WeakMap<Trace, Evaluation>();

function resolve(value: Value): Known {
  if (value.kind !== "traced") return { value, carriesGradient: false };
  const evaluation = evaluations.get(value.trace) ?? new Evaluation(value.trace);
  evaluations.set(value.trace, evaluation);
  return evaluation.demand(value.variable);
}

/** Runs the recorded equations that a read needs, each once however many reads follow. */
class Evaluation {
  readonly #trace: Trace;
  readonly #known = new Map<Variable, Known>();
  readonly #definitions = new Map<Variable, Equation>();
  #indexed = 0;

  constructor(trace: Trace) {
    this.#trace = trace;
  }

  demand(target: Variable): Known {
    this.#indexNewEquations();
    const pending = [target];
    while (pending.length > 0) {
      const next = pending[pending.length - 1];
      const equation = this.#definitions.get(next);
      const missing = equation?.inputs.filter((input) => this.#isMissing(input)) ?? [];
      for (const input of missing) pending.push(input as Variable);
      if (missing.length > 0) continue;
      pending.pop();
      if (this.#known.has(next)) continue;
      if (equation === undefined) this.#known.set(next, this.#resolveInput(next));
      else this.#run(equation);
    }
    return this.#lookUp(target);
  }

  #indexNewEquations(): void {
    const { equations } = this.#trace.builder;
    for (const equation of equations.slice(this.#indexed)) {
      for (const output of equation.outputs) this.#definitions.set(output, equation);
    }
    this.#indexed = equations.length;
  }

  #isMissing(atom: Atom): boolean {
    return atom.kind === "variable" && !this.#known.has(atom);
  }

  #lookUp(atom: Atom): Known {
    return atom.kind === "literal" ? resolve(atom) : (this.#known.get(atom) as Known);
  }

  #resolveInput(input: Variable): Known {
    const argument = this.#trace.arguments.get(input);
    if (argument !== undefined) {
      return { value: resolve(argument).value, carriesGradient: isFloat(input.type.element) };
    }
    return resolve(
      this.#trace.captured.get(input) ??
        fail(
          "traced-read",
          `A tangent inside ${this.#trace.name} has no single value to read. To branch on it, use ` +
            "lax.cond or np.where.",
        ),
    );
  }

  #run({ operation, inputs, outputs }: Equation): void {
    const operands = inputs.map((input) => this.#lookUp(input));
    const results = runNow(
      operands.map(({ value }) => value),
      (builder, atoms) =>
        builder.emit(
          operation,
          // A device narrows weak results, which come back here as operands.
          atoms.map((atom, index) => builder.convert(atom, inputs[index].type.element)),
        ),
    );
    const passesGradient =
      operation.primitive !== "stopGradient" && operands.some((known) => known.carriesGradient);
    for (const [index, output] of outputs.entries()) {
      const carriesGradient = passesGradient && isFloat(output.type.element);
      this.#known.set(output, { value: results[index], carriesGradient });
    }
  }
}
