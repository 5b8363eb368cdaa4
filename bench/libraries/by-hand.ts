import { makeInputs } from "../workloads/inputs.ts";
import { LEARNING_RATE, type Runner, type Task, type Values } from "../workloads/task.ts";

/**
 * The floor for `ode-step`: its gradient derived on paper, with no library.
 *
 * With sⱼ = σ(wⱼx + bⱼ) and N = Σ vⱼsⱼ + c, the residual is r = (1 + 2x)N + xN′ + 20.
 */
function train([points, ...initial]: Values[], steps: number): Values[] {
  const [w, b, v, c] = initial.map((values) => Float64Array.from(values));
  const [s, dw, db, dv] = Array.from({ length: 4 }, () => new Float64Array(w.length));
  const losses = new Float64Array(steps);
  for (let step = 0; step < steps; step++) {
    let dc = 0;
    for (let i = 0; i < points.length; i++) {
      const x = points[i];
      const factor = 1 + 2 * x;
      let residual = factor * c[0] + 20;
      for (let j = 0; j < w.length; j++) {
        s[j] = 1 / (1 + Math.exp(-(w[j] * x + b[j])));
        residual += v[j] * s[j] * (factor + x * w[j] * (1 - s[j]));
      }
      losses[step] += residual * residual;
      const pull = 2 * residual;
      dc += pull * factor;
      for (let j = 0; j < w.length; j++) {
        const slope = s[j] * (1 - s[j]);
        const byBias = v[j] * slope * (factor + x * w[j] * (1 - 2 * s[j]));
        dv[j] += pull * (factor * s[j] + x * w[j] * slope);
        db[j] += pull * byBias;
        dw[j] += pull * x * (byBias + v[j] * slope);
      }
    }
    c[0] -= LEARNING_RATE * dc;
    for (let j = 0; j < w.length; j++) {
      w[j] -= LEARNING_RATE * dw[j];
      b[j] -= LEARNING_RATE * db[j];
      v[j] -= LEARNING_RATE * dv[j];
      dw[j] = db[j] = dv[j] = 0;
    }
  }
  return [losses, w, b, v, c];
}

export async function prepare(task: Task): Promise<Runner> {
  const { program, steps } = task;
  if (program !== "odeScan" || !steps) throw new Error(`${program} is not derived by hand`);
  const inputs = makeInputs(task);
  return { run: () => train(inputs, steps), state: () => [] };
}
