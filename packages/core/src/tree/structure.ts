import type { Registration } from "./registry.ts";

export type Key = string | number;

/** A tree without its leaves. A registered class has one child: the tree of its contents. */
export type Structure =
  { readonly kind: "leaf" } | { readonly kind: "static"; readonly value: unknown } | Container;

export interface Container {
  readonly kind: "array" | "object" | "map" | "class";
  /** Sorted. Arrays and classes have none. */
  readonly keys: readonly Key[];
  readonly children: readonly Structure[];
  readonly registration?: Registration;
}

export const LEAF: Structure = { kind: "leaf" };

export function arrayOf(children: readonly Structure[]): Container {
  return { kind: "array", keys: [], children };
}

export function childrenOf(structure: Structure): readonly Structure[] {
  return "children" in structure ? structure.children : [];
}

export function countLeaves(structure: Structure): number {
  if (structure.kind === "leaf") return 1;
  return childrenOf(structure).reduce((total, child) => total + countLeaves(child), 0);
}

/** The tree with this structure and these leaves. */
export function unflatten(structure: Structure, leaves: readonly unknown[]): unknown {
  let next = 0;
  const build = (node: Structure): unknown => {
    if (node.kind === "leaf") return leaves[next++];
    return node.kind === "static" ? node.value : assemble(node, node.children.map(build));
  };
  return build(structure);
}

function assemble({ kind, keys, registration }: Container, children: unknown[]): unknown {
  if (kind === "array") return children;
  if (registration !== undefined) return registration.unflatten(children[0]);
  if (kind === "map") return new Map(keys.map((key, at) => [key, children[at]]));
  // Assignment is the quickest way, but would take the key "__proto__" for the prototype.
  if (keys.includes("__proto__"))
    return Object.fromEntries(keys.map((key, at) => [key, children[at]]));
  const object: Record<Key, unknown> = {};
  for (let at = 0; at < keys.length; at++) object[keys[at]] = children[at];
  return object;
}

/** The way to each leaf, such as `.layers[0].bias`. */
export function pathsOf(structure: Structure, path = ""): string[] {
  if (structure.kind === "leaf") return [path];
  if (structure.kind === "static") return [];
  return structure.children.flatMap((child, at) => pathsOf(child, path + stepTo(structure, at)));
}

export function stepTo({ kind, keys }: Container, at: number): string {
  if (kind === "class") return "";
  if (kind === "array") return `[${at}]`;
  const key = JSON.stringify(keys[at]);
  if (kind === "map") return `.get(${key})`;
  return /^[A-Za-z_$][\w$]*$/.test(String(keys[at])) ? `.${keys[at]}` : `[${key}]`;
}

/** Whether two nodes agree, whatever is inside their children. */
function sameNode(first: Structure, second: Structure): boolean {
  if (first.kind === "leaf" || second.kind === "leaf") return first.kind === second.kind;
  if (first.kind === "static" || second.kind === "static") {
    return "value" in first && "value" in second && Object.is(first.value, second.value);
  }
  return (
    first.kind === second.kind &&
    first.registration?.prototype === second.registration?.prototype &&
    first.children.length === second.children.length &&
    first.keys.every((key, at) => key === second.keys[at])
  );
}

/** Where two structures first differ, in words, if they do. */
export function differenceOf(
  expected: Structure,
  actual: Structure,
  path = "",
): string | undefined {
  if (!sameNode(expected, actual)) {
    return `expected ${showNode(expected)}${path && ` at ${path}`}, but got ${showNode(actual)}`;
  }
  for (const [at, child] of childrenOf(expected).entries()) {
    const inner = path + stepTo(expected as Container, at);
    const difference = differenceOf(child, childrenOf(actual)[at], inner);
    if (difference !== undefined) return difference;
  }
  return undefined;
}

export function showNode(node: Structure): string {
  switch (node.kind) {
    case "leaf":
      return "a tensor";
    case "static":
      return showStatic(node.value);
    case "array":
      return `an array of length ${node.children.length}`;
    case "class":
      return `an instance of ${node.registration?.name}`;
    default:
      return `${node.kind === "map" ? "a Map" : "an object"} with keys ${JSON.stringify(node.keys)}`;
  }
}

function showStatic(value: unknown): string {
  if (typeof value === "function") return `the function ${value.name}`.trim();
  if (typeof value === "boolean") return `static ${value} (np.array(${value}) would be a tensor)`;
  return typeof value === "string" ? JSON.stringify(value) : String(value);
}
