import {
  type Access,
  type Buffer,
  buffer,
  combine,
  type MapKernel,
  scalar,
} from "@cotangent/compiler";
import { type Combiner, type DType, range } from "@cotangent/core";
import type { Work } from "./work.ts";

/** Work that writes one result for each chunk, and the kernels that then combine them in order. */
export interface Divided {
  readonly work: Work;
  readonly partials: ReadonlyMap<Buffer, Buffer>;
  readonly totals: readonly MapKernel[];
}

export function divideSums(work: Work, chunks: number): Divided {
  const partials = new Map<Buffer, Buffer>();
  const totals: MapKernel[] = [];
  const redirect = (access: Access, combiner: Combiner, dtype: DType): Access => {
    const partial = buffer(dtype, chunks * access.buffer.size);
    partials.set(access.buffer, partial);
    totals.push(totalOf(access.buffer, partial, combiner));
    return { ...access, buffer: partial };
  };
  if (work.kind === "matmul") {
    return {
      work: { ...work, product: redirect(work.product, "add", work.product.buffer.dtype) },
      partials,
      totals,
    };
  }
  if (work.kind !== "reduce") return { work, partials, totals };
  const stores = work.stores.map((store) => {
    const { access, combiner } = store;
    const { dtype } = access.buffer;
    return {
      ...store,
      access: redirect(
        access,
        combiner,
        dtype === "float32" && combiner === "add" ? "float64" : dtype,
      ),
    };
  });
  return { work: { ...work, stores }, partials, totals };
}

function totalOf(result: Buffer, partial: Buffer, combiner: Combiner): MapKernel {
  const { size } = result;
  const terms = range(partial.size / size).map((chunk) =>
    scalar.load({ buffer: partial, offset: chunk * size, strides: [1] }),
  );
  const value = scalar.convert(
    terms.reduce((total, term) => combine(combiner, total, term)),
    result.dtype,
  );
  return {
    kind: "map",
    domain: [size],
    stores: [{ access: { buffer: result, offset: 0, strides: [1] }, value }],
  };
}
