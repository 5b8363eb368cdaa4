import { fail } from "../errors.ts";
import type { Atom } from "../ir/program.ts";
import { type Axes, otherAxes, pick, range, sameShape, showShape, sizeOf } from "../ir/shape.ts";
import { showType } from "../ir/types.ts";
import { type AxisLike, checkAxes, checkAxis, resolveShape, type ShapeLike } from "./arguments.ts";
import { promote } from "./promotion.ts";
import { type Scope, showOperands } from "./scope.ts";

export function reshape({ name, builder }: Scope, x: Atom, shape: ShapeLike): Atom {
  return builder.reshape(x, resolveShape(name, x.type, shape));
}

export function ravel({ builder }: Scope, x: Atom): Atom {
  return builder.reshape(x, [sizeOf(x.type.shape)]);
}

/** With no axes given, reverses their order. */
export function transpose({ name, builder }: Scope, x: Atom, axes?: Axes | null): Atom {
  const rank = x.type.shape.length;
  const permutation = checkAxes(name, axes ?? range(rank).reverse(), x.type);
  if (permutation.length === rank) return builder.transpose(x, permutation);
  return fail(
    "invalid-axis",
    `${name}: ${showShape(permutation)} must list all ${rank} axes of ${showType(x.type)}.`,
  );
}

export function moveaxis(scope: Scope, x: Atom, source: AxisLike, destination: AxisLike): Atom {
  const [from, to] = [source, destination].map((axes) => checkAxes(scope.name, axes, x.type));
  if (from.length !== to.length) {
    fail(
      "invalid-axis",
      `${scope.name}: the axes ${showShape(from)} of ${showType(x.type)} need as many ` +
        `destinations, but got ${showShape(to)}.`,
    );
  }
  const rank = x.type.shape.length;
  const rest = otherAxes(rank, from);
  let next = 0;
  const permutation = range(rank).map((axis) => from[to.indexOf(axis)] ?? rest[next++]);
  return scope.builder.transpose(x, permutation);
}

export function swapaxes({ name, builder }: Scope, x: Atom, first: number, second: number): Atom {
  const [one, other] = [first, second].map((axis) => checkAxis(name, axis, x.type));
  return builder.transpose(x, range(x.type.shape.length).with(one, other).with(other, one));
}

/** With no axis given, drops every axis of extent 1. */
export function squeeze({ name, builder }: Scope, x: Atom, axis?: AxisLike): Atom {
  const { shape } = x.type;
  const dropped = checkAxes(
    name,
    axis ?? range(shape.length).filter((at) => shape[at] === 1),
    x.type,
  );
  const long = dropped.find((at) => shape[at] !== 1);
  if (long === undefined) return builder.reshape(x, pick(shape, otherAxes(shape.length, dropped)));
  return fail(
    "shape-mismatch",
    `${name}: axis ${long} of ${showType(x.type)} has extent ${shape[long]}, and only an axis ` +
      "of extent 1 can be dropped.",
  );
}

/** Adds axes of extent 1, at these positions of the result. */
export function expandDims({ name, builder }: Scope, x: Atom, axis: number | Axes): Atom {
  const listed: Axes = Array.isArray(axis) ? axis : [axis];
  const rank = x.type.shape.length + listed.length;
  const added = checkAxes(name, listed, x.type, rank);
  let next = 0;
  const shape = range(rank).map((at) => (added.includes(at) ? 1 : x.type.shape[next++]));
  return builder.reshape(x, shape);
}

export function concatenate(scope: Scope, parts: readonly Atom[], axis: number): Atom {
  const [first] = checkSome(scope, parts);
  const along = checkAxis(scope.name, axis, first.type);
  const across = ({ type }: Atom) => type.shape.map((extent, at) => (at === along ? 0 : extent));
  const odd = parts.find((part) => !sameShape(across(part), across(first)));
  if (odd !== undefined) {
    fail(
      "shape-mismatch",
      `${scope.name}: ${showOperands([first, odd])} must have the same shape except along ` +
        `axis ${along}.`,
    );
  }
  return parts.length === 1 ? first : scope.builder.concatenate(promote(scope, parts), along);
}

export function stack(scope: Scope, parts: readonly Atom[], axis: number): Atom {
  const { name, builder } = scope;
  const [first] = checkSome(scope, parts);
  const { shape } = first.type;
  const along = checkAxis(name, axis, first.type, shape.length + 1);
  const odd = parts.find(({ type }) => !sameShape(type.shape, shape));
  if (odd !== undefined) {
    fail(
      "shape-mismatch",
      `${name}: ${showOperands([first, odd])} must have the same shape. To join tensors along ` +
        "an axis they already have, use np.concatenate.",
    );
  }
  const layer = shape.toSpliced(along, 0, 1);
  const layers = promote(scope, parts).map((part) => builder.reshape(part, layer));
  return concatenate(scope, layers, along);
}

function checkSome({ name }: Scope, parts: readonly Atom[]): readonly Atom[] {
  if (parts.length > 0) return parts;
  return fail("invalid-argument", `${name}: needs at least one tensor, but the list is empty.`);
}
