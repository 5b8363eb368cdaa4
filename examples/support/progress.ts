import { Presets, SingleBar } from "cli-progress";
import type { Tensor } from "cotangent";
import { read } from "./read.ts";

/** Losses, each with the count of steps taken by then. */
export type History = [step: number, loss: number][];

/** Shows a bar on a terminal while `work` runs. It reports how much is done, and the loss. */
export async function withProgress<Result>(
  label: string,
  total: number,
  work: (update: (done: number, loss: number) => void) => Promise<Result>,
): Promise<Result> {
  const format = `${label.padEnd(12)} {bar} {value}/{total}  loss {loss}  {duration_formatted}`;
  const bar = new SingleBar({ format, barsize: 30, linewrap: true }, Presets.shades_classic);
  bar.start(total, 0, { loss: "…" });
  try {
    return await work((done, loss) => bar.update(done, { loss: loss.toExponential(2) }));
  } finally {
    bar.stop();
  }
}

/** Takes steps under a progress bar. Only about 200 losses are read, since a read stalls a GPU. */
export function train(
  label: string,
  steps: number,
  step: (count: number) => Tensor,
): Promise<History> {
  const stride = Math.ceil(steps / 200);
  return withProgress(label, steps, async (update) => {
    const history: History = [];
    for (let done = 1; done <= steps; done++) {
      const loss = step(done - 1);
      if (done % stride !== 0 && done !== steps) continue;
      const value = await read(loss);
      history.push([done, value]);
      update(done, value);
    }
    return history;
  });
}
