import {
  type Atom,
  type Builder,
  divide,
  isElementwise,
  literal,
  type Program,
  sizeOf,
  typesOf,
} from "@cotangent/core";
import { batchContext } from "./batching/batch.ts";
import { expand } from "./batching/batched.ts";
import { linearise, type Problem } from "./differentiate.ts";
import { resolveCustomLinear } from "./jvp/custom-linear.ts";
import { runPass } from "./pass.ts";

/** How many columns of the Jacobian exist at once. */
const BLOCK = 64;

/** Emits the Jacobian's diagonal for a problem with one parameter, and one result of its size. */
export function emitDiagonal(builder: Builder, problem: Problem, inputs: readonly Atom[]): Atom {
  const { known, unknown } = linearise(problem);
  const linear = resolveCustomLinear(problem.name, unknown);
  const residuals = builder.inline(known, inputs).slice(problem.program.outputs.length);
  const { type } = inputs[inputs.length - 1];
  const diagonal = keepsPositions(linear)
    ? builder.inline(linear, [...residuals, literal(1, type)])[0]
    : byBlocks(builder, linear, residuals);
  return builder.convert(builder.reshape(diagonal, type.shape), type.element);
}

/** Whether the last input meets only elementwise work, which makes the Jacobian diagonal. */
function keepsPositions({ inputs, equations }: Program): boolean {
  const varying = new Set<Atom>(inputs.slice(-1));
  return equations.every(({ operation, inputs: operands, outputs }) => {
    if (!operands.some((operand) => varying.has(operand))) return true;
    varying.add(outputs[0]);
    return isElementwise(operation) || operation.primitive === "reshape";
  });
}

/** Finds the columns in blocks and keeps one entry of each, so memory stays linear in the size. */
function byBlocks(builder: Builder, linear: Program, residuals: readonly Atom[]): Atom {
  const { shape, element } = linear.inputs[residuals.length].type;
  const size = sizeOf(shape);
  if (size === 0) return literal(0, { shape, element });
  const block = Math.min(size, BLOCK);
  const length = Math.ceil(size / block);
  const body = runPass(
    "diagonal",
    [...typesOf(residuals), { shape: [block], element: "int32" }],
    (inner, atoms) => {
      const [held, [columns]] = divide<Atom>(atoms, residuals.length);
      const isSeed = inner.apply(
        "equal",
        inner.broadcast(columns, [block, size], [0]),
        inner.iota([block, size], 1),
      );
      const seeds = inner.reshape(inner.convert(isSeed, element), [block, ...shape]);
      const context = batchContext(inner, block);
      const [tangents] = context.push(linear, [
        ...held.map((atom) => ({ atom, isBatched: false })),
        { atom: seeds, isBatched: true },
      ]);
      return [
        inner.gather(
          inner.reshape(expand(context, tangents), [block, size]),
          inner.reshape(columns, [block, 1]),
          1,
        ),
      ];
    },
  );
  const columns = builder.reshape(builder.iota([length * block], 0), [length, block]);
  const scan = {
    primitive: "scan",
    body,
    length,
    reverse: false,
    constants: residuals.length,
    carries: 0,
  } as const;
  return builder.sliceAxis(
    builder.reshape(builder.single(scan, ...residuals, columns), [length * block]),
    0,
    0,
    size,
  );
}
