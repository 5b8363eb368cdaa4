// Which variables can reach each element of an operation's result. A rule may name too many, which
// only costs time; naming too few would lose an entry of the matrix.

import {
  type ControlPrimitive,
  ELEMENTWISE_PRIMITIVES,
  family,
  type HostValue,
  type Operation,
  type Primitive,
  pick,
  type Rules,
  range,
  type Shape,
  sizeOf,
  type TensorType,
} from "@cotangent/core";
import { isPresent } from "../lifting.ts";
import {
  accumulate,
  deposit,
  emptyReach,
  type Fact,
  flatPositions,
  knownOf,
  mixAlong,
  type Reach,
  reachOf,
  repeat,
  run,
  unite,
  uniteAlong,
} from "./reach.ts";
import { EMPTY, type Sets } from "./sets.ts";

/** What a rule gets after its operation. Some variable reaches an operand, and the result has elements. */
export type Reaching = [sets: Sets, operands: readonly Fact[], result: TensorType];

export const REACH_RULES: Rules<Reaching, Reach, Exclude<Primitive, ControlPrimitive>> = {
  ...family([...ELEMENTWISE_PRIMITIVES, "basis", "iota"], elementwise),
  ...family(["broadcast", "reshape", "transpose", "slice", "embed"], moving),
  ...family(["concatenate", "windows"], moving),
  ...family(["cholesky", "lu", "qr", "eigh", "svd"], perMatrix),
  multiply: (operation, sets, operands, type) => {
    const reach = elementwise(operation, sets, operands, type);
    const factor = operands.map(knownOf).find(isPresent);
    return factor
      ? { ...reach, data: reach.data.map((set, at) => (factor.data[at] === 0 ? EMPTY : set)) }
      : reach;
  },
  select: (operation, sets, operands, type) => {
    const condition = knownOf(operands[0]);
    if (condition === undefined) return elementwise(operation, sets, operands, type);
    return run([condition, ...operands.slice(1).map(reachOf)], (builder, atoms) =>
      builder.single(operation, ...atoms),
    );
  },
  reduce: ({ axes }, sets, [x]) => uniteAlong(sets, reachOf(x), axes),
  cumsum: ({ axis, reverse }, sets, [x]) => accumulate(sets, reachOf(x), axis, reverse),
  argsort: ({ axis }, sets, [x]) => mixAlong(sets, reachOf(x), [axis]),
  overlapAdd: ({ shape, axes, sizes, steps, dilations }, sets, [x]) => {
    const windows = { primitive: "windows", axes, sizes, steps, dilations } as const;
    const positions = run([], (builder) => builder.single(windows, flatPositions(builder, shape)));
    return deposit(sets, emptyReach(shape), positions, reachOf(x));
  },
  gather,
  scatter,
  dot,
  seriesProduct: ({ axis }, sets, [x, y], { shape }) =>
    unite(
      sets,
      mixAlong(sets, reachOf(x), [axis], shape),
      mixAlong(sets, reachOf(y), [axis], shape),
    ),
  triangularSolve: (operation, sets, operands, type) =>
    operands[0].reach
      ? perMatrix(operation, sets, operands, type)
      : accumulate(sets, reachOf(operands[1]), type.shape.length - 2, !operation.lower),
  luSolve: (operation, sets, operands, type) =>
    operands.slice(0, 3).some(({ reach }) => reach)
      ? perMatrix(operation, sets, operands, type)
      : mixAlong(sets, reachOf(operands[3]), [type.shape.length - 2]),
};

function uniteAll(sets: Sets, reaches: readonly (Reach | undefined)[]): Reach {
  return reaches.filter(isPresent).reduce((all, each) => unite(sets, all, each));
}

function elementwise(_: Operation, ...[sets, operands]: Reaching): Reach {
  return uniteAll(
    sets,
    operands.map(({ reach }) => reach),
  );
}

function moving(operation: Operation, ...[, operands]: Reaching): Reach {
  return run(operands.map(reachOf), (builder, atoms) => builder.emit(operation, atoms)[0]);
}

/** Everything in one matrix of a batch may reach everything that is made of it. */
function perMatrix(_: Operation, ...[sets, operands, { shape }]: Reaching): Reach {
  const batch = operands[0].type.shape.length - 2;
  const wholes = operands.map(
    ({ reach }) => reach && uniteAlong(sets, reach, range(reach.type.shape.length).slice(batch)),
  );
  return repeat(uniteAll(sets, wholes), shape, range(batch));
}

/** Indices that are only known at run time may pick anything along the axis. */
function gather(
  { axis }: Operation<"gather">,
  ...[sets, [table, indices], { shape }]: Reaching
): Reach {
  const known = knownOf(indices);
  const source = known ? reachOf(table) : mixAlong(sets, reachOf(table), [axis]);
  const picked = run([source, known ?? emptyReach(shape)], (builder, [from, at]) =>
    builder.gather(from, at, axis),
  );
  return uniteAll(sets, [picked, indices.reach]);
}

function scatter(
  { axis, mode }: Operation<"scatter">,
  ...[sets, [table, indices, updates], { shape }]: Reaching
): Reach {
  const known = knownOf(indices);
  if (known === undefined) {
    const line = shape.with(axis, 1);
    const arriving = uniteAll(sets, [reachOf(updates), indices.reach]);
    const lines = deposit(
      sets,
      emptyReach(line),
      targetsOf(line, emptyReach(indices.type.shape), axis),
      arriving,
    );
    return unite(sets, reachOf(table), mixAlong(sets, lines, [axis], shape));
  }
  if (mode === "add")
    return deposit(sets, reachOf(table), targetsOf(shape, known, axis), reachOf(updates));
  return run([reachOf(table), known, reachOf(updates)], (builder, [into, at, values]) =>
    builder.scatter("set", into, at, values, axis),
  );
}

/** The flat position that each index names in a table of this shape, or −1 if it is outside. */
function targetsOf(shape: Shape, indices: HostValue, axis: number): HostValue {
  const targets = run([indices], (builder, [at]) =>
    builder.gather(flatPositions(builder, shape), at, axis),
  );
  const isInside = (at: number) => indices.data[at] >= 0 && indices.data[at] < shape[axis];
  return { ...targets, data: targets.data.map((target, at) => (isInside(at) ? target : -1)) };
}

type Labels = readonly number[];

function dot(
  { left, right, output }: Operation<"dot">,
  ...[sets, operands, { shape }]: Reaching
): Reach {
  const labels = [left, right];
  const summed = left.filter((label) => !output.includes(label));
  const batch = output.filter((label) => left.includes(label) && right.includes(label));
  const free = labels.map((own) =>
    own.filter((label) => !summed.includes(label) && !batch.includes(label)),
  );
  const arranged = (value: HostValue, side: number) =>
    run([value], (builder, [atom]) =>
      builder.transpose(atom, places([...batch, ...free[side], ...summed], labels[side])),
    );
  const extents = (some: Labels) => pick(shape, places(some, output));
  const parts = operands.map(({ reach }, side) => {
    if (reach === undefined) return undefined;
    const order = [...batch, ...free[side], ...free[1 - side]];
    const kept = batch.length + free[side].length;
    const [own, factor] = [arranged(reach, side), knownOf(operands[1 - side])];
    const product = factor?.data.includes(0)
      ? throughNonzeros(sets, own, arranged(factor, 1 - side), extents(order), [batch.length, kept])
      : repeat(
          uniteAlong(sets, own, range(labels[side].length).slice(kept)),
          extents(order),
          range(kept),
        );
    return run([product], (builder, [atom]) => builder.transpose(atom, places(output, order)));
  });
  return uniteAll(sets, parts);
}

function places(labels: Labels, within: Labels): number[] {
  return labels.map((label) => within.indexOf(label));
}

/** [batch, rows, depth] times a constant [batch, columns, depth], whose zeros let nothing through. */
function throughNonzeros(
  sets: Sets,
  own: Reach,
  factor: HostValue,
  shape: Shape,
  [batch, kept]: readonly number[],
): Reach {
  const [rows, columns, depth] = [
    shape.slice(batch, kept),
    shape.slice(kept),
    own.type.shape.slice(kept),
  ].map(sizeOf);
  const result = emptyReach(shape);
  for (let line = 0; line * depth < factor.data.length; line++) {
    const nonzeros = range(depth).filter((at) => factor.data[line * depth + at] !== 0);
    const first = Math.floor(line / columns) * rows;
    for (let row = first; row < first + rows; row++) {
      result.data[row * columns + (line % columns)] = sets.unionOf(
        nonzeros.map((at) => own.data[row * depth + at]),
      );
    }
  }
  return result;
}
