import { fail } from "../errors.ts";
import { checkOptions, describe } from "../ops/arguments.ts";

export interface RegisterOptions<Instance, Children> {
  /** The name that checkpoints store. It defaults to the class's own, which minifiers change. */
  readonly name?: string;
  /** The instance's contents, as a tree. It defaults to an object of its own fields. */
  readonly flatten?: (instance: Instance) => Children;
  /** The inverse of `flatten`. The default sets the fields without calling the constructor. */
  readonly unflatten?: (children: Children) => Instance;
}

export interface Registration {
  readonly name: string;
  readonly prototype: object;
  readonly flatten: (instance: object) => unknown;
  readonly unflatten: (children: unknown) => object;
}

const byPrototype = new WeakMap<object, Registration>();
const byName = new Map<string, Registration>();

/**
 * Makes a class's instances trees, so that transforms can look inside them. A class with `#private`
 * fields needs `flatten` and `unflatten`.
 *
 * @example
 * ```ts
 * import { grad, np, type Tensor, tree } from "cotangent";
 *
 * class Line {
 *   constructor(readonly slope: Tensor) {}
 * }
 * tree.register(Line);
 * grad((line: Line) => line.slope.pow(2))(new Line(np.array(3))).slope.item(); // 6
 * ```
 */
export function register<Instance extends object, Children = unknown>(
  type: abstract new (...parameters: never[]) => Instance,
  options: RegisterOptions<Instance, Children> = {},
): void {
  const prototype: unknown = typeof type === "function" ? type.prototype : undefined;
  if (typeof prototype !== "object" || prototype === null) {
    fail("invalid-argument", `tree.register: expected a class, but got ${describe(type)}.`);
  }
  const {
    name = type.name,
    flatten,
    unflatten,
  } = checkOptions("tree.register", options, ["name", "flatten", "unflatten"]);
  if (typeof name !== "string") {
    fail("invalid-argument", `tree.register: name must be a string, but got ${describe(name)}.`);
  }
  const areAll = (kind: string) => typeof flatten === kind && typeof unflatten === kind;
  if (!areAll("function") && !areAll("undefined")) {
    fail(
      "invalid-argument",
      "tree.register: give both flatten and unflatten, as functions, or neither.",
    );
  }
  const registration = {
    name,
    prototype,
    flatten: flatten ?? ((instance: object) => ({ ...instance })),
    unflatten:
      unflatten ??
      ((fields: object) => Object.create(prototype, Object.getOwnPropertyDescriptors(fields))),
  } as Registration;
  byPrototype.set(prototype, registration);
  byName.set(registration.name, registration);
}

export function registrationOf(prototype: object): Registration | undefined {
  return byPrototype.get(prototype);
}

/** The class last registered under this name. */
export function registrationNamed(name: string): Registration | undefined {
  return byName.get(name);
}
