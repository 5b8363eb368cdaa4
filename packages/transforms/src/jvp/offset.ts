import {
  type Atom,
  type Builder,
  buildProgram,
  isElementwise,
  isFloat,
  literal,
  type Operation,
  type Program,
  programsOf,
  range,
  sizeOf,
  typesOf,
  walk,
} from "@cotangent/core";
import type { Marks } from "../lifting.ts";

/**
 * Makes a program fail unless its last `results` are zero when its last `parameters` are, since a
 * transpose would lose the offset. A term such as a closed-over tensor may well hold zeros, so only
 * the run can tell; a program with no such term is left as it is.
 */
export function refuseOffsets(
  program: Program,
  { parameters, results }: { readonly parameters: number; readonly results: number },
  message: string,
): Program {
  const { inputs, outputs } = program;
  const isLinear = inputs.map((_, at) => at >= inputs.length - parameters);
  const suspects = vanishing(program, isLinear).map(
    (vanishes, at) => !vanishes && at >= outputs.length - results && holdsFloats(outputs[at]),
  );
  if (!suspects.includes(true)) return program;
  return buildProgram(typesOf(inputs), (builder, atoms) => {
    const origin = atoms.map((atom, at) => (isLinear[at] ? literal(0, atom.type) : atom));
    const offsets = builder.inline(program, origin);
    const linear = atoms.filter((atom, at) => isLinear[at] && holdsFloats(atom));
    return builder
      .inline(program, atoms)
      .map((result, at) =>
        suspects[at] ? guard(builder, result, offsets[at], linear, message) : result,
      );
  });
}

function guard(
  builder: Builder,
  result: Atom,
  offset: Atom,
  linear: readonly Atom[],
  message: string,
): Atom {
  const { shape, element } = result.type;
  // A NaN passes: it is what an infinite slope makes of zero.
  const isOffset = builder.apply("less", 0, builder.apply("abs", offset));
  const holds = builder.apply("not", builder.reduce("maximum", isOffset, range(shape.length)));
  // Reverse mode skips a result that is all offset. A choice that is never made brings it here.
  const tied = linear.reduce((chosen, atom) => {
    const total = builder.reduce("add", atom, range(atom.type.shape.length));
    const other = builder.broadcast(builder.convert(total, element), shape, []);
    return builder.select(builder.broadcast(holds, shape, []), chosen, other);
  }, result);
  return builder.single({ primitive: "assert", code: "not-linear", message }, holds, tied);
}

function holdsFloats({ type }: Atom): boolean {
  return isFloat(type.element) && sizeOf(type.shape) > 0;
}

/** Which results look to be zero when the marked inputs are. */
function vanishing(program: Program, marks: Marks): boolean[] {
  return walk<boolean>(program, marks, {
    literal: ({ value }) => value === 0,
    equation: ({ operation, inputs, outputs }, operands) => {
      const inner = vanishingWithin(operation, operands);
      if (inner !== undefined) return inner;
      const floats = operands.filter((_, at) => isFloat(inputs[at].type.element));
      const vanishes = floats.includes(true) && !(isSum(operation) && floats.includes(false));
      return outputs.map(() => vanishes);
    },
  });
}

/** A loop is taken on trust: a solver forgets its first guess only to within its tolerance. */
function vanishingWithin(operation: Operation, operands: Marks): boolean[] | undefined {
  const { primitive } = operation;
  if (primitive !== "switch" && primitive !== "checkpoint" && primitive !== "customJvp") return;
  return programsOf(operation)
    .map((inner) => vanishing(inner, operands.slice(primitive === "switch" ? 1 : 0)))
    .reduce((all, each) => all.map((vanishes, at) => vanishes && each[at]));
}

/** Whether one operand can show in the result though the others are zero. */
function isSum(operation: Operation): boolean {
  const { primitive } = operation;
  if (primitive === "multiply" || primitive === "divide") return false;
  return primitive === "concatenate" || primitive === "scatter" || isElementwise(operation);
}
