import type { Task } from "../../../bench/workloads/task.ts";
import * as tasks from "../../../bench/workloads/tasks.ts";

export interface Workload {
  readonly name: string;
  readonly detail: string;
  readonly task: Task;
}

const pinn = (gradient: boolean) =>
  tasks.pinn({ width: 64, points: 1000, gradient, activation: "tanh" });

export const WORKLOADS: readonly Workload[] = [
  {
    name: "ODE step",
    detail: "One training step of a tiny network",
    task: tasks.odeStep("float32"),
  },
  { name: "PINN Hessians", detail: "Six layers of 64, at 1,000 points", task: pinn(false) },
  { name: "PINN gradient", detail: "A loss on those Hessians, by the weights", task: pinn(true) },
  { name: "Laplacian", detail: "50 dimensions, at 256 points", task: tasks.laplacian(256) },
  { name: "Per-example gradients", detail: "256 examples", task: tasks.perExampleGrad(256) },
  { name: "LeNet gradient", detail: "64 images", task: tasks.lenetStep(64) },
  {
    name: "Matrix product",
    detail: "1024 × 1024 × 1024",
    task: tasks.matmul([1024, 1024, 1024], "float32"),
  },
];
