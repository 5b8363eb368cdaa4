import type { Access, Affine, Instruction, Scalar, Schedule } from "@cotangent/compiler";
import { range, type Shape, sizeOf } from "@cotangent/core";
import { Expressions } from "./expressions.ts";
import type { Frame } from "./frame.ts";
import { laneSteps } from "./lane-steps.ts";
import type { Lanes, Parts } from "./lanes.ts";
import { Nest } from "./nest.ts";
import { SCALAR_LANES } from "./scalar-lanes.ts";
import { UnrolledLanes } from "./unrolled-lanes.ts";
import { LANE_COUNT, VectorLanes } from "./vector-lanes.ts";

/** A kernel's loops, with the value of each scheduled root at the innermost level. */
export interface Loops {
  readonly nest: Nest;
  readonly lanes: Lanes;
  readonly values: readonly Parts[];
}

export interface LoopRequest {
  readonly domain: Shape;
  readonly scheduled: Schedule<Scalar>;
  readonly targets: readonly Access[];
  /** For a reduction, how many of the axes are not summed over. */
  readonly keptRank?: number;
  /** Whether each point reads what the ones just before it have stored. */
  readonly rereads?: boolean;
}

/** Among how many running totals a reduction's terms are dealt out. */
export function totalsPerResult(frame: Frame, request: LoopRequest): number {
  const axis = chooseVectorAxis(frame, request);
  const isAcross = axis !== undefined && axis >= (request.keptRank ?? Infinity);
  return isAcross ? LANE_COUNT * unrollFactor(frame, request, axis) : 1;
}

/** Opens the loops, and computes each instruction in the outermost one that it can. */
export function openLoops(frame: Frame, request: LoopRequest): Loops {
  const axis = chooseVectorAxis(frame, request);
  const vectors = new VectorLanes(frame.function, frame.relaxed);
  const factor = axis === undefined ? 1 : unrollFactor(frame, request, axis);
  const lanes =
    axis === undefined ? SCALAR_LANES : factor > 1 ? new UnrolledLanes(vectors, factor) : vectors;
  const nest = new Nest(frame, request.domain, axis, lanes.count);
  return { nest, lanes, values: emitHoisted(frame, nest, lanes, request.scheduled) };
}

function emitHoisted(
  frame: Frame,
  nest: Nest,
  lanes: Lanes,
  { instructions, results }: Schedule<Scalar>,
): Parts[] {
  const expressions = new Expressions(frame.function, lanes, nest);
  const firstLane = new Expressions(frame.function, SCALAR_LANES, nest);
  const steps =
    lanes.count > 1 && instructions.some(isGather)
      ? laneSteps(instructions, (each) => nest.laneStride(each))
      : undefined;
  const rowStep = (each: Instruction<Scalar>) =>
    isGather(each) ? steps?.get(each.operands[0]) : undefined;
  const [inAll, inFirst] = [new Set(results), new Set<Instruction<Scalar>>()];
  const operandsOf = (each: Instruction<Scalar>): Instruction<Scalar>[] => [
    ...each.operands,
    ...each.guarded.flatMap(operandsOf),
  ];
  for (const each of instructions.toReversed()) {
    if (inFirst.has(each)) for (const operand of operandsOf(each)) inFirst.add(operand);
    if (inAll.has(each))
      for (const operand of operandsOf(each))
        (rowStep(each) === undefined ? inAll : inFirst).add(operand);
  }
  for (const each of instructions) {
    const [block, step] = [nest.before[nest.levelOf(each)], rowStep(each)];
    if (inFirst.has(each)) firstLane.emit(each, block);
    if (!inAll.has(each)) continue;
    if (step === undefined) expressions.emit(each, block);
    else expressions.emitRow(each, firstLane.partsOf(each.operands[0])[0], step, block);
  }
  return results.map((result) => expressions.partsOf(result));
}

function isGather({ node }: Instruction<Scalar>): boolean {
  return node.kind === "gather";
}

/** The axis along which vectors cost least, which is mostly the contiguous one. */
function chooseVectorAxis(
  { split }: Frame,
  { domain, scheduled: { instructions }, targets, keptRank = domain.length, rereads }: LoopRequest,
): number | undefined {
  const loads = instructions.flatMap(({ node }) => (node.kind === "load" ? [node.access] : []));
  const gathers = instructions.filter(isGather);
  const terms = sizeOf(domain.slice(keptRank));
  const isScattered = (step: number | undefined) => step !== 0 && step !== 1;
  const costAlong = (axis: number) => {
    const strideOf = ({ strides }: Affine) => strides[axis];
    const steps = gathers.length > 0 ? laneSteps(instructions, strideOf) : undefined;
    const reads = [
      ...loads.map(strideOf),
      ...gathers.map(({ operands }) => steps?.get(operands[0])),
    ];
    // A sum across the lanes ends by taking them apart, as a scattered store does.
    const writes =
      axis >= keptRank
        ? LANE_COUNT * targets.length
        : targets.map(strideOf).filter(isScattered).length;
    const overlap = (Math.ceil(domain[axis] / LANE_COUNT) * LANE_COUNT) / domain[axis];
    return (
      (instructions.length + 2 * LANE_COUNT * (reads.filter(isScattered).length + writes / terms)) *
      overlap
    );
  };
  // A load that overlaps a recent store stalls, which a short axis cannot repay.
  const suits = (extent: number) =>
    extent % LANE_COUNT === 0 || extent > (rereads ? 4 : 1) * LANE_COUNT;
  const isInOrder = (axis: number) =>
    !rereads || targets.every(({ strides }) => strides[axis] === 1);
  const fillsVector = (axis: number) => axis !== split?.axis || split.leastExtent >= LANE_COUNT;
  const candidates = range(domain.length).filter(
    (each) => suits(domain[each]) && isInOrder(each) && fillsVector(each),
  );
  if (candidates.length <= 1) return candidates[0];
  const costs = domain.map((_, axis) => costAlong(axis));
  return candidates.sort((first, second) => costs[first] - costs[second] || second - first)[0];
}

/** Only short sums are bound by the latency of addition, and only they have registers to spare. */
function unrollFactor(
  { split }: Frame,
  { domain, scheduled: { instructions, results }, keptRank }: LoopRequest,
  axis: number,
): number {
  if (keptRank === undefined || instructions.length > 24 * results.length) return 1;
  const registers = results.reduce(
    (total, { node }) => total + (node.dtype === "float64" ? 2 : 1),
    0,
  );
  const extent = axis === split?.axis ? split.leastExtent : domain[axis];
  const repeats = axis < keptRank ? 1 : 4;
  const suits = (factor: number) => {
    const count = factor * LANE_COUNT;
    return (
      registers * factor <= 8 &&
      extent >= count * repeats &&
      (extent % count === 0 || extent >= 6 * count)
    );
  };
  return [4, 2].find(suits) ?? 1;
}
