// u″ + 2δu′ + ω²u = 0 on [0, 1], with u(0) = 1 and u′(0) = 0.

export const DAMPING = 1.5;
export const FREQUENCY = 15;
export const STEPS = 4000;

/** Where the solution is drawn and judged. Training uses other points. */
export const TIMES: number[] = Array.from({ length: 201 }, (_, at) => at / 200);

export function exact(t: number): number {
  const damped = Math.sqrt(FREQUENCY ** 2 - DAMPING ** 2);
  const wave = Math.cos(damped * t) + (DAMPING / damped) * Math.sin(damped * t);
  return Math.exp(-DAMPING * t) * wave;
}

export interface Progress {
  readonly step: number;
  /** The step and loss of each reading since the last report. */
  readonly losses: [number, number][];
  readonly solution: number[];
  readonly stepMs: number;
}
