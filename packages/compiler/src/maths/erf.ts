import {
  abs,
  add,
  atMost,
  call,
  copySign,
  div,
  eq,
  lt,
  mul,
  neg,
  rarely,
  type Scalar,
  select,
  sqrt,
  sub,
} from "../kernel/scalar.ts";
import { exp, expOfPair } from "./exponential.ts";
import { formatOf, polynomial } from "./float.ts";
import { log } from "./logarithm.ts";
import { exactProduct, pairOf, pairSum } from "./pair.ts";

export function erf(x: Scalar): Scalar {
  const size = boundedSize(x);
  // Subtracting from 1 hides the rounding of the square.
  const gaussian = exp(sub(-formatOf(x).logRootPi[0], mul(size, size)));
  const far = copySign(sub(1, div(gaussian, millsDivisor(size))), x);
  return select(lt(size, 1), erfNearZero(x), far);
}

export function erfc(x: Scalar): Scalar {
  const size = boundedSize(x);
  const [high, low] = pairSum(exactProduct(size, size), pairOf(formatOf(x).logRootPi, x));
  const tail = div(expOfPair([neg(high), neg(low)]), millsDivisor(size));
  return select(lt(size, 0.5), sub(1, erfNearZero(x)), select(lt(x, 0), sub(2, tail), tail));
}

/** erfInv(x) / x is smooth in w = −log(1 − x²), and in the tails erfInv(x) is a little under √w. */
export function erfInv(x: Scalar): Scalar {
  const { erfInv } = formatOf(x);
  const minusW = log(mul(sub(1, x), add(1, x)));
  const central = timesOnePlus(x, polynomial(sub(-2, minusW), erfInv));
  return rarely(lt(minusW, -6), call("erfInvTail", erfInvTail, x, minusW), central);
}

function erfInvTail(x: Scalar, minusW: Scalar): Scalar {
  const root = sqrt(neg(minusW));
  const size = add(root, polynomial(sub(div(1, root), 0.25), formatOf(x).erfInvTail));
  return copySign(select(eq(abs(x), 1), Infinity, size), x);
}

/** |x|, up to where erfc underflows. */
function boundedSize(x: Scalar): Scalar {
  return atMost(abs(x), Math.sqrt(formatOf(x).expLimit));
}

function erfNearZero(x: Scalar): Scalar {
  return timesOnePlus(x, polynomial(mul(x, x), formatOf(x).erf));
}

/** Not x + x · excess, whose second term a GPU would flush to zero for the least normal x. */
function timesOnePlus(x: Scalar, excess: Scalar): Scalar {
  return mul(x, add(excess, 1));
}

/** e^(−x²) / (√π · erfc x) for x ≥ ½. It is x and a little more, so only that needs fitting. */
function millsDivisor(x: Scalar): Scalar {
  return add(x, polynomial(div(sub(x, 2), add(x, 2)), formatOf(x).erfc));
}
