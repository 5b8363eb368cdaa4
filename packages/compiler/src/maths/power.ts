import {
  abs,
  and,
  copySign,
  eq,
  gt,
  lt,
  mulAdd,
  ne,
  or,
  type Scalar,
  select,
  trunc,
} from "../kernel/scalar.ts";
import { expOfPair } from "./exponential.ts";
import { clamp, formatOf, wrap } from "./float.ts";
import { extendedLog, withLogEdges } from "./logarithm.ts";
import { exactProduct } from "./pair.ts";

/** xʸ with the special cases of C's `pow`. */
export function power(x: Scalar, y: Scalar): Scalar {
  const size = powerOfSize(abs(x), y);
  const isOdd = eq(abs(wrap(y, 2)), 1);
  const isComplex = and(and(lt(x, 0), gt(x, -Infinity)), ne(y, trunc(y)));
  const signed = select(isComplex, NaN, select(isOdd, copySign(size, x), size));
  return select(or(eq(y, 0), eq(x, 1)), 1, signed);
}

function powerOfSize(size: Scalar, y: Scalar): Scalar {
  // By this bound even the neighbours of 1 have overflowed or vanished, while 1 itself stays 1.
  const bounded = clamp(y, 2 ** (formatOf(y).precision + 12));
  const [logHigh, logLow] = extendedLog(size);
  const [high, low] = exactProduct(logHigh, bounded);
  return expOfPair([withLogEdges(size, high, y), mulAdd(logLow, bounded, low)]);
}
