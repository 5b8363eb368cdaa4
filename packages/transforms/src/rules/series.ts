import type { Rules, SeriesPrimitive } from "@cotangent/core";
import type { Batched, Batching } from "../batching/batched.ts";
import type { Differentiation, Dual } from "../jvp/dual.ts";
import type { Cotangent, Pulling, Sparse } from "../transposition/cotangent.ts";

export const SERIES_JVP: Rules<Differentiation, Dual[], SeriesPrimitive> = {};

export const SERIES_TRANSPOSES: Rules<Pulling, Sparse<Cotangent>, SeriesPrimitive> = {};

export const SERIES_BATCHING: Rules<Batching, Batched[], SeriesPrimitive> = {};
