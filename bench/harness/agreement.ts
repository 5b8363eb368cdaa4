import { greatest } from "d3-array";
import type { Float, Values } from "../workloads/task.ts";
import { LIBRARIES } from "./names.ts";
import type { Library } from "./types.ts";

/** The largest difference allowed in an array, as a part of that array's largest entry. */
const TOLERANCE: Record<Float, number> = { float32: 1e-3, float64: 1e-9 };

/** jax-js takes exponentials in single precision whatever the dtype, and is raced all the same. */
const JAX_JS_TOLERANCE: Record<Float, number> = { ...TOLERANCE, float64: 1e-5 };

export interface Answer {
  readonly library: Library;
  readonly results: readonly Values[];
}

export type Ruling = { readonly agreesWith?: Library } | { readonly fault: string };

/** What is wrong with results on their own. No workload has a NaN or an infinity in its answer. */
function flaw(results: readonly Values[], dtype: Float): string | undefined {
  if (results.length === 0) return "there are no results";
  for (const [index, values] of results.entries()) {
    if (values instanceof Float32Array !== (dtype === "float32")) {
      return `result ${index} is not ${dtype}`;
    }
    for (let i = 0; i < values.length; i++) {
      if (!Number.isFinite(values[i])) return `result ${index} holds ${values[i]}`;
    }
  }
  return undefined;
}

function difference(actual: Answer, expected: Answer, dtype: Float): string | undefined {
  const whose = LIBRARIES[expected.library];
  const [sizes, wanted] = [actual, expected].map(({ results }) => results.map((r) => r.length));
  if (String(sizes) !== String(wanted)) return `sizes are [${sizes}], and ${whose}'s [${wanted}]`;
  const rough = actual.library === "jax-js" || expected.library === "jax-js";
  const tolerance = (rough ? JAX_JS_TOLERANCE : TOLERANCE)[dtype];
  for (const [index, reference] of expected.results.entries()) {
    const values = actual.results[index];
    let largest = 0;
    for (let i = 0; i < values.length; i++) largest = Math.max(largest, Math.abs(reference[i]));
    const allowed = tolerance * largest;
    for (let i = 0; i < values.length; i++) {
      if (Math.abs(values[i] - reference[i]) <= allowed) continue;
      return `result ${index} has ${values[i]} at ${i}, and ${whose}'s ${reference[i]}`;
    }
  }
  return undefined;
}

/**
 * Rules on each answer to one task. The reference is the peer's answer that the most libraries
 * share, the earliest in a tie. Cotangent's serves only when no peer has a sound one.
 */
export function judge(answers: readonly Answer[], dtype: Float): Ruling[] {
  const flaws = answers.map(({ results }) => flaw(results, dtype));
  const sound = answers.filter((_, i) => !flaws[i]);
  const peers = sound.filter(({ library }) => library !== "cotangent");
  const camps = (peers.length > 0 ? peers : sound).map((reference) => ({
    reference,
    members: sound.filter((answer) => !difference(answer, reference, dtype)),
  }));
  const camp = greatest(camps, ({ members }) => new Set(members.map((m) => m.library)).size);
  return answers.map((answer, i) => {
    const fault = flaws[i] ?? (camp && difference(answer, camp.reference, dtype));
    if (fault) return { fault };
    const witnesses = camp ? [camp.reference, ...camp.members] : [];
    return { agreesWith: witnesses.find(({ library }) => library !== answer.library)?.library };
  });
}
