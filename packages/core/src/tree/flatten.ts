import { fail } from "../errors.ts";
import { describe } from "../ops/arguments.ts";
import { Tensor } from "../tensor.ts";
import { registrationOf } from "./registry.ts";
import { type Container, type Key, LEAF, type Structure, stepTo } from "./structure.ts";

/** Deep enough for any model, and shallow enough for the call stack. */
export const MAX_TREE_DEPTH = 500;

export function isLeaf(node: unknown): boolean {
  return node instanceof Tensor || typeof node === "number" || ArrayBuffer.isView(node);
}

export interface Flattened {
  readonly leaves: unknown[];
  readonly structure: Structure;
}

/** Whatever `endsAt` passes over and is no container counts as static data. */
export function flatten(
  operation: string,
  tree: unknown,
  endsAt: (node: unknown) => boolean = isLeaf,
): Flattened {
  const leaves: unknown[] = [];
  const trail: { node: object; container: Container }[] = [];
  const where = () => {
    const steps = trail.map(({ container }) => stepTo(container, container.children.length));
    return trail.length === 0 ? "" : ` at ${steps.join("").slice(0, 120)}`;
  };
  const visit = (node: unknown): Structure => {
    if (endsAt(node)) {
      leaves.push(node);
      return LEAF;
    }
    if (typeof node !== "object" || node === null) return { kind: "static", value: node };
    if (trail.some((step) => step.node === node)) {
      fail("limit-exceeded", `${operation}: the tree is cyclic: it contains itself${where()}.`);
    }
    if (trail.length === MAX_TREE_DEPTH) {
      fail("limit-exceeded", `${operation}: the tree is over ${MAX_TREE_DEPTH} levels deep.`);
    }
    const opened = open(operation, node) ?? refuse(operation, node, where());
    const children: Structure[] = [];
    const { kind, keys, registration } = opened;
    const container = { kind, keys, children, registration };
    trail.push({ node, container });
    for (const child of opened.contents) children.push(visit(child));
    trail.pop();
    return container;
  };
  return { structure: visit(tree), leaves };
}

type Opened = Omit<Container, "children"> & { readonly contents: readonly unknown[] };

function open(operation: string, node: object): Opened | undefined {
  const prototype = Object.getPrototypeOf(node);
  const registration = registrationOf(prototype);
  if (registration !== undefined) {
    return { kind: "class", keys: [], registration, contents: [registration.flatten(node)] };
  }
  if (isList(node)) return { kind: "array", keys: [], contents: node };
  if (isMap(node)) {
    const keys = [...node.keys()].map((key) => checkKey(operation, key)).sort(compareKeys);
    return { kind: "map", keys, contents: keys.map((key) => node.get(key)) };
  }
  if (!isPlain(prototype)) return undefined;
  const keys = Object.keys(node).sort();
  return { kind: "object", keys, contents: keys.map((key) => Reflect.get(node, key)) };
}

/** A subclass would lose its fields. In any realm, only the arrays' own prototype is an array. */
function isList(node: object): node is unknown[] {
  return Array.isArray(node) && Array.isArray(Object.getPrototypeOf(node));
}

function isMap(node: object): node is Map<unknown, unknown> {
  return Object.getPrototypeOf(node) === Map.prototype;
}

/** Another realm's plain objects have a prototype of their own, which like ours has none. */
function isPlain(prototype: object | null): boolean {
  return (
    prototype === Object.prototype ||
    prototype === null ||
    Object.getPrototypeOf(prototype) === null
  );
}

function checkKey(operation: string, key: unknown): Key {
  if (typeof key === "string" || (typeof key === "number" && !Number.isNaN(key))) return key;
  return fail(
    "invalid-argument",
    `${operation}: a Map in a tree needs strings or numbers for keys, but has ${describe(key)}.`,
  );
}

function compareKeys(first: Key, second: Key): number {
  if (typeof first !== typeof second) return typeof first === "number" ? -1 : 1;
  return first < second ? -1 : 1;
}

function refuse(operation: string, node: object, where: string): never {
  if (node instanceof Promise) {
    fail(
      "async-function",
      `${operation}: met a Promise${where}. Transforms need synchronous functions, and values ` +
        "that have been awaited.",
    );
  }
  const name = node.constructor?.name ?? "an unknown class";
  return fail(
    "invalid-argument",
    `${operation}: met an instance of ${name}${where}, which is neither a tensor nor a tree. ` +
      `Call tree.register(${name}), or use a plain object.`,
  );
}

/**
 * Appends the tree's leaves if it has this structure. It sorts and builds nothing, which makes it
 * the way for a jitted call to recognise its arguments.
 */
export function collectLeaves(structure: Structure, node: unknown, leaves: unknown[]): boolean {
  if (structure.kind === "leaf") return isLeaf(node) && leaves.push(node) > 0;
  if (structure.kind === "static") return Object.is(structure.value, node);
  if (typeof node !== "object" || node === null) return false;
  const { kind, keys, children, registration } = structure;
  if (registration !== undefined) {
    if (Object.getPrototypeOf(node) !== registration.prototype) return false;
    return collectLeaves(children[0], registration.flatten(node), leaves);
  }
  if (countEntries(kind, node) !== children.length) return false;
  for (let at = 0; at < children.length; at++) {
    const child =
      kind === "map"
        ? (node as Map<Key, unknown>).get(keys[at])
        : (node as Record<Key, unknown>)[kind === "array" ? at : keys[at]];
    if (child === undefined && kind !== "array" && !hasKey(node, keys[at])) return false;
    if (!collectLeaves(children[at], child, leaves)) return false;
  }
  return true;
}

function countEntries(kind: Container["kind"], node: object): number | undefined {
  if (kind === "array") return isList(node) ? node.length : undefined;
  if (kind === "map") return isMap(node) ? node.size : undefined;
  return isPlain(Object.getPrototypeOf(node)) ? Object.keys(node).length : undefined;
}

function hasKey(node: object, key: Key): boolean {
  return node instanceof Map ? node.has(key) : Object.hasOwn(node, key);
}
