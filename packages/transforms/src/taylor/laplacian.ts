import {
  type Atom,
  type Builder,
  literal,
  type Operation,
  type Program,
  sizeOf,
  stacked,
  typesOf,
  variable,
  walk,
} from "@cotangent/core";
import { emitBasis, totalSize } from "../basis.ts";
import { batchContext } from "../batching/batch.ts";
import { allBatched, expand } from "../batching/batched.ts";
import { derivativeElement, type Problem, parameterTypes } from "../differentiate.ts";
import { primalsOf, sumPresent } from "../jvp/dual.ts";
import { isPresent, marked, spread } from "../lifting.ts";
import { newBuilder, runPass } from "../pass.ts";
import { plain } from "./coefficients.ts";
import { type Carrier, close, emitNesting, isNesting } from "./control.ts";
import { emitTangents, programFor } from "./formulas.ts";
import { expandProgram } from "./taylor.ts";
import { type Truncation, truncationFor } from "./truncation.ts";

/**
 * A series of order two along each of D directions, with the top coefficients already summed. They
 * only ever pass through linear maps, so the sum may go first: D + 2 tensors in place of 2D + 1.
 */
interface Collapsed {
  readonly primal: Atom;
  /** One row for each direction. */
  readonly slopes?: Atom | undefined;
  /** Half the Laplacian. */
  readonly curvature?: Atom | undefined;
}

/** From the problem's inputs to the Laplacian of each result. */
export function laplacianProgram(problem: Problem): Program {
  const { name, program, parameters, results } = problem;
  const types = parameterTypes(problem);
  const directions = totalSize(types);
  const carrier = collapsedCarrier(truncationFor(name, [[1], [2]]), directions);
  return runPass("laplacian", typesOf(program.inputs), (builder, inputs) => {
    const seeds = emitBasis(builder, types).map((seed) =>
      sizeOf(seed.type.shape) > 0 ? seed : undefined,
    );
    const values = inputs.map((primal, at) => ({
      primal,
      slopes: seeds[at - inputs.length + parameters],
    }));
    return carrier
      .push(builder, program, values)
      .slice(0, results)
      .map(({ primal, curvature }) =>
        curvature ? builder.mul(curvature, 2) : literal(0, primal.type),
      )
      .map((atom) => builder.convert(atom, derivativeElement(problem)));
  });
}

function collapsedCarrier(truncation: Truncation, directions: number): Carrier<Collapsed> {
  const carrier: Carrier<Collapsed> = {
    tables: truncation.tables,
    marksOf: ({ slopes, curvature }) => [slopes, curvature].map(isPresent),
    layoutOf: (marks) => marked([directions, undefined], marks),
    pack: (_, { primal, slopes, curvature }, marks) => {
      const parts = [
        slopes ?? literal(0, stacked(primal.type, directions)),
        curvature ?? literal(0, primal.type),
      ];
      return [primal, ...marked(parts, marks)];
    },
    unpack: ([primal, ...parts], marks) => {
      const [slopes, curvature] = spread(parts, marks);
      return { primal, slopes, curvature };
    },
    push: (builder, program, inputs) =>
      walk<Collapsed>(program, inputs, {
        literal: (primal) => ({ primal }),
        equation: ({ operation }, operands) => {
          if (!operands.some(({ slopes, curvature }) => slopes ?? curvature)) {
            return builder.emit(operation, primalsOf(operands)).map((primal) => ({ primal }));
          }
          return isNesting(operation)
            ? emitNesting(carrier, builder, operation, operands)
            : collapse(truncation, builder, directions, operation, operands);
        },
      }),
  };
  return carrier;
}

/** The new curvature is the old one pushed forward, plus what the operation bends each direction by. */
function collapse(
  truncation: Truncation,
  builder: Builder,
  directions: number,
  operation: Operation,
  operands: readonly Collapsed[],
): Collapsed[] {
  const primals = primalsOf(operands);
  const { program, marks } = alongLine(truncation, operation, operands);
  const context = batchContext(builder, directions);
  const parts = spread(
    context.push(program, [
      ...primals.map((atom) => ({ atom, isBatched: false })),
      ...allBatched(operands.map(({ slopes }) => slopes).filter(isPresent)),
    ]),
    marks,
  );
  const duals = operands.map(({ primal, curvature }) => ({ primal, tangent: curvature }));
  const carried = emitTangents(truncation.name, builder, operation, duals);
  return builder.emit(operation, primals).map((primal, at) => {
    const [slopes, bends] = [parts[2 * at], parts[2 * at + 1]].map(
      (part) => part && expand(context, part),
    );
    const curvature = sumPresent(builder, [
      carried[at],
      bends && builder.reduce("add", bends, [0]),
    ]);
    return { primal, slopes, curvature };
  });
}

/** From the operands and one slope for each that has them, to the marked coefficients of each result. */
function alongLine(truncation: Truncation, operation: Operation, operands: readonly Collapsed[]) {
  const { one, wanted, tables } = truncation;
  const builder = newBuilder();
  const inputs = operands.map(({ primal }) => variable(primal.type));
  const slopes = operands.map(({ primal, slopes }) => slopes && variable(primal.type));
  const series = inputs.map(
    (atom, at) =>
      new Map([
        [one, { atom }],
        [wanted[0], slopes[at] && { atom: slopes[at] }],
      ]),
  );
  const alone = programFor(operation, primalsOf(operands));
  const outputs = expandProgram(truncation, builder, alone, series, wanted).flatMap((result, at) =>
    wanted.map((monomial) => {
      const coefficient = result.get(monomial);
      return coefficient && plain(builder, alone.outputs[at].type, coefficient);
    }),
  );
  const program = close(
    tables,
    builder,
    [...inputs, ...slopes.filter(isPresent)],
    outputs.filter(isPresent),
  );
  return { program, marks: outputs.map(isPresent) };
}
