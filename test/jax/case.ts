import { createHash } from "node:crypto";
import type { Expression, Input, Term } from "./expression.ts";
import { uniformStream } from "./inputs.ts";
import { toPython } from "./python.ts";

export type Mode = "jvp" | "vjp";

interface Limits {
  readonly term: Term;
  readonly modes?: readonly Mode[];
  readonly wide?: boolean;
}

export type Entry = Expression | Limits;

/** For points at which there is no derivative, and for functions that JAX cannot differentiate. */
export const valueOnly = (term: Term): Entry => ({ term, modes: [] });
export const forwardOnly = (term: Term): Entry => ({ term, modes: ["jvp"] });
export const reverseOnly = (term: Term): Entry => ({ term, modes: ["vjp"] });

/** Asks JAX with its 64-bit types off, as it is by default. That decides the dtype of samples. */
export const narrow = (term: Term): Entry => ({ term, wide: false });

export interface Data {
  readonly dtype: Input["dtype"];
  readonly shape: readonly number[];
  /** Elements in row-major order, between spaces, since JSON has no NaN or infinity. */
  readonly elements: string;
}

/** Everything that JAX is told about a case. */
export interface Question {
  readonly source: string;
  readonly inputs: readonly Data[];
  readonly modes: readonly Mode[];
  readonly wide: boolean;
}

/** Each list has one entry for each leaf. */
export interface Answer {
  readonly value: readonly Data[];
  readonly jvp?: readonly Data[];
  readonly vjp?: readonly Data[];
  /** The dtypes of the value when every float64 input is float32. */
  readonly float32?: readonly string[];
}

export interface Case {
  readonly term: Term;
  readonly title: string;
  readonly names: ReadonlySet<string>;
  readonly inputs: readonly Input[];
  readonly question: Question;
  /** A digest of the question, so that a case that changes loses its recorded answer. */
  readonly key: string;
}

export function caseOf(entry: Entry): Case {
  const {
    term,
    modes,
    wide = true,
  }: Limits = typeof entry === "function" ? { term: entry } : entry;
  const { source, inputs, names } = toPython(term);
  const question: Question = {
    source,
    inputs: inputs.map(({ dtype, shape, fill }, place) => ({
      dtype,
      shape,
      elements: fill(uniformStream(place)).join(" "),
    })),
    modes: inputs.some(({ dtype }) => dtype === "float64") ? (modes ?? ["jvp", "vjp"]) : [],
    wide,
  };
  const title = source
    .replace(/api\("(.*?)"\)/g, "$1")
    .replace(/inputs\[(\d+)\]/g, (_, place) => inputs[place].label);
  const key = createHash("sha256").update(JSON.stringify(question)).digest("hex").slice(0, 12);
  return { term, title, names, inputs, question, key };
}
