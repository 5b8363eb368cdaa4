import type { Combiner, DType, ErrorCode, Shape } from "@cotangent/core";
import type { Access, Buffer } from "./memory.ts";
import type { Scalar } from "./scalar.ts";

/** What the compiler needs to know about the machine. */
export interface Target {
  /** The dtype that holds weak floats. */
  readonly weak: "float32" | "float64";
  /** The most buffers that one kernel may touch. At least 8. */
  readonly maxBuffers: number;
  /** If present, running sums and sorts of longer lines are shared among threads. */
  readonly longestSerialLine?: number;
  /** If present, larger matrices are factorised and solved by halves. At least 16. */
  readonly largestSerialMatrix?: number;
}

/**
 * A program as steps over buffers, for any backend to print. No step writes an input. The outputs
 * are distinct from the inputs and from each other, and are row-major. A buffer holds garbage
 * until a step writes it.
 */
export interface Plan {
  readonly inputs: readonly Buffer[];
  readonly outputs: readonly Buffer[];
  readonly steps: readonly Step[];
}

export type Step = Kernel | Repeat | While | Branch | Assertion | Fence;

/**
 * A kernel runs at every point of its `domain`, in any order or all at once. No domain is empty,
 * and one of rank 0 has a single point. Only a routine reads a buffer that it also writes.
 */
export type Kernel = MapKernel | ReduceKernel | MatmulKernel | ScatterKernel | Routine;

export interface Store {
  readonly access: Access;
  readonly value: Scalar;
}

/** Fused elementwise work. No two points store to one element. */
export interface MapKernel {
  readonly kind: "map";
  readonly domain: Shape;
  readonly stores: readonly Store[];
}

/**
 * Combines values over all the axes after the first `keptRank`, along which the stores' strides
 * are zero. Booleans are combined with `maximum` and `minimum` only.
 */
export interface ReduceKernel {
  readonly kind: "reduce";
  readonly domain: Shape;
  readonly keptRank: number;
  readonly stores: readonly (Store & { readonly combiner: Combiner })[];
}

/** A float matrix product for each point of `batch`. */
export interface MatmulKernel {
  readonly kind: "matmul";
  readonly batch: Shape;
  readonly rows: number;
  readonly columns: number;
  readonly depth: number;
  /** Over [...batch, rows, depth], with no shift. */
  readonly left: Access;
  /** Over [...batch, depth, columns], with no shift. */
  readonly right: Access;
  /** Row-major [...batch, rows, columns]. */
  readonly product: Buffer;
}

/**
 * Where `condition` holds, sets or adds to the element of `target` at the `int32` `position`.
 * Points may collide: additions all count, and the last point in row-major order wins a `set`.
 */
export interface ScatterKernel {
  readonly kind: "scatter";
  readonly domain: Shape;
  readonly mode: "set" | "add";
  readonly target: Buffer;
  readonly condition: Scalar;
  readonly position: Scalar;
  readonly value: Scalar;
}

/**
 * A sequential algorithm, such as a factorisation, run once for each point. It reads what it has
 * written through `gather`, and no point touches an element that another writes.
 */
export interface Routine {
  readonly kind: "routine";
  /** One of the compiler's own words, for `inspect`. */
  readonly name: string;
  readonly domain: Shape;
  /** The dtype of each `local`, by its id. They start as garbage. */
  readonly locals: readonly DType[];
  readonly body: readonly Statement[];
}

/** Each statement computes its scalars afresh, so they see every earlier write. */
export type Statement =
  | { readonly kind: "assign"; readonly local: number; readonly value: Scalar }
  | {
      readonly kind: "write";
      readonly buffer: Buffer;
      readonly position: Scalar;
      readonly value: Scalar;
    }
  | { readonly kind: "if"; readonly condition: Scalar; readonly body: readonly Statement[] }
  | {
      readonly kind: "while";
      readonly condition: Scalar;
      readonly body: readonly Statement[];
      readonly sweep?: Sweep;
    };

/**
 * The promise that a loop's passes may run side by side, which a backend is free to ignore. The body
 * only assigns and writes floats, at elements that move on by one with the counter, and ends by
 * adding 1 to that. A pass hands nothing to the next, but for what it adds to the local `sum`.
 */
export interface Sweep {
  readonly counter: number;
  readonly end: Scalar;
  readonly sum?: number;
}

export interface Repeat<Inner = Step> {
  readonly kind: "repeat";
  readonly count: number;
  readonly body: readonly Inner[];
}

/** Runs `body`, which updates the boolean in `condition`, for as long as that holds. */
export interface While<Inner = Step> {
  readonly kind: "while";
  readonly condition: Buffer;
  /** If present, the condition is known to fail within this many iterations. */
  readonly maxCount?: number;
  readonly body: readonly Inner[];
}

/** Runs the one branch named by the `int32` in `selector`, which is in range. */
export interface Branch<Inner = Step> {
  readonly kind: "branch";
  readonly selector: Buffer;
  readonly branches: readonly (readonly Inner[])[];
}

/** Makes the call fail with this error unless the boolean in `condition` holds. */
export interface Assertion {
  readonly kind: "assertion";
  readonly condition: Buffer;
  readonly code: ErrorCode;
  readonly message: string;
}

/** Does nothing, but a backend that reorders steps should move none ahead of it, to save memory. */
export interface Fence {
  readonly kind: "fence";
}
