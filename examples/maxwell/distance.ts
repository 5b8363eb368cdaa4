// The first network learns the signed distance. Once frozen, it is all that is known of the shape.

import { elementwiseGrad, jit, nn, np, random, type Tensor } from "cotangent";
import { UsageError } from "../support/example.ts";
import { readAll } from "../support/read.ts";
import { type Problem, single } from "./cavity.ts";
import { descend, draw } from "./descend.ts";

/** From points [..., 3] to their distances [...]. */
export type Distance = (points: Tensor) => Tensor;

export interface DistanceParams {
  grid: nn.HashGridParams;
  head: nn.DenseParams[];
}

const grid = nn.hashGrid(3, { levels: 4, minResolution: 6, maxResolution: 40, tableSize: 2 ** 14 });
const head = nn.mlp([3 + grid.outputs, 32, 32, 1]);

export const hashNetwork: nn.Layer<DistanceParams> = {
  init(key) {
    const [first, second] = random.split(key);
    return { grid: grid.init(first), head: head.init(second) };
  },
  apply(params, points) {
    const features = grid.apply(params.grid, np.add(points, 1).div(2));
    return head.apply(params.head, np.concatenate([points, features], -1));
  },
};

/** Only for comparison. It is twice as wide as the hash grid's head. */
export const plainNetwork: nn.Layer<nn.DenseParams[]> = nn.mlp([3, 64, 64, 1]);

export function freeze<Params>(network: nn.Layer<Params>, params: Params): Distance {
  return jit((points: Tensor) => network.apply(params, points).get("...", 0));
}

export async function learnDistance<Params>(
  label: string,
  network: nn.Layer<Params>,
  { points, distances }: Problem,
  steps: number,
): Promise<Params> {
  const loss = (params: Params, key: Tensor) => {
    const [where, wanted] = draw(key, 512, points, distances);
    return network.apply(params, where).get("...", 0).sub(wanted).pow(2).mean();
  };
  const [params] = await descend(network.init(random.key(2)), { label, steps, rate: 0.01, loss });
  return params;
}

export interface Shape {
  inside: Tensor;
  walls: Tensor;
  normals: Tensor;
}

/** Scatters points over the box ±`reach`, and slides those near a wall down the slope onto it. */
export async function survey(distance: Distance, reach: number[], count: number): Promise<Shape> {
  const points = random.uniform(random.key(3), [count, 3], { minval: -1 }).mul(single(reach));
  const distances = distance(points);
  const slide = jit((from: Tensor) => {
    const slopes = elementwiseGrad(distance)(from);
    const normals = slopes.div(np.linalg.norm(slopes, 1, { keepdims: true }));
    return [from.sub(normals.mul(distance(from).get("...", null))), normals];
  });
  const [near] = await select(np.abs(distances).lt(0.1 * Math.min(...reach)), "wall", points);
  const [landed, slopes] = slide(slide(near)[0]);
  const [walls, normals] = await select(np.abs(distance(landed)).lt(0.002), "wall", landed, slopes);
  const [inside] = await select(distances.lt(0), "inside", points);
  return { inside, walls, normals };
}

/** The rows of each table where the mask holds. Their number is not known until it is read. */
export async function select(mask: Tensor, what: string, ...tables: Tensor[]): Promise<Tensor[]> {
  const rows = (await readAll(mask)).flatMap((holds, at) => (holds ? at : []));
  if (rows.length === 0) {
    throw new UsageError(`The distance network finds no ${what}. Does sdf cover both sides of it?`);
  }
  return tables.map((table) => table.get(np.array(Int32Array.from(rows))));
}
