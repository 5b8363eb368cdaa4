import type { ElementType } from "@cotangent/core";
import { type Problem, parameterTypes } from "../differentiate.ts";

/** A derivative has its argument's type. One by several arguments has the type of their sum. */
export function derivativeElement(problem: Problem): ElementType {
  const elements = parameterTypes(problem).map(({ element }) => element);
  return (["float64", "float32"] as const).find((each) => elements.includes(each)) ?? "weak";
}
