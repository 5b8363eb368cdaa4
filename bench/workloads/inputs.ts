import { randomLcg, randomNormal } from "d3-random";
import type { Input, Task, Values } from "./task.ts";

/** The task's inputs, flat. They depend on nothing but the task. */
export function makeInputs({ inputs, dtype }: Task): Values[] {
  const Storage = dtype === "float32" ? Float32Array : Float64Array;
  return inputs.map((input, index) => {
    const values = new Storage(input.shape.reduce((size, length) => size * length, 1));
    fill(values, input, randomLcg((index + 1) / Math.PI / inputs.length));
    return values;
  });
}

function fill(values: Values, { shape, fill, scale = 1 }: Input, uniform: () => number): void {
  if (fill === "one-hot") {
    const [rows, classes] = shape;
    for (let row = 0; row < rows; row++)
      values[row * classes + Math.floor(uniform() * classes)] = 1;
    return;
  }
  const normal = randomNormal.source(uniform)(0, scale);
  for (let i = 0; i < values.length; i++) {
    values[i] = fill === "normal" ? normal() : i / (values.length - 1);
  }
}
