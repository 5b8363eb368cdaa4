import type { TensorType } from "@cotangent/core";
import type { Graph } from "../graph/graph.ts";
import type { View } from "../graph/view.ts";

/** What a lowering rule gets after its operation. At least one result has elements. */
export type Lowering = [graph: Graph, inputs: readonly View[], types: readonly TensorType[]];
