import type { Engine } from "../shared/engines.ts";
import type { Timing } from "../shared/timing.ts";

export const TRANSFORMS = ["grad", "jacfwd", "jacrev", "hessian", "laplacian", "vmap"] as const;
export type Transform = (typeof TRANSFORMS)[number];

export interface Request {
  readonly source: string;
  readonly argument: string;
  /** The innermost comes first. */
  readonly stack: readonly Transform[];
}

export type Listing = "IR" | "JavaScript" | "WGSL";

export interface Curves {
  readonly xs: number[];
  /** The function's values, then each derivative's. */
  readonly orders: number[][];
  readonly caption: string;
}

export type Report =
  | { kind: "result"; text: string }
  | { kind: "listing"; listing: Listing; text: string }
  | { kind: "curves"; curves: Curves }
  | { kind: "no-curves"; reason: string }
  | { kind: "timing"; engine: Engine; timing: Timing }
  | { kind: "no-timing"; engine: Engine; reason: string };
