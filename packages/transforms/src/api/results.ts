import { fail, isFloat, showNode, showType } from "@cotangent/core";
import { resultTypes } from "../differentiate.ts";
import type { Traced } from "./tracing.ts";

const FOR_MANY_RESULTS =
  "Sum it, or use jacobian for every derivative, or elementwiseGrad for an elementwise function. " +
  "To pass other values out, return [scalar, aux] with { hasAux: true }.";

export function checkScalar(traced: Traced, advice: string = FOR_MANY_RESULTS): Traced {
  const [type] = resultTypes(traced);
  const isTensor = traced.resultStructure.kind === "leaf";
  if (isTensor && type.shape.length === 0) return checkFloatResults(traced);
  const met = isTensor ? showType(type) : showNode(traced.resultStructure);
  return fail(
    isTensor ? "shape-mismatch" : "tree-mismatch",
    `${traced.name}: the function must return a scalar, but gave ${met}. ${advice}`,
  );
}

export function checkFloatResults(traced: Traced): Traced {
  const odd = resultTypes(traced).find(({ element }) => !isFloat(element));
  if (odd === undefined) return traced;
  return fail(
    "not-differentiable",
    `${traced.name}: the function returned ${showType(odd)}, and only floats have derivatives. ` +
      "To pass other values out, return [result, aux] with { hasAux: true }.",
  );
}
