import type { Float, Input, Task } from "./task.ts";

const normal = (shape: number[], scale = 1): Input => ({ shape, fill: "normal", scale });
const labels = (count: number): Input => ({ shape: [count, 10], fill: "one-hot" });

function dense(...widths: number[]): Input[] {
  return widths
    .slice(1)
    .flatMap((width, i) => [normal([widths[i], width], widths[i] ** -0.5), normal([width], 0.1)]);
}

function filters(from: number, to: number): Input[] {
  return [normal([to, from, 5, 5], (25 * from) ** -0.5), normal([to], 0.1)];
}

function single(program: Task["program"], ...inputs: Input[]): Task {
  return { program, dtype: "float32", inputs };
}

export function odeStep(dtype: Float): Task {
  const network = [[1, 10], [10], [10, 1], [1]].map((shape) => normal(shape));
  return { ...single("odeStep", { shape: [10], fill: "unit-interval" }, ...network), dtype };
}

export function odeScan(steps: number): Task {
  return { ...odeStep("float64"), program: "odeScan", steps };
}

export function secondJacobian(outputs: number): Task {
  return single("secondJacobian", normal([1]), ...dense(1, 50, 50, 50, outputs));
}

export interface Pinn {
  readonly width: number;
  readonly points: number;
  readonly gradient: boolean;
  readonly activation: "tanh" | "relu";
}

export function pinn({ width, points, gradient, activation }: Pinn): Task {
  const network = dense(2, ...Array(6).fill(width), 3);
  const program = gradient ? "pinnGradient" : "pinnHessian";
  return { ...single(program, normal([points, 2]), ...network), activation };
}

export function mixedPartial(order: number): Task {
  return single("mixedPartial", normal([order]), ...dense(order, 32, 32, 1));
}

export function laplacian(points: number): Task {
  return single("laplacian", normal([points, 50]), ...dense(50, 256, 256, 256, 1));
}

export function perExampleGrad(examples: number): Task {
  return single("perExampleGrad", normal([examples, 64]), labels(examples), ...dense(64, 128, 10));
}

/** The inputs are the observations, and the logarithms of the four noise variances. */
export function kalmanHessian(steps: number): Task {
  return { ...single("kalmanHessian", normal([steps, 2]), normal([4], 0.5)), dtype: "float64" };
}

export function lenetStep(images: number): Task {
  const network = [...filters(1, 6), ...filters(6, 16), ...dense(400, 120, 84, 10)];
  return single("lenetStep", normal([images, 1, 32, 32]), labels(images), ...network);
}

export function matmul([m, k, n]: number[], dtype: Float, transposed?: Task["transposed"]): Task {
  const left = normal(transposed === "left" ? [k, m] : [m, k]);
  const right = normal(transposed === "right" ? [n, k] : [k, n]);
  return { ...single("matmul", left, right), dtype, transposed };
}

export function eagerOp(length: number): Task {
  return single("eagerOp", normal([length]), normal([length]));
}
