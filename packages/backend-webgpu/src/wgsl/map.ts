import type { Access, Epilogue, MapKernel } from "@cotangent/compiler";
import type { Shape } from "@cotangent/core";
import { printCoordinates, printStore, printStores } from "./expression.ts";
import { type Lines, purposeOf, type Shader, ShaderBuilder } from "./shader.ts";

export function printMap(kernel: MapKernel, name: string = kernel.kind): Shader {
  const { domain, stores } = kernel;
  const builder = new ShaderBuilder();
  const body = [...printCoordinates(domain, "point"), ...printStores(builder, stores)];
  return builder.perPoint({ ...purposeOf(kernel), name }, body);
}

/** A value that a reduction or a matrix product has in a variable, and where it belongs. */
export interface Result {
  readonly access: Access;
  readonly name: string;
}

/** Stores the results for the `point` of `domain`, and runs the map that was joined to them. */
export function printResults(
  builder: ShaderBuilder,
  domain: Shape,
  results: readonly Result[],
  epilogue?: Epilogue,
): Lines {
  const stores = results
    .filter(({ access }) => !epilogue?.consumed.has(access.buffer))
    .map(({ access, name }) => printStore(builder, access, name));
  const stored = stores.length === 0 ? [] : [...printCoordinates(domain, "point"), ...stores];
  if (epilogue === undefined) return stored;
  const registers = new Map(results.map(({ access, name }) => [access.buffer, name]));
  const { map, strides } = epilogue;
  const coordinates = printCoordinates(map.domain, "point", 0, strides);
  return [...stored, "{", [...coordinates, ...printStores(builder, map.stores, registers)], "}"];
}
