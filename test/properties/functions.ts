import { jvp, np, type Tensor, tree, vjp } from "cotangent";
import { type Case, isFloatOperand } from "./cases/case.ts";

type Flat = (...args: Tensor[]) => Tensor[];

export function modesOf({ derivatives = "all" }: Case): ("fwd" | "rev")[] {
  const both = ["fwd", "rev"];
  return { all: both, declared: both, forward: ["fwd"], reverse: ["rev"], none: [] }[derivatives];
}

/** The function from the float arguments to the float results, and those arguments. */
export function floatsOnly(f, args: Tensor[]): [Flat, Tensor[]] {
  const positions = [...args.keys()].filter((at) => isFloatOperand(args[at]));
  const flat = (...floats) =>
    tree
      .leaves(f(...args.map((arg, at) => floats[positions.indexOf(at)] ?? arg)))
      .filter(isFloatOperand);
  return [flat, positions.map((at) => args[at])];
}

/** Tangents or cotangents for these tensors, whose elements all differ. */
export function seedsFor(tensors: Tensor[], phase = 0): Tensor[] {
  return tensors.map((like, at) =>
    np
      .cos(
        np
          .arange(like.size)
          .mul(1.7)
          .add(at + phase),
      )
      .reshape(like.shape)
      .add(np.zerosLike(like)),
  );
}

/** The function with its first derivatives, in which primitives appear that no user can call. */
export function withDerivatives(each: Case, f) {
  return (...args: Tensor[]) => {
    const [flat, floats] = floatsOnly(f, args);
    const derivatives = modesOf(each).map((mode) => {
      if (mode === "fwd") return jvp(flat, floats, seedsFor(floats))[1];
      const [results, pullback] = vjp(flat, floats);
      return pullback(seedsFor(results));
    });
    return { value: f(...args), derivatives };
  };
}
