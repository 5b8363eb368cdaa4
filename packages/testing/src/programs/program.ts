import {
  checkOptions,
  describe,
  fail,
  range,
  type Shape,
  sizeOf,
  type Tensor,
} from "@cotangent/core";
import * as core from "@cotangent/core/public";
import * as transforms from "@cotangent/transforms/public";
import type { Arbitrary } from "fast-check";
import { checkCounts } from "../counts.ts";
import { fastCheck } from "../fast-check.ts";
import {
  controlKinds,
  plainKinds,
  type Signature,
  type StepRecipe,
  writeFunction,
} from "./body.ts";
import { Dice } from "./dice.ts";
import { LAYERS, parameterNames, type TransformName } from "./layers.ts";
import { list } from "./scope.ts";

export interface ProgramOptions {
  /** The most operations in the function's outermost body. Default 8. */
  readonly maxSteps?: number;
  /** Whether to draw loops, branches and inner transforms. Default true. */
  readonly loops?: boolean;
  /** The transforms to stack on the function. Default none. */
  readonly transforms?: readonly TransformName[];
  /** The most transforms in the stack. Default 3. */
  readonly maxDepth?: number;
  /** The arguments' dtype. By default they are weak, and so run on every backend. */
  readonly dtype?: "float32" | "float64";
  /** Whether the arguments are full of zeros, ties and tails, with NaN and infinities where no derivative is taken. */
  readonly awkward?: boolean;
  /** Whether to use hundreds or thousands of rows, which reach a backend's tiles and threads. */
  readonly large?: boolean;
}

/** A function with arguments that suit it. It prints as its `source`. */
export interface RandomProgram {
  readonly f: (...args: Tensor[]) => Tensor[];
  readonly args: Tensor[];
  /** `f` with its outermost transform done another way, such as `vmap` by a loop. */
  readonly reference: (...args: Tensor[]) => Tensor[];
  /** The transforms in `f`, innermost first. */
  readonly transforms: readonly TransformName[];
  /** A JavaScript module that defines `f`, `args` and `reference`. */
  readonly source: string;
}

interface Recipe {
  readonly layers: readonly { readonly name: TransformName; readonly seed: number }[];
  readonly steps: readonly StepRecipe[];
  readonly shape: Shape;
  /** For a large program: its rows, and whether they come from a last `vmap`. */
  readonly rows: number;
  readonly batched: boolean;
  readonly seed: number;
}

const OPTION_NAMES = [
  "maxSteps",
  "loops",
  "transforms",
  "maxDepth",
  "dtype",
  "awkward",
  "large",
] as const;
const EXTENTS = [1, 2, 3, 2, 3, 4, 5, 7, 1, 2, 3, 4, 5, 8, 9, 0];
const WIDE_EXTENTS = [1, 2, 3, 4, 7, 8, 13, 16, 17, 31, 33, 64, 67, 130, 259];
const BLOCK_EXTENTS = [1, 3, 5, 8, 9, 16, 19, 33];
const AWKWARD_VALUES = [0, 0, 0, 1, 1, -1, -1, 0.5, 2, -2, 3, 1e-8, 20, -20, -40, 100];
const NON_FINITE = [Number.NaN, Infinity, -Infinity];
const SMALL = { maxSize: 300, maxWork: 20_000 };
const LARGE = { maxSize: 150_000, maxWork: 1_500_000 };
const LONGEST_LITERAL = 64;

/**
 * Well-typed random programs: arithmetic, reductions, indexing, linear algebra and control flow,
 * under a random stack of transforms. A failure shrinks to a few lines that can be pasted.
 */
export function program(options: ProgramOptions = {}): Arbitrary<RandomProgram> {
  const fc = fastCheck();
  checkOptions("arb.program", options, OPTION_NAMES);
  const { maxSteps = 8, loops = true, transforms: names = [], maxDepth = 3 } = options;
  checkCounts("arb.program", 1, { maxSteps });
  checkCounts("arb.program", 0, { maxDepth });
  if (!Array.isArray(names)) {
    fail(
      "invalid-argument",
      `arb.program: transforms must be a list of names, but is ${describe(names)}.`,
    );
  }
  for (const name of names) checkChoice(name, Object.keys(LAYERS));
  if (options.dtype !== undefined) checkChoice(options.dtype, ["float32", "float64"]);
  const seed = fc.noShrink(fc.noBias(fc.integer()));
  const evenly = <Choice>(choices: readonly Choice[]) => fc.noBias(fc.constantFrom(...choices));
  const several = <Entry>(entry: Arbitrary<Entry>, maxLength: number) =>
    fc.noBias(fc.array(entry, { maxLength, size: "max" }));
  const plain = fc.record({
    kind: evenly(plainKinds(options.large)),
    seed,
    inner: fc.constant([]),
  });
  const step = (depth: number): Arbitrary<StepRecipe> => {
    if (depth === 0) return plain;
    const inner = several(step(depth - 1), 3);
    const control = fc.record({ kind: evenly(controlKinds()), seed, inner });
    const choices = [plain, control].map((arbitrary, at) => ({ arbitrary, weight: at ? 1 : 6 }));
    return fc.oneof({ withCrossShrink: true }, ...choices);
  };
  const layer = () => fc.record({ name: evenly(names), seed });
  const recipe: Arbitrary<Recipe> = fc.record({
    layers: names.length === 0 ? fc.constant([]) : several(layer(), maxDepth),
    steps: fc.noBias(
      fc.array(step(loops ? 2 : 0), { minLength: 1, maxLength: maxSteps, size: "max" }),
    ),
    shape: several(evenly(EXTENTS), 3),
    rows: fc.noBias(fc.integer({ min: 1, max: options.large ? 3000 : 1 })),
    batched: fc.boolean(),
    seed,
  });
  return recipe.map((drawn) => build(drawn, options));
}

function checkChoice(name: string, choices: readonly string[]): void {
  if (choices.includes(name)) return;
  fail("invalid-argument", `arb.program: "${name}" is not one of ${choices.join(", ")}.`);
}

function build(recipe: Recipe, options: ProgramOptions): RandomProgram {
  const { maxSize, maxWork } = options.large ? LARGE : SMALL;
  const isBatched = options.large && recipe.batched && options.transforms?.includes("vmap");
  const isTall = options.large && !isBatched;
  const dice = new Dice(recipe.seed);
  const base = writeFunction(isTall ? largeShape(recipe.rows, dice) : recipe.shape, recipe.steps, {
    extents: isTall ? WIDE_EXTENTS : EXTENTS,
    maxSize: isTall ? maxSize : SMALL.maxSize,
    mayNarrow: options.dtype !== "float64",
  });
  const definitions = [base.source];
  const applied: TransformName[] = [];
  let top: Signature = base;
  let reference = "f";
  const stack = (name: TransformName, seed: number, batches: number[], budget: number) => {
    const layer = LAYERS[name]({ ...top, name: `f${applied.length}`, batches }, new Dice(seed));
    if (layer.work > budget) return;
    const head = `(${parameterNames(layer).join(", ")}) =>`;
    definitions.push(`${head} ${layer.source}`);
    reference = `${head} ${layer.reference}`;
    applied.push(name);
    top = layer;
  };
  for (const { name, seed } of recipe.layers) {
    stack(name, seed, EXTENTS, isBatched ? maxWork / recipe.rows : maxWork);
  }
  if (isBatched) {
    const affordable = Math.ceil(maxWork / (top.work + 1));
    stack("vmap", recipe.seed, [Math.min(recipe.rows, affordable)], Infinity);
  }
  // A derivative may or may not multiply a NaN by a zero, but plain arithmetic has one right answer.
  const isPlain =
    applied.every((name) => name === "jit" || name === "vmap") && !/grad|linalg/.test(base.source);
  const pool = [...AWKWARD_VALUES, ...(isPlain && dice.chance(0.5) ? NON_FINITE : [])];
  const lines = [
    ...definitions.map((source, at) => `const f${at < applied.length ? at : ""} = ${source};`),
    `const reference = ${reference};`,
    `const args = [\n${top.inputs.map((shape) => `  ${argument(shape, dice, pool, options)},\n`).join("")}];`,
  ];
  return evaluate(lines.join("\n"), applied);
}

/** A tall matrix, or a block of about as many elements. */
function largeShape(rows: number, dice: Dice): Shape {
  const rest = dice.chance(0.5)
    ? [dice.oneOf(WIDE_EXTENTS)]
    : range(2 + dice.below(2)).map(() => dice.oneOf(BLOCK_EXTENTS));
  const size = Math.min(rows * (rest.at(-1) ?? 1), LARGE.maxSize);
  return [Math.ceil(size / sizeOf(rest)), ...rest];
}

function argument(
  shape: Shape,
  dice: Dice,
  pool: readonly number[],
  { awkward, dtype }: ProgramOptions,
): string {
  const size = sizeOf(shape);
  const draw = () => (awkward ? dice.oneOf(pool) : (dice.below(40_001) - 20_000) / 1e4);
  const waves = `np.sin(np.arange(${size}).add(0.5).pow(2).mul(${dice.below(1e4) / 1e4 + 1})).mul(2)`;
  const long = awkward ? `np.round(${waves})` : waves;
  const flat = size <= LONGEST_LITERAL ? `np.array(${list(range(size).map(draw))})` : long;
  return `${flat}.reshape(${list(shape)})${dtype === undefined ? "" : `.astype("${dtype}")`}`;
}

/** The functions come from the very text that a failure prints, so the two cannot differ. */
function evaluate(text: string, applied: readonly TransformName[]): RandomProgram {
  const used = Object.entries({ ...core, ...transforms }).filter(([name]) =>
    new RegExp(`(?<![.\\w])${name}[.(]`).test(text),
  );
  const names = used.map(([name]) => name);
  const define = new Function(...names, `${text}\nreturn { f, reference, args };`);
  const source = `import { ${names.sort().join(", ")} } from "cotangent";\n\n${text}\n`;
  return {
    ...define(...used.map(([, value]) => value)),
    transforms: applied,
    source,
    toString: () => source,
    [fastCheck().toStringMethod]: () => `\n${source}`,
  };
}
