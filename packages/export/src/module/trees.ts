import { fail, type Key, type Structure, stepTo } from "@cotangent/core";

// Keys and strings are the user's, so they only ever appear as quoted literals.

/** Safe inside a script element, too. */
export function quote(text: Key): string {
  if (typeof text === "number") return String(text);
  return JSON.stringify(text).replace(
    /[<\u2028\u2029]/g,
    (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

export interface Access {
  readonly node: Structure;
  /** The expression that reads it. */
  readonly code: string;
  /** The way to it, for messages. */
  readonly path: string;
}

/** Every node, each before its children. A registered class is read as the tree of its contents. */
export function accessesOf(structure: Structure, code: string, path: string): Access[] {
  const own = { node: structure, code, path };
  if (structure.kind === "leaf" || structure.kind === "static") return [own];
  const { kind, keys } = structure;
  const stepCode = (at: number) => {
    if (kind === "class") return "";
    return kind === "map"
      ? `?.get(${quote(keys[at])})`
      : `?.[${quote(kind === "array" ? at : keys[at])}]`;
  };
  const inner = structure.children.flatMap((child, at) =>
    accessesOf(child, code + stepCode(at), path + stepTo(structure, at)),
  );
  return [own, ...inner];
}

/** The expression that builds a tree, taking its leaves from the front of the list. */
export function printTree(structure: Structure, leaves: string[]): string {
  if (structure.kind === "leaf") return leaves.shift() as string;
  if (structure.kind === "static") return printStatic(structure.value);
  const { kind, keys } = structure;
  const children = structure.children.map((child) => printTree(child, leaves));
  if (kind === "class") return children[0];
  if (kind === "array") return `[${children.join(", ")}]`;
  if (kind === "map")
    return `new Map([${children.map((child, at) => `[${quote(keys[at])}, ${child}]`).join(", ")}])`;
  // In brackets, even "__proto__" is only a key.
  return `{ ${children.map((child, at) => `[${quote(keys[at])}]: ${child}`).join(", ")} }`;
}

export function isPrintable(value: unknown): boolean {
  return typeof value !== "function" && typeof value !== "symbol";
}

export function printStatic(value: unknown): string {
  if (typeof value === "string") return quote(value);
  if (typeof value === "bigint") return `${value}n`;
  if (isPrintable(value)) return String(value);
  return fail(
    "unsupported",
    `toModule: the result holds a ${typeof value}, which a module cannot carry. Leave it out.`,
  );
}
