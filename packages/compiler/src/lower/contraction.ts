import { type Shape, sizeOf } from "@cotangent/core";
import { accessOf, broadcastView, type View } from "../graph/view.ts";
import { reshapeStrides } from "../kernel/affine.ts";

export type Labels = readonly number[];

export interface Factor {
  readonly view: View;
  readonly labels: Labels;
}

/** The labels of a `dot`, sorted by the part they play in a batch of matrix products. */
export class Contraction {
  readonly left: Factor;
  readonly right: Factor;
  readonly output: Labels;
  readonly batch: Labels;
  readonly rows: Labels;
  readonly columns: Labels;
  readonly depth: Labels;

  /** The `looped` labels count as batch though one factor lacks them, and is shared along them. */
  constructor(left: Factor, right: Factor, output: Labels, looped: Labels = []) {
    this.left = left;
    this.right = right;
    this.output = output;
    const isBatch = (label: number) =>
      looped.includes(label) || (left.labels.includes(label) && right.labels.includes(label));
    this.batch = output.filter(isBatch);
    this.rows = output.filter((label) => !isBatch(label) && left.labels.includes(label));
    this.columns = output.filter((label) => !isBatch(label) && right.labels.includes(label));
    // Any order of summing will do, so it is the one that leaves the larger factor where it is.
    const larger = sizeOf(left.view.shape) >= sizeOf(right.view.shape) ? left : right;
    this.depth = inMemoryOrder(larger).filter((label) => !output.includes(label));
  }

  extents(labels: Labels): Shape {
    const { left, right } = this;
    return labels.map(
      (label) =>
        left.view.shape[left.labels.indexOf(label)] ??
        right.view.shape[right.labels.indexOf(label)],
    );
  }

  size(labels: Labels): number {
    return sizeOf(this.extents(labels));
  }

  /** A factor with one axis for each of these labels, repeated along those it lacks. */
  spread({ view, labels }: Factor, over: Labels): View {
    return broadcastView(
      view,
      this.extents(over),
      labels.map((label) => over.indexOf(label)),
    );
  }

  /** Both factors over the output's axes followed by the summed ones. */
  aligned(): View[] {
    return [this.left, this.right].map((factor) =>
      this.spread(factor, [...this.output, ...this.depth]),
    );
  }

  /** One stride for each group of labels, if the factor lies in memory so that it has them. */
  stridesOf(factor: Factor, groups: readonly Labels[]): number[] | undefined {
    const view = this.spread(factor, groups.flat());
    const access = accessOf(view);
    if (access === undefined || access.shift !== undefined) return undefined;
    return reshapeStrides(
      access.strides,
      view.shape,
      groups.map((group) => this.size(group)),
    );
  }

  /** The groups of labels that are the axes of one factor's matrices. */
  groupsOf(factor: Factor): Labels[] {
    const matrix = factor === this.left ? [this.rows, this.depth] : [this.depth, this.columns];
    return [...this.batch.map((label) => [label]), ...matrix];
  }

  countCopies(): number {
    return [this.left, this.right].filter(
      (factor) => !this.stridesOf(factor, this.groupsOf(factor)),
    ).length;
  }
}

/** A factor's labels, from the one whose elements lie furthest apart. Long axes lose ties. */
export function inMemoryOrder({ view, labels }: Factor): Labels {
  const strides = accessOf(view)?.strides;
  if (strides === undefined) return labels;
  const axes = [...labels.keys()].sort(
    (a, b) => Math.abs(strides[b]) - Math.abs(strides[a]) || view.shape[a] - view.shape[b],
  );
  return axes.map((axis) => labels[axis]);
}
