import {
  type Atom,
  type Builder,
  CotangentError,
  divide,
  literal,
  type Program,
  sizeOf,
  type TensorType,
  typesOf,
} from "@cotangent/core";
import { emitBasis, startsOf, totalSize } from "./basis.ts";
import { batchContext } from "./batching/batch.ts";
import { allBatched, expand } from "./batching/batched.ts";
import {
  emitPullback,
  forwardProgram,
  linearise,
  type Problem,
  parameterTypes,
  pullbackProgram,
  resultTypes,
} from "./differentiate.ts";
import { isSimplifying, runPass } from "./pass.ts";

// Each function here gives a program from the problem's inputs to its outputs, then the derivatives.

/** The pullback of ones, for each parameter. */
export function gradientProgram(problem: Problem): Program {
  const halves = linearise(problem);
  return runPass("grad", typesOf(problem.program.inputs), (builder, inputs) => {
    const [outputs, residuals] = divide(
      builder.inline(halves.known, inputs),
      problem.program.outputs.length,
    );
    const ones = resultTypes(problem).map((type) => literal(1, type));
    return [...outputs, ...emitPullback(builder, halves, residuals, ones)];
  });
}

/** One block for each result and parameter, in that order, a column at a time. */
export function forwardJacobian(problem: Problem): Program {
  const forward = forwardProgram(problem);
  const [parameters, results] = [parameterTypes(problem), resultTypes(problem)];
  return runPass("jacfwd", typesOf(problem.program.inputs), (builder, inputs) => {
    const { shared, pieces } = overBasis(
      builder,
      forward,
      inputs,
      parameters,
      problem.program.outputs.length,
    );
    const blocks = results.flatMap((result, row) =>
      parameters.map((parameter, column) => {
        const piece = pieces[row][column];
        return asBlock(builder, builder.moveAxis(piece, 0, result.shape.length), result, parameter);
      }),
    );
    // A custom rule may find its value together with its tangent, and so once for each column.
    const outputs = shared.some(({ isBatched }) => isBatched)
      ? builder.inline(problem.program, inputs)
      : shared.map(({ atom }) => atom);
    return [...outputs, ...blocks];
  });
}

/** The same blocks, a row at a time. A mere chain of matrices is multiplied from its narrower end. */
export function reverseJacobian(problem: Problem): Program {
  const halves = linearise(problem);
  const [parameters, results] = [parameterTypes(problem), resultTypes(problem)];
  if (
    totalSize(parameters) < totalSize(results) &&
    isSimplifying() &&
    isMatrixChain(halves.unknown)
  )
    return forwardJacobian(problem);
  const pullback = pullbackProgram(halves);
  return runPass("jacrev", typesOf(problem.program.inputs), (builder, inputs) => {
    const [outputs, residuals] = divide(
      builder.inline(halves.known, inputs),
      problem.program.outputs.length,
    );
    const { pieces } = overBasis(builder, pullback, residuals, results, 0);
    const blocks = results.flatMap((result, row) =>
      parameters.map((parameter, column) =>
        asBlock(builder, pieces[column][row], result, parameter),
      ),
    );
    return [...outputs, ...blocks];
  });
}

/** Whichever mode needs the smaller basis, unless only the other one can be used. */
export function cheaperJacobian(problem: Problem): Program {
  const modes = [forwardJacobian, reverseJacobian];
  if (totalSize(parameterTypes(problem)) > totalSize(resultTypes(problem))) modes.reverse();
  try {
    return modes[0](problem);
  } catch (error) {
    if (error instanceof CotangentError && error.code === "not-differentiable")
      return modes[1](problem);
    throw error;
  }
}

const CHAIN_LINKS: ReadonlySet<string> = new Set([
  "dot",
  "multiply",
  "add",
  "subtract",
  "negative",
  "convert",
  "select",
  "broadcast",
  "reshape",
  "transpose",
]);

/** Whether a linear program only multiplies by matrices, dense or diagonal, and adds. */
function isMatrixChain({ equations }: Program): boolean {
  const primitives = equations.map(({ operation }) => operation.primitive);
  return primitives.includes("dot") && primitives.every((primitive) => CHAIN_LINKS.has(primitive));
}

function asBlock(builder: Builder, piece: Atom, result: TensorType, parameter: TensorType): Atom {
  return builder.convert(
    builder.reshape(piece, [...result.shape, ...parameter.shape]),
    parameter.element,
  );
}

/**
 * Runs a program, whose last inputs have these types, on every basis vector of those at once. Its
 * first outputs are `shared`; each of the others is cut into one piece for each type.
 */
function overBasis(
  builder: Builder,
  program: Program,
  fixed: readonly Atom[],
  types: readonly TensorType[],
  shared: number,
) {
  const context = batchContext(builder, totalSize(types));
  const outputs = context.push(program, [
    ...fixed.map((atom) => ({ atom, isBatched: false })),
    ...allBatched(emitBasis(builder, types)),
  ]);
  const starts = startsOf(types);
  const cut = (whole: Atom) =>
    types.map(({ shape }, at) => builder.sliceAxis(whole, 0, starts[at], sizeOf(shape)));
  return {
    shared: outputs.slice(0, shared),
    pieces: outputs.slice(shared).map((output) => cut(expand(context, output))),
  };
}
