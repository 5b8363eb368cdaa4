// From a tree to the nodes and arrays of a checkpoint.

import {
  type Container,
  flatten,
  isPlainObject,
  type Registration,
  registrationNamed,
  registrationOf,
  type Structure,
} from "@cotangent/core";
import { deviceGet, Tensor } from "@cotangent/core/public";
import { isWeak, refuse } from "../arguments.ts";
import { bytesOf, LONE_SURROGATE } from "./bytes.ts";
import { quote } from "./fault.ts";
import { FORMATS } from "./formats.ts";
import { type Node, TYPED_ARRAYS } from "./nodes.ts";
import { METADATA_KEY } from "./safetensors-layout.ts";
import { type StoredArray, store } from "./stored.ts";

export interface Description {
  readonly root: Node;
  readonly arrays: ReadonlyMap<string, StoredArray>;
}

type Path = readonly (string | number)[];

/** Whatever can change is copied before the first `await`, so training may go on meanwhile. */
export async function describeTree(operation: string, tree: unknown): Promise<Description> {
  const isBulk = (node: unknown) => {
    checkNothingHidden(operation, node);
    return node instanceof Tensor || ArrayBuffer.isView(node);
  };
  const { structure, leaves } = flatten(operation, tree, isBulk);
  const describer = new Describer(operation, leaves);
  const root = describer.describe(structure, []);
  const named = [...describer.bulk];
  const arrays = named.map(async ([name, leaf]) => {
    const array = leaf instanceof Tensor ? await fetchArray(operation, leaf) : leaf;
    return [name, array] as const;
  });
  return { root, arrays: new Map(await Promise.all(arrays)) };
}

/** Trees pass over these properties, which a transform can afford and a save cannot. */
function checkNothingHidden(operation: string, node: unknown): void {
  const isCollection = Array.isArray(node) || node instanceof Map;
  if (!(isCollection || isPlainObject(node)) || registrationOf(Object.getPrototypeOf(node))) return;
  const isHidden = (key: string | symbol) =>
    typeof key === "symbol" || node instanceof Map || (isCollection && !/^(0|[1-9]\d*)$/.test(key));
  const hidden = Reflect.ownKeys({ ...node }).find(isHidden);
  if (hidden === undefined) return;
  refuse(
    operation,
    `the property ${quote(String(hidden))} cannot be saved. Give it a string key, in a plain object.`,
  );
}

/** A device may hold a weak tensor in single precision. Widening it changes no value. */
async function fetchArray(operation: string, tensor: Tensor): Promise<StoredArray> {
  const host = await deviceGet(tensor);
  if (!isWeak(tensor) || host.dtype === "float64") return store(operation, host);
  const bytes = bytesOf(Float64Array.from(host.toTypedArray()));
  return { format: "F64", shape: host.shape, bytes };
}

class Describer {
  readonly bulk: Map<string, Tensor | StoredArray> = new Map();
  readonly #operation: string;
  readonly #leaves: readonly unknown[];

  constructor(operation: string, leaves: readonly unknown[]) {
    this.#operation = operation;
    this.#leaves = leaves;
  }

  describe(structure: Structure, path: Path): Node {
    if (structure.kind === "static") return this.#plain(structure.value, path);
    if (structure.kind === "leaf") return this.#leaf(this.#leaves[this.bulk.size], path);
    return this.#container(structure, path);
  }

  #container({ kind, keys, children, registration }: Container, path: Path): Node {
    if (kind === "class") {
      const name = this.#className(registration as Registration, path);
      return [kind, name, this.describe(children[0], path)];
    }
    const nodes = children.map((child, at) => this.describe(child, [...path, keys[at] ?? at]));
    if (kind === "array") return [kind, nodes];
    return [kind, nodes.map((node, at) => [this.#plain(keys[at], path), node])];
  }

  #className({ name, prototype }: Registration, path: Path): string {
    if (name !== "" && registrationNamed(name)?.prototype === prototype) return name;
    const trouble = name === "" ? "has no name" : `shares the name ${quote(name)} with another`;
    return this.#refuse(path, `a class that ${trouble}. Give tree.register a { name } for it`);
  }

  #plain(value: unknown, path: Path): Node {
    switch (typeof value) {
      case "undefined":
        return ["undefined"];
      case "bigint":
        return ["bigint", String(value)];
      case "number":
        if (Object.is(value, -0)) return ["number", "-0"];
        return Number.isFinite(value) ? value : ["number", String(value) as "NaN"];
      case "function":
      case "symbol":
        return this.#refuse(path, `a ${typeof value}. Save the data, and rebuild the rest in code`);
      default:
        return value as string | boolean | null;
    }
  }

  #leaf(leaf: unknown, path: Path): Node {
    const name = this.#freshName(path);
    if (leaf instanceof Tensor) {
      this.bulk.set(name, leaf);
      return [isWeak(leaf) ? "weak" : "tensor", name];
    }
    const type: string = Reflect.get(leaf as object, Symbol.toStringTag);
    const [format] = TYPED_ARRAYS.get(type) ?? this.#refuse(path, `a ${type}`);
    const bytes = bytesOf(leaf as ArrayBufferView).slice();
    this.bulk.set(name, { format, shape: [bytes.length / FORMATS[format].width], bytes });
    return ["typed", name, type];
  }

  /** Names are for people and other programs. The tree refers to them, and never parses them. */
  #freshName(path: Path): string {
    let name = path.join(".").split(LONE_SURROGATE).join("\ufffd") || "value";
    while (this.bulk.has(name) || name === METADATA_KEY) name += `#${this.bulk.size}`;
    return name;
  }

  #refuse(path: Path, what: string): never {
    const place = path.length === 0 ? "the tree" : quote(path.join("."));
    return refuse(this.#operation, `${place} cannot be saved: it is ${what}.`);
  }
}
