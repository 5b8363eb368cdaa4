// Maxwell's equations in a conducting cavity, by two networks: one learns the shape and is frozen,
// and the other learns E and B within it. The exact mode only judges the result.

import { isDeepStrictEqual } from "node:util";
import { loadCheckpoint, saveCheckpoint } from "cotangent/io";
import { type Context, UsageError } from "../support/example.ts";
import { lossPanel, type Panel } from "../support/figure.ts";
import { type Box, findBox, findMode, type Mode, makeCavity } from "./box.ts";
import {
  type Cavity,
  largest,
  nondimensionalise,
  readCavity,
  type Units,
  unitsOf,
} from "./cavity.ts";
import {
  type DistanceParams,
  freeze,
  hashNetwork,
  learnDistance,
  plainNetwork,
} from "./distance.ts";
import { type FieldParams, learnFields } from "./field.ts";
import { cornerPanel, slicePanels } from "./panels.ts";
import {
  cornerError,
  type Electric,
  electricOf,
  fieldError,
  type Ruler,
  rulerOf,
} from "./score.ts";

export const summary = "Two networks solve Maxwell's equations in a conducting cavity";

export const options = {
  data: "an .npz file that states the cavity; without one, a box is generated",
  size: "the generated box's sides in metres (0.1,0.1,0.1)",
  mode: "the half waves along each of its axes (0,1,1)",
  "source-weight": "the source's weight in the loss, to start with (10000)",
  steps: "how many steps to take with the equations in the loss (20000)",
  load: "a checkpoint from an earlier run, to use in place of training",
};

const FULL = { samples: 40_000, distanceSteps: 3000, dataSteps: 1000, steps: 20_000, target: 0.05 };
const BRIEF = { samples: 8000, distanceSteps: 300, dataSteps: 100, steps: 500, target: 0.2 };

interface Model {
  units: Units;
  distance: DistanceParams;
  field: FieldParams;
}

export async function run(context: Context): Promise<void> {
  const { brief, options, log, plot } = context;
  const cavity = await cavityOf(context);
  const units = unitsOf(cavity);
  const { model, panels } =
    options.load === undefined
      ? await train(context, cavity, units)
      : { model: await load(options.load, units, context), panels: [] };

  const electric = electricOf(model.field, units);
  const ruler = rulerOf(freeze(hashNetwork, model.distance), units);
  const box = findBox(cavity);
  const mode = box && findMode(cavity, box);
  if (mode) await checkField(context, electric, mode, cavity.t, (brief ? BRIEF : FULL).target);
  else log("This is not one mode of a box, starting from B = 0, so no exact field can score it.");
  const [x] = cavity.source_position;
  const slices = await slicePanels(electric, ruler, [x, 0.75 * largest(cavity.t)], units, mode);
  plot([...slices, ...panels], { columns: Math.min(2, slices.length + panels.length) });
}

function cavityOf({ brief, options }: Context): Promise<Cavity> {
  const { data, size = "0.1,0.1,0.1", mode = "0,1,1" } = options;
  if (data !== undefined) {
    if ((options.size ?? options.mode) === undefined) return readCavity(data);
    throw new UsageError("--size and --mode describe a generated box, so cannot go with --data.");
  }
  const [sides, orders] = [size, mode].map((text) => text.split(",").map(Number));
  if (sides.length !== 3 || !sides.every((side) => side > 0 && Number.isFinite(side))) {
    throw new UsageError(`--size must be three lengths, such as 0.3,0.2,0.2, but is "${size}".`);
  }
  if (!/^[0-7],[1-7],[1-7]$/.test(mode)) {
    const rule = "three orders up to 7, such as 0,2,1, of which only the first may be 0";
    throw new UsageError(`--mode must be ${rule}, but is "${mode}".`);
  }
  return makeCavity(sides, orders, (brief ? BRIEF : FULL).samples);
}

async function train(context: Context, cavity: Cavity, units: Units) {
  const { samples, distanceSteps, dataSteps, steps } = context.brief ? BRIEF : FULL;
  const sourceWeight = context.number("source-weight", 10_000);
  const physicsSteps = context.number("steps", steps);
  if (!Number.isInteger(physicsSteps) || physicsSteps < 1) {
    throw new UsageError(`--steps must be a whole number, 1 or more, but is ${physicsSteps}.`);
  }
  const problem = nondimensionalise(cavity, units);
  const distance = await learnDistance("Distance", hashNetwork, problem, distanceSteps);
  const frozen = freeze(hashNetwork, distance);

  const panels: Panel[] = [];
  const box = findBox(cavity);
  if (box) {
    const params = await learnDistance("Plain MLP", plainNetwork, problem, distanceSteps);
    const plain = rulerOf(freeze(plainNetwork, params), units);
    panels.push(await compareCorners(context, rulerOf(frozen, units), plain, box));
  }

  const plan = { dataSteps, physicsSteps, sourceWeight, probes: 2 * samples };
  const [field, histories] = await learnFields(problem, frozen, units, plan);
  const model: Model = { units, distance, field };
  const path = context.output("maxwell.safetensors");
  await saveCheckpoint(path, model);
  context.log(`Saved both networks in ${path}`);
  return { model, panels: [...panels, lossPanel(histories)] };
}

async function load(path: string, units: Units, { options }: Context): Promise<Model> {
  if ((options.steps ?? options["source-weight"]) !== undefined) {
    throw new UsageError("--steps and --source-weight are for training, so cannot go with --load.");
  }
  const saved = await loadCheckpoint<Partial<Model> | null>(path).catch((error: Error) => {
    throw new UsageError(`Cannot load ${path}: ${error.message}`);
  });
  if (!saved?.distance || !saved.field) throw new UsageError(`${path} lacks the two networks.`);
  if (!isDeepStrictEqual(saved.units, units)) {
    const remedy = "Give the --data, or the --size, --mode and --brief, that it was trained with.";
    throw new UsageError(`${path} is for another cavity. ${remedy}`);
  }
  return { units, distance: saved.distance, field: saved.field };
}

async function compareCorners({ check }: Context, hash: Ruler, plain: Ruler, box: Box) {
  const errors = [await cornerError(hash, box), await cornerError(plain, box)];
  const [sharp, blunt] = errors.map((metres) => `${(1e3 * metres).toPrecision(2)} mm`);
  check(
    `the hash grid misses the corners by ${sharp}, a plain MLP by ${blunt}`,
    errors[0] < errors[1],
  );
  return cornerPanel(hash, plain, box);
}

async function checkField(
  { check, log }: Context,
  electric: Electric,
  mode: Mode,
  times: number[],
  target: number,
) {
  log(`The initial fields are the box's mode (${mode.orders.join(", ")}).`);
  const hasEx = Math.abs(mode.amplitudes[0]) > 1e-3 * largest(mode.amplitudes);
  const errors = await fieldError(electric, mode, largest(times));
  for (const name of hasEx ? (["Ex", "E"] as const) : (["E"] as const)) {
    const percent = `${(100 * errors[name]).toFixed(2)}%`;
    check(
      `the relative L2 error of ${name}, ${percent}, is under ${100 * target}%`,
      errors[name] < target,
    );
  }
}
