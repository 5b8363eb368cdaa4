import {
  type Atom,
  type Axes,
  type DotLabels,
  invertPermutation,
  literal,
  pick,
  range,
} from "@cotangent/core";
import type { Rewriter, Rewrites } from "./rewriter.ts";

type Labels = readonly number[];

/** An operand of a `dot`, with one label for each axis. */
interface Factor {
  readonly atom: Atom;
  readonly labels: Labels;
}

/** Tries to simplify a product by the form of its `own` factor. */
type Rule = (builder: Rewriter, own: Factor, other: Factor, output: Labels) => Atom | undefined;

const RULES: readonly Rule[] = [absorbTranspose, absorbBroadcast, absorbBasis, absorbLiteral];

export const DOT_REWRITES: Rewrites = {
  dot: (labels, builder, [first, second]) => {
    const [left, right] = [
      { atom: first, labels: labels.left },
      { atom: second, labels: labels.right },
    ];
    for (const rule of RULES) {
      const result =
        rule(builder, left, right, labels.output) ?? rule(builder, right, left, labels.output);
      if (result !== undefined) return result;
    }
    return (
      asMultiplication(builder, left, right, labels.output) ??
      renumber(builder, first, second, labels)
    );
  },
};

function product(builder: Rewriter, first: Factor, second: Factor, output: Labels): Atom {
  return builder.dot(first.atom, second.atom, { left: first.labels, right: second.labels, output });
}

function extentsOf(labels: Labels, ...factors: readonly Factor[]): number[] {
  const all = factors.flatMap((factor) => factor.labels);
  const extents = factors.flatMap((factor) => factor.atom.type.shape);
  return labels.map((label) => extents[all.indexOf(label)]);
}

function positions(labels: Labels, within: Labels): Axes {
  return labels.map((label) => within.indexOf(label));
}

/** A factor whose labels are all in `output`, arranged and repeated to have those axes. */
function arrange(
  builder: Rewriter,
  { atom, labels }: Factor,
  output: Labels,
  shape: readonly number[],
): Atom {
  const ordered = output.filter((label) => labels.includes(label));
  return builder.broadcast(
    builder.transpose(atom, positions(ordered, labels)),
    shape,
    positions(ordered, output),
  );
}

function absorbTranspose(builder: Rewriter, own: Factor, other: Factor, output: Labels) {
  const inner = builder.match(own.atom, "transpose");
  if (!inner) return undefined;
  const labels = pick(own.labels, invertPermutation(inner.operation.permutation));
  return product(builder, { atom: inner.inputs[0], labels }, other, output);
}

/** Repeats the result in place of the factor, or lets the other factor supply the axis. */
function absorbBroadcast(builder: Rewriter, own: Factor, other: Factor, output: Labels) {
  const { atom } = own;
  const repeated = builder.match(atom, "broadcast");
  if (!repeated && atom.kind !== "literal") return undefined;
  const real = pick(own.labels, repeated?.operation.axes ?? []);
  const labels = own.labels.filter((label) => real.includes(label) || !output.includes(label));
  if (labels.length === own.labels.length) return undefined;
  const shape = extentsOf(labels, own);
  const narrowed = repeated
    ? builder.broadcast(repeated.inputs[0], shape, positions(real, labels))
    : literal(atom.kind === "literal" ? atom.value : 0, { ...atom.type, shape });
  const kept = output.filter((label) => labels.includes(label) || other.labels.includes(label));
  const result = product(builder, { atom: narrowed, labels }, other, kept);
  return builder.broadcast(result, extentsOf(output, own, other), positions(kept, output));
}

/** Summing against a Jacobian's identity only renames an axis. */
function absorbBasis(builder: Rewriter, own: Factor, other: Factor, output: Labels) {
  if (!builder.match(own.atom, "basis")) return undefined;
  const summed = own.labels.find((label) => !output.includes(label));
  const free = own.labels.find((label) => !other.labels.includes(label));
  if (summed === undefined || free === undefined) return undefined;
  const labels = other.labels.map((label) => (label === summed ? free : label));
  return builder.transpose(other.atom, positions(output, labels));
}

/** By now a literal has only summed axes. */
function absorbLiteral(builder: Rewriter, { atom, labels }: Factor, other: Factor, output: Labels) {
  if (atom.kind !== "literal") return undefined;
  const summed = range(other.labels.length).filter((axis) => labels.includes(other.labels[axis]));
  const total = builder.reduce("add", builder.mul(other.atom, atom.value), summed);
  return builder.transpose(
    total,
    positions(
      output,
      other.labels.filter((label) => output.includes(label)),
    ),
  );
}

/** With nothing to sum over, or only axes of extent 1, a product is elementwise. */
function asMultiplication(builder: Rewriter, left: Factor, right: Factor, output: Labels) {
  const summed = left.labels.filter((label) => !output.includes(label));
  if (extentsOf(summed, left).some((extent) => extent !== 1)) return undefined;
  const shape = extentsOf(output, left, right);
  const [x, y] = [left, right].map((factor) => {
    const labels = factor.labels.filter((label) => output.includes(label));
    const atom = builder.reshape(factor.atom, extentsOf(labels, factor));
    return arrange(builder, { atom, labels }, output, shape);
  });
  return builder.mul(x, y);
}

/** Numbers the labels in order of appearance, so that equal products look equal. */
function renumber(
  builder: Rewriter,
  first: Atom,
  second: Atom,
  { left, right, output }: DotLabels,
) {
  const order = [...new Set([...left, ...right])];
  if (order.every((label, at) => label === at)) return undefined;
  const [a, b, c] = [left, right, output].map((labels) => positions(labels, order));
  return builder.dot(first, second, { left: a, right: b, output: c });
}
