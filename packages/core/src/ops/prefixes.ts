// Running totals under any associative operation, in linear work and logarithmic depth.

import type { Builder } from "../ir/builder.ts";
import type { Atom } from "../ir/program.ts";
import type { TensorType } from "../ir/types.ts";

/** A sequence is several tensors of one length along `axis`, whether atoms or values. */
interface Sequences<Part> {
  readonly axis: number;
  combine(earlier: readonly Part[], later: readonly Part[]): readonly Part[];
  rearrange(parts: readonly Part[], body: (builder: Builder, atoms: readonly Atom[]) => Atom): Part;
}

/** Combines neighbours in pairs, takes the running totals of those, and fills in the rest. */
export function prefixes<Part extends { readonly type: TensorType }>(
  sequence: readonly Part[],
  sequences: Sequences<Part>,
): readonly Part[] {
  const { axis, combine, rearrange } = sequences;
  const length = sequence[0].type.shape[axis];
  if (length < 2) return sequence;
  const pairs = Math.floor(length / 2);
  const rest = length - pairs - 1;
  const cut = (parts: readonly Part[], start: number, count: number, step: number) =>
    parts.map((part) =>
      rearrange([part], (builder, [x]) => builder.sliceAxis(x, axis, start, count, step)),
    );
  const odd = prefixes(combine(cut(sequence, 0, pairs, 2), cut(sequence, 1, pairs, 2)), sequences);
  const even = rest === 0 ? [] : combine(cut(odd, 0, rest, 1), cut(sequence, 2, rest, 2));
  return cut(sequence, 0, 1, 1).map((first, at) =>
    rearrange([odd[at], first, ...even.slice(at, at + 1)], (builder, [odds, ...evens]) =>
      interleave(builder, rest === 0 ? evens[0] : builder.concatenate(evens, axis), odds, axis),
    ),
  );
}

/** `prefixes`, as equations of one program. */
export function atomPrefixes(
  builder: Builder,
  sequence: readonly Atom[],
  axis: number,
  combine: Sequences<Atom>["combine"],
): readonly Atom[] {
  return prefixes(sequence, { axis, combine, rearrange: (atoms, body) => body(builder, atoms) });
}

/** `even` may be longer than `odd` by one. */
function interleave(builder: Builder, even: Atom, odd: Atom, axis: number): Atom {
  const { shape } = odd.type;
  const pairs = shape[axis];
  const columns = [builder.sliceAxis(even, axis, 0, pairs), odd].map((half) =>
    builder.reshape(half, shape.toSpliced(axis + 1, 0, 1)),
  );
  const woven = builder.reshape(
    builder.concatenate(columns, axis + 1),
    shape.with(axis, 2 * pairs),
  );
  if (even.type.shape[axis] === pairs) return woven;
  return builder.concatenate([woven, builder.sliceAxis(even, axis, pairs, 1)], axis);
}
