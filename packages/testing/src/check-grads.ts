import {
  checkFunction,
  checkOptions,
  childrenOf,
  countLeaves,
  describe,
  fail,
  flattenValues,
  isFloat,
  pathsOf,
  pick,
  range,
  type Structure,
  type Tensor,
  unflatten,
  type Value,
  wrap,
} from "@cotangent/core";
import { flattenArguments } from "./call.ts";
import { checkTolerance } from "./compare.ts";
import { checkCounts } from "./counts.ts";
import { Audit, type GradientReport } from "./gradients/audit.ts";
import { derivativeOf, type Mode } from "./gradients/claims.ts";
import { Point } from "./gradients/point.ts";

export interface CheckGradsOptions {
  /** The highest order to check. Every nesting of the modes is checked up to it. Default 2. */
  readonly order?: number;
  /** Default both. A function with a `customVjp` has only `"rev"`. */
  readonly modes?: readonly Mode[];
  /** The arguments to differentiate by. Default all. Integer leaves are always left alone. */
  readonly argnums?: number | readonly number[];
  /** Allowed beyond the finite differences' own error, relative to the slope. Default 1e-6. */
  readonly rtol?: number;
  /** Default 0. */
  readonly atol?: number;
  /** Past this many entries, arguments are moved in as many groups, not singly. Default 32. */
  readonly probes?: number;
}

type Settings = Required<Omit<CheckGradsOptions, "argnums">> & Pick<CheckGradsOptions, "argnums">;

const OPERATION = "checkGrads";

/**
 * Checks the derivatives of `f` at `args` against finite differences in float64, and throws if one
 * is off, naming its mode, its order and the entry. Arguments and results may be any trees.
 *
 * @example
 * ```ts
 * import { np, type Tensor } from "cotangent";
 * import { checkGrads } from "cotangent/testing";
 *
 * const f = (x: Tensor) => np.sin(x).mul(x).sum();
 * checkGrads(f, [np.array([1, 2, 3])], { order: 2, modes: ["fwd", "rev"] });
 * ```
 */
export function checkGrads<Parameters extends readonly unknown[] = Tensor[]>(
  f: (...args: Parameters) => unknown,
  args: readonly unknown[],
  options: CheckGradsOptions = {},
): GradientReport {
  return (
    auditGradients(f, args, settingsOf(options)) ??
    fail(
      "not-differentiable",
      `${OPERATION}: the arguments or the result have no elements, so there is no derivative to check.`,
    )
  );
}

/** `checkGrads`, but with no report where the Jacobian has no entries. Its rules still have to run. */
export function auditGradients(
  f: unknown,
  args: unknown,
  settings: Settings,
): GradientReport | undefined {
  const { order, modes, argnums } = settings;
  const report = { confirmed: 0, kinks: 0, unresolved: 0 };
  const start = pointOf(f, args, argnums);
  let level = [{ point: start, taken: [] as Mode[] }];
  // Breadth first, so that the lowest order at fault is the one named.
  for (let reached = 1; reached <= order; reached++) {
    level = level.flatMap(({ point, taken }) => {
      for (const mode of modes) new Audit(point, [...taken, mode], settings).run(report);
      return (reached < order ? modes : []).map((mode) => ({
        point: derivativeOf(mode, point, reached),
        taken: [...taken, mode],
      }));
    });
  }
  return start.inputs.size * start.outputs.size > 0 ? report : undefined;
}

/** The options, checked and with their defaults. */
export function settingsOf(options: CheckGradsOptions): Settings {
  checkOptions(OPERATION, options, ["order", "modes", "argnums", "rtol", "atol", "probes"]);
  const { order = 2, modes = ["fwd", "rev"], rtol = 1e-6, atol = 0, probes = 32 } = options;
  checkTolerance(OPERATION, options);
  checkCounts(OPERATION, 1, { order, probes });
  const isMode = (mode: unknown) => mode === "fwd" || mode === "rev";
  if (!Array.isArray(modes) || modes.length === 0 || !modes.every(isMode)) {
    const met = describe(modes);
    fail("invalid-argument", `${OPERATION}: modes must list "fwd", "rev" or both, but is ${met}.`);
  }
  return { order, modes, rtol, atol, probes, argnums: options.argnums };
}

/** `f` as a function from the float leaves of its arguments to those of its result. */
function pointOf(f: unknown, args: unknown, argnums: CheckGradsOptions["argnums"]): Point {
  const apply = checkFunction(OPERATION, f);
  const { values, structure } = flattenArguments(OPERATION, args);
  const chosen = chosenLeaves(structure, argnums);
  const varied = floatsAmong("arguments", values, chosen);
  let resultNames: string[] = [];
  const flat = (...leaves: Tensor[]) => {
    const all = values.map((value, at) => leaves[varied.indexOf(at)] ?? wrap(value));
    const result = flattenValues(OPERATION, apply(...(unflatten(structure, all) as unknown[])));
    const floats = floatsAmong("result", result.values, range(result.values.length));
    resultNames = pick(pathsOf(result.structure, "result"), floats);
    return pick(result.values, floats).map(wrap);
  };
  const names = pick(pathsOf(structure, "args"), varied);
  const point = new Point(flat, pick(values, varied).map(wrap), names, () => resultNames);
  for (const [layout, vector] of [
    [point.inputs, point.position],
    [point.outputs, point.value],
  ] as const) {
    const entry = vector.findIndex((element) => !Number.isFinite(element));
    if (entry < 0) continue;
    fail(
      "not-differentiable",
      `${OPERATION}: ${layout.entryName(entry)} is ${vector[entry]}, so there is no derivative to ` +
        "check. Choose arguments at which the function is finite.",
    );
  }
  return point;
}

function chosenLeaves(structure: Structure, argnums: CheckGradsOptions["argnums"]): number[] {
  const counts = childrenOf(structure).map(countLeaves);
  const wanted = [argnums ?? range(counts.length)].flat().map((argnum) => {
    if (Number.isInteger(argnum) && counts.at(argnum) !== undefined)
      return (argnum + counts.length) % counts.length;
    return fail(
      "invalid-argument",
      `${OPERATION}: argnums names argument ${describe(argnum)}, but there are ${counts.length}.`,
    );
  });
  const owners = counts.flatMap((count, argnum) => range(count).map(() => argnum));
  return range(owners.length).filter((leaf) => wanted.includes(owners[leaf]));
}

function floatsAmong(subject: string, values: readonly Value[], leaves: number[]): number[] {
  const floats = leaves.filter((leaf) => isFloat(values[leaf].type.element));
  if (floats.length > 0) return floats;
  return fail(
    "invalid-argument",
    `${OPERATION}: there is no float tensor in the ${subject}, so there is no derivative to check.`,
  );
}
