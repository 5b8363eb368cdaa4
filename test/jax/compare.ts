import * as cotangent from "cotangent";
import type { Answer, Case, Data } from "./case.ts";
import { evaluate } from "./expression.ts";

const { np, jit, jvp, vjp, tree } = cotangent;
type Tensor = cotangent.Tensor;

/** A case as a function of its float64 inputs that gives a list of leaves, and those inputs. */
export function instantiate({ term, inputs, question }: Case) {
  const tensors = question.inputs.map(tensorOf);
  const varied = inputs.filter(({ dtype }) => dtype === "float64");
  const primals = varied.map((input) => tensors[inputs.indexOf(input)]);
  const f = (...values: Tensor[]) => {
    const all = inputs.map((input, at) => [input, values[varied.indexOf(input)] ?? tensors[at]]);
    return tree.leaves(evaluate(term, cotangent, new Map(all))).map((leaf) => np.asarray(leaf));
  };
  return { f, primals };
}

/** Every way in which Cotangent departs from JAX's answer to this case. */
export function disagreements(each: Case, answer: Answer): string[] {
  const { f, primals } = instantiate(each);
  const floats = (...values: Tensor[]) => f(...values).filter(({ dtype }) => /float/.test(dtype));
  const push = (...values: Tensor[]) => jvp(floats, values, values.map(direction))[1];
  const pull = (...values: Tensor[]) => {
    const [outputs, pullback] = vjp(floats, values);
    return pullback(outputs.map(direction));
  };
  const inFloat32 = answer.float32?.map((dtype, at) => ({ ...answer.value[at], dtype }));
  return [
    check("value", answer.value, () => f(...primals)),
    check("jvp", answer.jvp, () => jit(push)(...primals)),
    check("vjp", answer.vjp, () => jit(pull)(...primals)),
    check("float32", inFloat32, () => jit(f)(...primals.map((x) => x.astype("float32")))),
  ].flat();
}

const parse = (elements: string) => (elements === "" ? [] : elements.split(" ").map(Number));

function tensorOf({ dtype, shape, elements }: Data): Tensor {
  return np.array(parse(elements), { dtype, shape });
}

/** The tangent or cotangent for a leaf. scripts/jax/answer.py has the same formula. */
function direction({ dtype, shape, size }: Tensor, leaf: number): Tensor {
  const element = (_, at: number) => (((37 * at + 59 * leaf + 11) % 101) - 50.5) / 32;
  return np.array(Array.from({ length: size }, element), { dtype, shape });
}

function check(what: string, expected: readonly Data[] | undefined, run: () => Tensor[]): string[] {
  if (expected === undefined) return [];
  try {
    const actual = run();
    if (actual.length !== expected.length) {
      return [`${what}: ${actual.length} leaves, but JAX has ${expected.length}`];
    }
    const precision = what === "float32" ? "float32" : undefined;
    return expected.flatMap((data, leaf) => {
      const found = difference(actual[leaf], data, precision);
      return found === undefined ? [] : `${what}, leaf ${leaf}: ${found}`;
    });
  } catch (error) {
    return [`${what}: threw ${error}`];
  }
}

/**
 * An element may be off by `relative` of itself, plus `floor` of the leaf's scale, which allows for
 * cancellation. Answers are recorded to twelve digits.
 */
const TOLERANCES = {
  float64: { relative: 1e-10, floor: 1e-13 },
  float32: { relative: 2e-5, floor: 2e-6 },
};

function difference(actual: Tensor, expected: Data, precision?: "float32"): string | undefined {
  const [ours, theirs] = [actual, expected].map(({ dtype, shape }) => `${dtype}[${shape}]`);
  if (ours !== theirs) return `${ours}, but JAX has ${theirs}`;
  const wanted = parse(expected.elements);
  const { relative, floor } = /float/.test(expected.dtype)
    ? TOLERANCES[precision ?? expected.dtype]
    : { relative: 0, floor: 0 };
  const scale = Math.max(1, ...wanted.filter(Number.isFinite).map(Math.abs));
  const agree = (x: number, y: number) =>
    Number.isFinite(y)
      ? Math.abs(x - y) <= relative * Math.abs(y) + floor * scale
      : Object.is(x, y);
  const got = [...actual.toTypedArray()];
  const at = got.findIndex((x, index) => !agree(x, wanted[index]));
  return at < 0 ? undefined : `element ${at} is ${got[at]}, but JAX has ${wanted[at]}`;
}
