import { breathe } from "./job.ts";

export interface Timing {
  readonly firstMs: number;
  readonly medianMs: number;
}

/** A browser's clock is coarse, so each sample repeats the call for at least this long. */
const SAMPLE_MS = 10;
const FEWEST_SAMPLES = 3;

async function sample(call: () => unknown): Promise<number> {
  const start = performance.now();
  let calls = 0;
  do {
    const result = call();
    if (result instanceof Promise) await result;
    calls++;
  } while (performance.now() - start < SAMPLE_MS);
  return (performance.now() - start) / calls;
}

/** Times the first call, which compiles, and then others for about `budgetMs`. */
export async function measure<T>(
  call: () => T | Promise<T>,
  budgetMs: number,
): Promise<[Timing, first: T]> {
  const start = performance.now();
  const first = await call();
  const warm = performance.now();
  const samples: number[] = [];
  while (samples.length < FEWEST_SAMPLES || performance.now() - warm < budgetMs) {
    await breathe();
    samples.push(await sample(call));
  }
  samples.sort((a, b) => a - b);
  return [{ firstMs: warm - start, medianMs: samples[samples.length >> 1] }, first];
}
