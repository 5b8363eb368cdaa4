// The second network, from an event (x, y, z, t) to (E, B), and the equations that it learns.

import { jacfwd, nn, np, random, slice, type Tensor, vmap } from "cotangent";
import type { History } from "../support/progress.ts";
import { type Problem, single, type Units } from "./cavity.ts";
import { descend, draw } from "./descend.ts";
import { type Distance, type Shape, select, survey } from "./distance.ts";

export type FieldParams = nn.DenseParams[];

const OCTAVES = 2;
const BATCH = 128;
/** The equations hold derivatives, which are larger than the fields by a wavenumber. */
const EQUATION_WEIGHT = 0.25;
/** The share of the second stage over which the physics is annealed in. */
const ANNEALING = 0.1;

const network = nn.mlp([4 * (1 + 2 * OCTAVES), 96, 96, 6], { activation: np.sin });

/** With the coordinates halved, the slowest octave is half a wave across the cavity. */
export function fields(params: FieldParams, events: Tensor): Tensor {
  return network.apply(params, nn.positionalEncoding(events.div(2), OCTAVES));
}

const split = (both: Tensor) => [both.get("...", slice(0, 3)), both.get("...", slice(3))];
const meanSquare = (rows: Tensor) => rows.pow(2).sum().div(rows.shape[0]);
const at = (points: Tensor, times: Tensor) => np.concatenate([points, times], 1);

/** What is left of Maxwell's equations in a vacuum where c = 1: both curls, then both divergences. */
export function residuals(field: (event: Tensor) => Tensor, event: Tensor): Tensor {
  const [dx, dy, dz, dt] = np.unstack(jacfwd(field)(event), 1).map((each) => np.unstack(each));
  const curl = (x: number, y: number, z: number) =>
    np.stack([dy[z].sub(dz[y]), dz[x].sub(dx[z]), dx[y].sub(dy[x])]);
  const divergence = (x: number, y: number, z: number) => dx[x].add(dy[y]).add(dz[z]);
  return np.concatenate([
    np.stack(dt.slice(0, 3)).sub(curl(3, 4, 5)),
    np.stack(dt.slice(3)).add(curl(0, 1, 2)),
    np.stack([divergence(0, 1, 2), divergence(3, 4, 5)]),
  ]);
}

/** The equations inside, and on a conductor no tangential E and no normal B. */
function physicsLoss(params: FieldParams, key: Tensor, shape: Shape, span: number): Tensor {
  const [insideKey, wallKey, ...timeKeys] = random.split(key, 4);
  const [inside] = draw(insideKey, BATCH, shape.inside);
  const [walls, normals] = draw(wallKey, BATCH, shape.walls, shape.normals);
  const [events, wallEvents] = [inside, walls].map((points, index) =>
    at(points, random.uniform(timeKeys[index], [BATCH, 1], { maxval: span })),
  );
  const equations = vmap((event: Tensor) => residuals((each) => fields(params, each), event));
  const [E, B] = split(fields(params, wallEvents));
  const leaks = meanSquare(np.cross(normals, E)).add(meanSquare(normals.mul(B).sum(1)));
  return meanSquare(equations(events)).mul(EQUATION_WEIGHT).add(leaks);
}

export interface Plan {
  /** Steps on the initial fields and the source alone, and then on everything. */
  dataSteps: number;
  physicsSteps: number;
  sourceWeight: number;
  /** How many points are tried in search of the inside and the walls. */
  probes: number;
}

export async function learnFields(
  { points, initial, source }: Omit<Problem, "distances">,
  distance: Distance,
  { reach, span }: Units,
  { dataSteps, physicsSteps, sourceWeight, probes }: Plan,
): Promise<[FieldParams, Record<string, History>]> {
  const shape = await survey(distance, reach, probes);
  const known = await select(distance(points).lt(0), "inside", points, initial);
  const dataLoss = (params: FieldParams, key: Tensor, weight: Tensor) => {
    const [where, wanted] = draw(key, BATCH, ...known);
    const start = fields(params, at(where, np.zeros([BATCH, 1]))).sub(wanted);
    const heard = split(fields(params, source.events))[0].matmul(source.direction);
    // Dividing keeps the gradient's size steady as the weight changes, which Adam needs.
    return meanSquare(start)
      .add(meanSquare(heard.sub(source.signal)).mul(weight))
      .div(weight.add(1));
  };
  const [fitted, first] = await descend(network.init(random.key(4)), {
    label: "Data",
    steps: dataSteps,
    rate: 0.003,
    loss: (params, key) => dataLoss(params, key, single(sourceWeight)),
  });
  const [params, second] = await descend(fitted, {
    label: "Physics",
    steps: physicsSteps,
    rate: 0.015,
    loss(params, key, progress) {
      const [dataKey, physicsKey] = random.split(key);
      const share = np.minimum(progress.div(ANNEALING), 1);
      // Left heavy, the source's one point would drown every other term, so it eases down to 1.
      const weight = np.power(Math.min(1, 1 / sourceWeight), share).mul(sourceWeight);
      const physics = physicsLoss(params, physicsKey, shape, span);
      return dataLoss(params, dataKey, weight).add(physics.mul(share));
    },
  });
  const later: History = second.map(([step, loss]) => [dataSteps + step, loss]);
  return [params, { data: first, "with physics": later }];
}
