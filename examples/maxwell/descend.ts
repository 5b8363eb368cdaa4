import { jit, optim, random, type Tensor, valueAndGrad } from "cotangent";
import { type History, train } from "../support/progress.ts";

export interface Descent<Params> {
  label: string;
  steps: number;
  /** The peak of the learning rate, which warms up and then falls to nearly nothing. */
  rate: number;
  /** It gets a new key at each step, and the share of the steps that are done. */
  loss(params: Params, key: Tensor, progress: Tensor): Tensor;
}

/** Adam, with the drawing of each batch inside the compiled step. */
export async function descend<Params>(
  start: Params,
  { label, steps, rate, loss }: Descent<Params>,
): Promise<[Params, History]> {
  const schedule = optim.warmupCosineDecaySchedule(0, rate, Math.floor(steps / 20), steps);
  const adam = optim.adam(schedule, { b2: 0.99 });
  const step = jit((params: Params, state: optim.State, count: Tensor) => {
    const key = random.foldIn(random.key(0), count.astype("uint32"));
    const progress = count.astype("float32").div(steps);
    const [value, gradients] = valueAndGrad((each: Params) => loss(each, key, progress))(params);
    const [updates, next] = adam.update(gradients, state);
    return [optim.applyUpdates(params, updates), next, value] as const;
  });
  let params = start;
  let state = adam.init(params);
  const history = await train(label, steps, (count) => {
    const [moved, next, value] = step(params, state, count);
    // The compiler cannot see that a generic tree comes back from `jit` with its own type.
    [params, state] = [moved as Params, next];
    return value;
  });
  return [params, history];
}

/** The same random rows of each table. */
export function draw(key: Tensor, count: number, ...tables: Tensor[]): Tensor[] {
  const rows = random.randint(key, [count], 0, tables[0].shape[0]);
  return tables.map((table) => table.get(rows));
}
