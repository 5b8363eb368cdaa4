import { range } from "@cotangent/core";
import { scramble } from "../scramble.ts";

/** A repeatable stream of choices. */
export class Dice {
  readonly #seed: number;
  #rolls = 0;

  constructor(seed: number) {
    this.#seed = seed;
  }

  /** A number in [0, 1). */
  fraction(): number {
    return (scramble(this.#seed, this.#rolls++) + 1) / 2;
  }

  below(limit: number): number {
    return Math.floor(this.fraction() * limit);
  }

  chance(probability: number): boolean {
    return this.fraction() < probability;
  }

  oneOf<Choice>(choices: readonly Choice[]): Choice {
    return choices[this.below(choices.length)];
  }

  permutation(length: number): number[] {
    const remaining = range(length);
    return range(length).map(() => remaining.splice(this.below(remaining.length), 1)[0]);
  }
}
