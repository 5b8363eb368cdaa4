// A convolution is one `dot` of the kernel with the windows of the padded input.

import { fail } from "../../errors.ts";
import type { Builder } from "../../ir/builder.ts";
import type { Atom, Windowing } from "../../ir/program.ts";
import { type Axes, pick, range } from "../../ir/shape.ts";
import { describe } from "../../ops/arguments.ts";
import { type Scope, showOperands } from "../../ops/scope.ts";
import { type Margin, padAxes } from "./geometry.ts";

/**
 * The layouts of the input, the kernel and the result, a letter for each axis. N is the batch and C
 * the features; I and O are the kernel's input and output features; any other letter is spatial.
 */
export type DimensionNumbers = readonly [input: string, kernel: string, result: string];

/** For each tensor, its N and C axes or its O and I axes, then the spatial ones in one order. */
export interface Layouts {
  readonly input: Axes;
  readonly kernel: Axes;
  readonly result: Axes;
}

/** Spatial axes are counted in the kernel's order. */
export function layoutsOf(
  name: string,
  operands: readonly Atom[],
  letters: DimensionNumbers | undefined,
): Layouts {
  const [rank, kernelRank] = operands.map(({ type }) => type.shape.length);
  if (rank < 2 || rank !== kernelRank) {
    fail(
      "shape-mismatch",
      `${name}: the input and the kernel each need two axes for the batch or features and one for ` +
        `each spatial dimension, but are ${showOperands(operands)}.`,
    );
  }
  if (letters === undefined)
    return { input: range(rank), kernel: range(rank), result: range(rank) };
  const isWord = (word: unknown) => typeof word === "string" && word.length === rank;
  if (Array.isArray(letters) && letters.length === 3 && letters.every(isWord)) {
    const spatial = letters[1].replace(/[OI]/g, "");
    const [input, kernel, result] = ["NC", "OI", "NC"].map((roles, at) =>
      [...(roles + spatial)].map((letter) => letters[at].indexOf(letter)),
    );
    const isPermutation = (axes: Axes) =>
      axes.length === rank && range(rank).every((axis) => axes.includes(axis));
    if ([input, kernel, result].every(isPermutation)) return { input, kernel, result };
  }
  return fail(
    "invalid-argument",
    `${name}: dimensionNumbers must be three strings of ${rank} letters for ${showOperands(operands)}, ` +
      `in the manner of ["NHWC", "HWIO", "NHWC"], but got ${describe(letters)}.`,
  );
}

/** Its lists have an entry for each spatial axis, in the order of `layouts`. */
export interface Convolution {
  readonly layouts: Layouts;
  readonly windowing: Windowing;
  readonly margins: readonly Margin[];
  readonly inputDilation: readonly number[];
  readonly featureGroups: number;
  readonly batchGroups: number;
}

const [GROUP, BATCH, INPUT_FEATURE, OUTPUT_FEATURE] = range(4);
const placeLabel = (spatial: number) => 4 + 2 * spatial;
const tapLabel = (spatial: number) => 5 + 2 * spatial;

interface Term {
  readonly atom: Atom;
  readonly labels: readonly number[];
}

export function convolve(scope: Scope, input: Atom, kernel: Atom, convolution: Convolution): Atom {
  const { builder } = scope;
  const { layouts, featureGroups, batchGroups } = convolution;
  checkFeatures(scope, input, kernel, convolution);
  const spatial = range(layouts.input.length - 2);
  const groups = featureGroups * batchGroups;
  const patches = grouped(
    builder,
    patchesOf(scope, input, convolution),
    batchGroups > 1 ? BATCH : INPUT_FEATURE,
    groups,
  );
  const labels = inLayout(layouts.kernel, [
    OUTPUT_FEATURE,
    INPUT_FEATURE,
    ...spatial.map(tapLabel),
  ]);
  const filters = grouped(builder, { atom: kernel, labels }, OUTPUT_FEATURE, groups);
  const result = inLayout(layouts.result, [BATCH, OUTPUT_FEATURE, ...spatial.map(placeLabel)]);
  const [, featureAxis] = layouts.result;
  const output = groups === 1 ? result : result.toSpliced(featureAxis, 0, GROUP);
  const product = builder.dot(patches.atom, filters.atom, {
    left: patches.labels,
    right: filters.labels,
    output,
  });
  if (groups === 1) return product;
  return builder.reshape(
    product,
    product.type.shape.toSpliced(featureAxis, 2, kernel.type.shape[layouts.kernel[0]]),
  );
}

/** Puts each label at its axis. */
function inLayout(axes: Axes, labels: readonly number[]): number[] {
  return axes.map((_, axis) => labels[axes.indexOf(axis)]);
}

function patchesOf({ name, builder }: Scope, input: Atom, convolution: Convolution): Term {
  const { layouts, windowing, margins, inputDilation } = convolution;
  const spatial = range(windowing.axes.length);
  const order = spatial.toSorted((left, right) => windowing.axes[left] - windowing.axes[right]);
  const [axes, sizes, steps, dilations] = [
    windowing.axes,
    windowing.sizes,
    windowing.steps,
    windowing.dilations,
  ].map((list) => pick(list, order));
  const padded = padAxes(name, builder, input, windowing.axes, margins, inputDilation);
  const atom = builder.single({ primitive: "windows", axes, sizes, steps, dilations }, padded);
  const places = inLayout(layouts.input, [BATCH, INPUT_FEATURE, ...spatial.map(placeLabel)]);
  const taps = order.map(tapLabel);
  if (places.at(-1) !== INPUT_FEATURE) return { atom, labels: [...places, ...taps] };
  // The sum runs in the order of these labels. Features that lie together in memory go innermost.
  const labels = [...places.slice(0, -1), ...taps, INPUT_FEATURE];
  return { atom: builder.moveAxis(atom, places.length - 1, labels.length - 1), labels };
}

/** Splits an axis into groups, which are a batch axis of the product. */
function grouped(builder: Builder, term: Term, label: number, groups: number): Term {
  if (groups === 1) return term;
  const { shape } = term.atom.type;
  const axis = term.labels.indexOf(label);
  return {
    atom: builder.reshape(term.atom, shape.toSpliced(axis, 1, groups, shape[axis] / groups)),
    labels: term.labels.toSpliced(axis, 0, GROUP),
  };
}

function checkFeatures(
  { name }: Scope,
  input: Atom,
  kernel: Atom,
  { layouts, featureGroups, batchGroups }: Convolution,
): void {
  const [batch, features] = pick(input.type.shape, layouts.input);
  const [outputs, inputs, ...taps] = pick(kernel.type.shape, layouts.kernel);
  const need = (holds: boolean, advice: string) =>
    holds ||
    fail("shape-mismatch", `${name}: cannot convolve ${showOperands([input, kernel])}. ${advice}`);
  const each = featureGroups === 1 ? "" : ` in each of ${featureGroups} groups`;
  need(
    features === inputs * featureGroups,
    `The input has ${features} features along axis ${layouts.input[1]}, but the kernel takes ` +
      `${inputs}${each} along axis ${layouts.kernel[1]}. Are the layouts the ones you meant?`,
  );
  need(featureGroups === 1 || batchGroups === 1, "Group the features or the batch, but not both.");
  const groups = featureGroups * batchGroups;
  need(outputs % groups === 0, `${outputs} output features do not divide into ${groups} groups.`);
  need(batch % batchGroups === 0, `A batch of ${batch} does not divide into ${groups} groups.`);
  need(!taps.includes(0), "The kernel is empty along a spatial axis.");
}
