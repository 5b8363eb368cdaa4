import { type Atom, type Equation, type Operation, type Program, programOf } from "@cotangent/core";
import { countMarks, type Marks, marked } from "./lifting.ts";

/** Drops whatever no result depends on, down to the carries and results of loops and branches. */
export function prune({ inputs, equations, outputs }: Program): Program {
  const live = new Set<Atom>(outputs);
  const kept: Equation[] = [];
  for (let position = equations.length - 1; position >= 0; position--) {
    const equation = equations[position];
    if (!equation.outputs.some((output) => live.has(output))) continue;
    const narrowed = narrow(equation, live);
    kept.push(narrowed);
    for (const input of narrowed.inputs) live.add(input);
  }
  return programOf(inputs, kept.reverse(), outputs);
}

/** The program with only these results, and the work that they need. */
export function keepResults({ inputs, equations, outputs }: Program, wanted: Marks): Program {
  return prune(programOf(inputs, equations, marked(outputs, wanted)));
}

export function usedInputs({ inputs, equations, outputs }: Program): boolean[] {
  const used = new Set<Atom>(outputs);
  for (const equation of equations) for (const input of equation.inputs) used.add(input);
  return inputs.map((input) => used.has(input));
}

export function keepInputs({ inputs, equations, outputs }: Program, wanted: Marks): Program {
  return programOf(marked(inputs, wanted), equations, outputs);
}

/** What is left of an operation, and which of its operands and results remain. */
interface Narrowing {
  readonly operation: Operation;
  readonly inputs: Marks;
  readonly outputs: Marks;
}

function narrow(equation: Equation, live: ReadonlySet<Atom>): Equation {
  if (!("body" in equation.operation || "branches" in equation.operation)) return equation;
  const narrowing = narrowOperation(
    equation.operation,
    equation.outputs.map((each) => live.has(each)),
  );
  if (narrowing === undefined) return equation;
  const inputs = marked(equation.inputs, narrowing.inputs);
  const outputs = marked(equation.outputs, narrowing.outputs);
  return { ...equation, operation: narrowing.operation, inputs, outputs };
}

function narrowOperation(operation: Operation, wanted: Marks): Narrowing | undefined {
  switch (operation.primitive) {
    case "scan":
      return narrowScan(operation, wanted);
    case "while":
      return narrowWhile(operation, wanted);
    case "switch": {
      const { programs, inputs } = narrowAll(operation.branches, wanted);
      return {
        operation: { ...operation, branches: programs },
        inputs: [true, ...inputs],
        outputs: wanted,
      };
    }
    case "checkpoint": {
      const { programs, inputs } = narrowAll([operation.body], wanted);
      return { operation: { ...operation, body: programs[0] }, inputs, outputs: wanted };
    }
    default:
      return undefined;
  }
}

function narrowAll(programs: readonly Program[], wanted: Marks) {
  const pruned = programs.map((program) => keepResults(program, wanted));
  const uses = pruned.map(usedInputs);
  const inputs = uses[0].map((_, at) => uses.some((used) => used[at]));
  return { programs: pruned.map((program) => keepInputs(program, inputs)), inputs };
}

/** A carry is wanted if a wanted result of some later step depends on it. */
function narrowBody(
  body: Program,
  constants: number,
  carries: number,
  wanted: Marks,
  also: Marks = [],
) {
  for (let outputs = wanted; ; ) {
    const pruned = keepResults(body, outputs);
    const isCarry = (at: number) => at >= 0 && at < carries;
    const inputs = usedInputs(pruned).map(
      (used, at) =>
        used || Boolean(also[at]) || (isCarry(at - constants) && outputs[at - constants]),
    );
    const grown = outputs.map((mark, at) => (isCarry(at) ? inputs[constants + at] : mark));
    if (countMarks(grown) === countMarks(outputs))
      return { body: keepInputs(pruned, inputs), inputs, outputs };
    outputs = grown;
  }
}

function narrowScan(scan: Operation<"scan">, wanted: Marks): Narrowing {
  const { body, inputs, outputs } = narrowBody(scan.body, scan.constants, scan.carries, wanted);
  const constants = countMarks(inputs, 0, scan.constants);
  const carries = countMarks(outputs, 0, scan.carries);
  return { operation: { ...scan, body, constants, carries }, inputs, outputs };
}

function narrowWhile(loop: Operation<"while">, wanted: Marks): Narrowing {
  const test = prune(loop.condition);
  const { body, inputs, outputs } = narrowBody(
    loop.body,
    loop.constants,
    wanted.length,
    wanted,
    usedInputs(test),
  );
  const constants = countMarks(inputs, 0, loop.constants);
  return {
    operation: { ...loop, condition: keepInputs(test, inputs), body, constants },
    inputs,
    outputs,
  };
}
