import { fail } from "@cotangent/core";
import { distance } from "../rounding.ts";
import { type Claims, claimsOf, type Mode } from "./claims.ts";
import { halves, isSingle, type Probe, sumOver, weightOf } from "./layout.ts";
import type { Point } from "./point.ts";
import { RESOLUTION, type Slope } from "./slopes.ts";

/** How the comparisons that `checkGrads` made came out. None of them found a fault. */
export interface GradientReport {
  /** The derivative matched finite differences. */
  confirmed: number;
  /** The function has a kink or a jump, and the derivative lies between the slopes on its sides. */
  kinks: number;
  /** The function rounds too coarsely, or turns too fast, for the comparison to have three digits. */
  unresolved: number;
}

export interface Standards {
  readonly rtol: number;
  readonly atol: number;
  readonly probes: number;
}

const NOISE_MARGIN = 4;
/** Chords across whole turns understate a slope, so they cannot refute one this much steeper. */
const STEEPER = 4;

/** Holds one mode's claims about one function against its finite differences. */
export class Audit {
  readonly #point: Point;
  readonly #modes: readonly Mode[];
  readonly #standards: Standards;
  readonly #claims: Claims;

  /** `modes` lists the derivatives taken so far, and last the one under audit. */
  constructor(point: Point, modes: readonly Mode[], standards: Standards) {
    this.#point = point;
    this.#modes = modes;
    this.#standards = standards;
    this.#claims = claimsOf(modes[modes.length - 1], point);
  }

  run(report: GradientReport): void {
    const { inputs, outputs } = this.#point;
    const { probes } = this.#standards;
    this.#checkValue();
    // One forward pass gives every result, so there they need no grouping.
    const results = outputs.probes(this.#modes.at(-1) === "fwd" ? Infinity : probes);
    for (const input of inputs.probes(probes)) {
      for (const output of results) this.#checkBlock(output, input, report);
    }
  }

  #checkValue(): void {
    const { value, outputs } = this.#point;
    for (const [entry, claimed] of this.#claims.value().entries()) {
      const excess = distance(claimed, value[entry]) - this.#allowance(value[entry]);
      if (excess <= 0) continue;
      const noise = this.#point.noise()[entry] + this.#claims.valueNoise()[entry];
      if (excess <= NOISE_MARGIN * noise) continue;
      this.#fail(
        `${outputs.entryName(entry)} is ${claimed} when differentiated, but ${value[entry]} when ` +
          "called plainly. A custom rule must return the function's own value.",
      );
    }
  }

  /** A block that looks wrong is halved until one entry of the Jacobian takes the blame. */
  #checkBlock(output: Probe, input: Probe, report: GradientReport): void {
    const claimed = this.#claims.slope(output, input);
    const matches = (slopes: Float64Array) => {
      const measured = sumOver(output, (entry) => weightOf(entry) * slopes[entry]);
      return Math.abs(claimed - measured) <= this.#allowance(measured);
    };
    const verdict = this.#point.quickSlopes(input).every(matches)
      ? "confirmed"
      : this.#judge(claimed, output, input);
    if (verdict !== undefined) report[verdict]++;
    else if (!isSingle(output))
      for (const half of halves(output)) this.#checkBlock(half, input, report);
    else if (!isSingle(input))
      for (const half of halves(input)) this.#checkBlock(output, half, report);
    else this.#blame(claimed, output, input);
  }

  #judge(claimed: number, output: Probe, input: Probe): keyof GradientReport | undefined {
    const { value, error, kink, scatter } = this.#measure(output, input);
    if (!Number.isFinite(claimed + error)) return undefined;
    const excess = Math.abs(claimed - value) - error - this.#allowance(value);
    const noise = excess > 0 ? this.#claims.slopeNoise(output, input) : 0;
    if (excess > NOISE_MARGIN * noise) {
      // Where chaos has magnified the function's rounding, it has magnified the derivative's too.
      const isChaotic = scatter === "turns" || (scatter && noise > RESOLUTION * Math.abs(claimed));
      return isChaotic && Math.abs(claimed) > STEEPER * Math.abs(value) ? "unresolved" : undefined;
    }
    if (kink && scatter !== "turns") return "kinks";
    const isFlat = claimed === 0 && value === 0;
    const doubt = error + Math.max(excess, 0);
    return doubt <= RESOLUTION * (isFlat ? 1 : Math.abs(value)) ? "confirmed" : "unresolved";
  }

  #measure(output: Probe, input: Probe): Slope {
    const slopes = this.#point.carefulSlopes(input);
    return {
      value: sumOver(output, (entry) => weightOf(entry) * slopes[entry].value),
      error: sumOver(output, (entry) => Math.abs(weightOf(entry)) * slopes[entry].error),
      kink: slopes.slice(output.start, output.end).some(({ kink }) => kink),
      scatter: isSingle(output) && isSingle(input) ? slopes[output.start].scatter : undefined,
    };
  }

  #allowance(expected: number): number {
    return this.#standards.atol + this.#standards.rtol * Math.abs(expected);
  }

  #blame(claimed: number, output: Probe, input: Probe): never {
    const { inputs, outputs, position } = this.#point;
    const { value, error, kink } = this.#measure(output, input);
    const scale = weightOf(output.start) * this.#point.stride(input.start);
    const [slope, margin] = [value / scale, Math.abs(error / scale)];
    const measured = kink
      ? `the function has a kink there, and its slopes only span ${show(slope - margin, 6)} to ${show(slope + margin, 6)}`
      : error === Infinity
        ? "finite differences find no slope there"
        : `finite differences give ${show(slope)} ± ${show(margin, 2)}`;
    return this.#fail(
      `the derivative of ${outputs.entryName(output.start)} by ${inputs.entryName(input.start)} ` +
        `(which is ${position[input.start]}) came out as ${show(claimed / scale)}, but ${measured}.`,
    );
  }

  #fail(message: string): never {
    const modes = this.#modes.toReversed().join(" over ");
    return fail(
      "check-failed",
      `checkGrads: in mode ${modes}, at order ${this.#modes.length}, ${message}`,
    );
  }
}

function show(value: number, digits = 10): number {
  return Number(value.toPrecision(digits));
}
