import {
  type Container,
  countLeaves,
  describe,
  fail,
  range,
  type Structure,
  showNode,
  stepTo,
} from "@cotangent/core";

/** An axis for a whole tree, `null` for none, or a tree of those that is a prefix of it. */
export type AxisTree =
  | number
  | null
  | readonly AxisTree[]
  | ReadonlyMap<string | number, AxisTree>
  | { readonly [key: string]: AxisTree };

/** The axis that a prefix gives to each leaf. `path` names the prefix in messages. */
export function axesOfLeaves(
  name: string,
  path: string,
  prefix: unknown,
  structure: Structure,
): (number | null)[] {
  if (prefix === null || Number.isInteger(prefix))
    return range(countLeaves(structure)).map(() => prefix as number | null);
  if (typeof prefix !== "object") {
    fail(
      "invalid-axis",
      `${name}: ${path} must be a whole number, null or a tree of them, but is ${describe(prefix)}.`,
    );
  }
  if (structure.kind === "class") {
    const isInstance = Object.getPrototypeOf(prefix) === structure.registration?.prototype;
    return axesOfLeaves(
      name,
      path,
      isInstance ? structure.registration?.flatten(prefix) : prefix,
      structure.children[0],
    );
  }
  const parts = "children" in structure ? partsOf(prefix, structure) : undefined;
  if (parts === undefined) {
    const own = Array.isArray(prefix)
      ? `an array of length ${prefix.length}`
      : `a tree with keys ${JSON.stringify(keysOf(prefix))}`;
    fail(
      "tree-mismatch",
      `${name}: ${path} is ${own}, but what it describes is ${showNode(structure)}.`,
    );
  }
  const container = structure as Container;
  return container.children.flatMap((child, at) =>
    axesOfLeaves(name, path + stepTo(container, at), parts[at], child),
  );
}

function keysOf(prefix: object): unknown[] {
  return prefix instanceof Map ? [...prefix.keys()] : Object.keys(prefix);
}

function partsOf(
  prefix: object,
  { kind, keys, children }: Container,
): readonly unknown[] | undefined {
  if (kind === "array")
    return Array.isArray(prefix) && prefix.length === children.length ? prefix : undefined;
  const own = new Set(keysOf(prefix));
  if (own.size !== keys.length || !keys.every((key) => own.has(key))) return undefined;
  return keys.map((key) => (prefix instanceof Map ? prefix.get(key) : Reflect.get(prefix, key)));
}
