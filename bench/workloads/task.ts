export type Float = "float32" | "float64";
export type Values = Float32Array | Float64Array;

/** A recipe for an input, so that every process can be given the same numbers. */
export interface Input {
  readonly shape: readonly number[];
  readonly fill: "normal" | "one-hot" | "unit-interval";
  readonly scale?: number;
}

export type ProgramName =
  | "odeStep"
  | "odeScan"
  | "secondJacobian"
  | "pinnHessian"
  | "pinnGradient"
  | "mixedPartial"
  | "laplacian"
  | "perExampleGrad"
  | "kalmanHessian"
  | "lenetStep"
  | "matmul"
  | "eagerOp";

/** One piece of work, as plain data. Its inputs are the data, then each layer's weights and bias. */
export interface Task {
  readonly program: ProgramName;
  readonly dtype: Float;
  readonly inputs: readonly Input[];
  readonly activation?: "tanh" | "relu";
  readonly steps?: number;
  readonly transposed?: "left" | "right";
}

/** A library's version of a task, on its own tensors `T`. */
export interface Prepared<T> {
  call(): T[];
  /** What `call` carries to the next call. It is compared with the peers', outside the timer. */
  state?(): T[];
}

/** `form` chooses between a library's ways of writing the same task. */
export type Program<T> = (inputs: T[], task: Task, form?: string) => Prepared<T>;

/** A task ready to time. Both functions read their results back to the host. */
export interface Runner {
  run(): Values[] | Promise<Values[]>;
  state(): Values[] | Promise<Values[]>;
}

export interface Settings {
  readonly form?: string;
  readonly threads?: number;
  readonly device?: "webgpu";
}

export const LEARNING_RATE = 0.001;

/** The Kalman filter follows a position and a velocity in the plane, and sees the position. */
export const TRANSITION: number[][] = [
  [1, 0, 0.1, 0],
  [0, 1, 0, 0.1],
  [0, 0, 1, 0],
  [0, 0, 0, 1],
];
export const OBSERVATION: number[][] = [
  [1, 0, 0, 0],
  [0, 1, 0, 0],
];

export type Layer<T> = [weights: T, bias: T];

export function layersOf<T>(flat: readonly T[]): Layer<T>[] {
  return Array.from({ length: flat.length / 2 }, (_, i) => [flat[2 * i], flat[2 * i + 1]]);
}
