// The Threefry-2x32 block cipher with 20 rounds, of Salmon, Moraes, Dror and Shaw (2011).

import type { Builder } from "../ir/builder.ts";
import { type Atom, literal } from "../ir/program.ts";
import { type Shape, sizeOf } from "../ir/shape.ts";

export type Block<Word> = readonly [high: Word, low: Word];

/** Wrapping arithmetic on 32-bit words, be they numbers or whole tensors of them. */
interface Arithmetic<Word> {
  add(left: Word, right: Word | number): Word;
  xor(left: Word, right: Word | number): Word;
  rotateLeft(word: Word, count: number): Word;
}

const ROTATIONS = [
  [13, 15, 26, 6],
  [17, 29, 16, 24],
];
const KEY_PARITY = 0x1bd11bda;

function encrypt<Word>(
  { add, xor, rotateLeft }: Arithmetic<Word>,
  key: Block<Word>,
  counter: Block<Word>,
): Block<Word> {
  const schedule = [key[0], key[1], xor(xor(key[0], key[1]), KEY_PARITY)];
  let [high, low] = [add(counter[0], key[0]), add(counter[1], key[1])];
  for (let group = 1; group <= 5; group++) {
    for (const count of ROTATIONS[(group - 1) % 2]) {
      high = add(high, low);
      low = xor(rotateLeft(low, count), high);
    }
    high = add(high, schedule[group % 3]);
    low = add(low, add(schedule[(group + 1) % 3], group));
  }
  return [high, low];
}

const ON_NUMBERS: Arithmetic<number> = {
  add: (left, right) => (left + right) | 0,
  xor: (left, right) => left ^ right,
  rotateLeft: (word, count) => (word << count) | (word >>> (32 - count)),
};

/** One block, for a key that is already on the host. Its words may come out negative. */
export function blockOnHost(key: ArrayLike<number>, counter: number): Block<number> {
  return encrypt(ON_NUMBERS, [key[0], key[1]], [0, counter]);
}

/** A block for each `uint32` counter. It is all elementwise, so it fuses with what follows. */
export function blocksAt(builder: Builder, key: Atom, counters: Atom): Block<Atom> {
  const word = (position: number) =>
    builder.broadcast(
      builder.reshape(builder.sliceAxis(key, 0, position, 1), []),
      counters.type.shape,
      [],
    );
  const onAtoms: Arithmetic<Atom> = {
    add: (left, right) => builder.add(left, right),
    xor: (left, right) => builder.apply("xor", left, right),
    rotateLeft: (x, count) =>
      builder.apply(
        "or",
        builder.apply("shiftLeft", x, count),
        builder.apply("shiftRight", x, 32 - count),
      ),
  };
  return encrypt(onAtoms, [word(0), word(1)], [literal(0, counters.type), counters]);
}

/** A block for each element of a shape, counted in row-major order. */
export function blocks(builder: Builder, key: Atom, shape: Shape): Block<Atom> {
  const positions = builder.reshape(builder.iota([sizeOf(shape)], 0), shape);
  return blocksAt(builder, key, builder.convert(positions, "uint32"));
}
