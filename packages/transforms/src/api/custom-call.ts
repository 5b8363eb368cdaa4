import {
  activeTraces,
  type Callable,
  type Closure,
  CotangentError,
  differenceOf,
  flattenValues,
  joinClosures,
  type Operation,
  type Program,
  type Recording,
  rebuild,
  record,
  recordTree,
  type Structure,
  stageLazily,
  type TensorType,
  typesOf,
  type Value,
  withRevived,
} from "@cotangent/core";
import { closeOver, isSame } from "./closing.ts";
import { withIndirectCalls } from "./indirect.ts";

/** What a rule must return: the structure and types of the function's own result. */
export interface Expected {
  readonly structure: Structure;
  readonly types: readonly TensorType[];
}

export interface CustomFunction {
  readonly name: string;
  readonly f: Callable;
  readonly isMadeByRule: boolean;
  /** From the arguments and their tangents, to the result's values and then their tangents. */
  readonly rule: (
    args: unknown[],
    tangents: unknown[],
    call: { readonly expected: Expected; readonly directly: boolean },
  ) => readonly Value[];
}

/** What the rules under one outermost call have in common. */
interface Environment {
  /** The values from outside that they may use. */
  readonly outside: readonly Value[];
  readonly calls: InnerCall[];
}

/** Present while a rule is being traced. */
let environment: Environment | undefined;

export function isTracingRule(): boolean {
  return environment !== undefined;
}

/**
 * Calls a function, and records it with its rule. Rules may call for rules without end, so each
 * function's is traced once now, and the rest wait until a higher derivative asks. By then the traces
 * around them have ended, so each takes as operands all that the first were seen to close over.
 */
export function callWithRule(custom: CustomFunction, args: readonly unknown[]): unknown {
  const { values, structure } = flattenValues(custom.name, args);
  if (activeTraces.length === 0) return custom.f(...(rebuild(structure, values) as unknown[]));
  const site = new CallSite(custom, structure, values);
  const { operation, captured } = environment ? innerCall(site, environment) : outermostCall(site);
  return rebuild(
    site.body.structure,
    stageLazily([...captured, ...values], (builder, atoms) => builder.emit(operation, atoms)),
  );
}

class CallSite {
  readonly custom: CustomFunction;
  readonly structure: Structure;
  readonly body: Recording;
  /** The arguments, if the function may read comparisons of them. */
  readonly known: readonly Value[] | undefined;
  readonly #types: readonly TensorType[];
  readonly #directly = environment === undefined;

  constructor(custom: CustomFunction, structure: Structure, values: readonly Value[]) {
    this.custom = custom;
    this.structure = structure;
    this.known = activeTraces.every(({ readable }) => readable) ? values : undefined;
    this.#types = typesOf(values);
    this.body = recordTree(
      custom.name,
      this.#types,
      (inputs) => custom.f(...this.#arguments(inputs)),
      this.known,
    );
  }

  traceRule(within: Environment, known: readonly Value[] | undefined): Closure {
    const expected = { structure: this.body.structure, types: typesOf(this.body.program.outputs) };
    const apply = (inputs: readonly Value[]) =>
      this.custom.rule(this.#arguments(inputs), this.#arguments(inputs.slice(this.#types.length)), {
        expected,
        directly: this.#directly,
      });
    const outer = environment;
    environment = within;
    try {
      const { program, captured } = withRevived(within.outside, () =>
        record(this.custom.name, [...this.#types, ...this.#types], apply, known),
      );
      return { program: withIndirectCalls(program), captured };
    } finally {
      environment = outer;
    }
  }

  #arguments(inputs: readonly Value[]): unknown[] {
    return rebuild(this.structure, inputs) as unknown[];
  }
}

interface Call {
  readonly operation: Operation<"customJvp">;
  readonly captured: readonly Value[];
}

function outermostCall(site: CallSite): Call {
  const first = traceRules(site, site.body.captured);
  const { programs, captured } =
    first.captured.length === site.body.captured.length ? first : traceRules(site, first.captured);
  return {
    operation: {
      primitive: "customJvp",
      body: programs[0],
      captures: captured.length,
      rule: () => programs[1],
    },
    captured,
  };
}

/** The body and the rule, taking all that they and the rules they lead to close over. */
function traceRules(site: CallSite, outside: readonly Value[]) {
  const calls: InnerCall[] = [];
  const rule = site.traceRule({ outside, calls }, site.known);
  const seen = new Set<CustomFunction>();
  const used = [...outside];
  // The list grows on the way. Only functions that rules make could keep it growing for ever.
  for (const call of calls) {
    if (call.custom.isMadeByRule || seen.has(call.custom)) continue;
    seen.add(call.custom);
    used.push(...call.traceEarly().filter(isAvailable));
  }
  return joinClosures([site.body, rule], used);
}

function isAvailable(value: Value): boolean {
  return value.kind !== "traced" || activeTraces.includes(value.trace);
}

/** Like calls share one operation, or else a rule that calls twice would double at every order. */
function innerCall(site: CallSite, { outside, calls }: Environment): Call {
  const call = new InnerCall(site, { outside, calls });
  const twin = calls.find((each) => each.canServe(call));
  if (twin === undefined) calls.push(call);
  else twin.hasOtherArguments ||= !twin.hasArgumentsOf(call);
  return twin ?? call;
}

class InnerCall implements Call {
  readonly operation: Operation<"customJvp">;
  readonly captured: readonly Value[];
  /** Whether it also stands for a call with different arguments. */
  hasOtherArguments = false;
  readonly #site: CallSite;
  readonly #within: Environment;
  #closure: Closure | undefined;
  #rule: Program | undefined;
  #readsArguments = false;

  constructor(site: CallSite, { outside, calls }: Environment) {
    const { programs, captured } = joinClosures([site.body], outside);
    this.operation = {
      primitive: "customJvp",
      body: programs[0],
      captures: captured.length,
      rule: () => this.#traced(),
    };
    this.captured = captured;
    this.#site = site;
    this.#within = { outside: captured, calls };
  }

  get custom(): CustomFunction {
    return this.#site.custom;
  }

  /** Traces the rule before the variables that it reads can change, and gives what it closes over. */
  traceEarly(): readonly Value[] {
    try {
      this.#closure = this.#trace();
      return this.#closure.captured;
    } catch {
      // No derivative may ever need this rule. One that does traces it again, and gets the error.
      return [];
    }
  }

  canServe(other: InnerCall): boolean {
    const [own, theirs] = [this.#site, other.#site];
    return (
      (!this.#readsArguments || this.hasArgumentsOf(other)) &&
      own.custom === theirs.custom &&
      differenceOf(own.structure, theirs.structure) === undefined &&
      String(this.operation.body) === String(other.operation.body) &&
      this.captured.every((value, at) => isSame(value, other.captured[at]))
    );
  }

  hasArgumentsOf(other: InnerCall): boolean {
    const [own, theirs] = [this.#site.known, other.#site.known];
    return (
      own !== undefined &&
      own.length === theirs?.length &&
      own.every((value, at) => isSame(value, theirs[at]))
    );
  }

  #traced(): Program {
    this.#rule ??= closeOver(this.custom.name, this.#closure ?? this.#trace(), this.captured);
    return this.#rule;
  }

  /** A rule that reads its arguments holds for them alone, so it sees them only if it must. */
  #trace(): Closure {
    try {
      return this.#site.traceRule(this.#within, undefined);
    } catch (error) {
      const isRead = error instanceof CotangentError && error.code === "traced-read";
      if (!isRead || this.hasOtherArguments) throw error;
      this.#readsArguments = true;
      return this.#site.traceRule(this.#within, this.#site.known);
    }
  }
}
