import { accessKey, type Buffer, buffer } from "@cotangent/compiler";
import { packedSize } from "../wasm/gemm/geometry.ts";
import { BY_COLUMNS, BY_ROWS, cutAlong, type Node, nodeOf } from "./splits.ts";
import type { Matmul, Pack } from "./work.ts";

/** Takes a `Pack` out of the loop around it, if the loop never changes its source. */
export type Hoist = (pack: Pack) => Buffer | undefined;

/** Collects straight-line work, packing each matrix once however many products share it. */
export class Stretch {
  readonly nodes: Node[] = [];
  readonly #hoist: Hoist | undefined;
  /** For each source, its packed forms. */
  readonly #packs = new Map<Buffer, Map<string, Buffer>>();
  #isFenced = false;

  constructor(hoist?: Hoist) {
    this.#hoist = hoist;
  }

  add(node: Node): void {
    const ready = this.#withPack(node);
    this.nodes.push(this.#isFenced ? { ...ready, isFenced: true } : ready);
    this.#isFenced = false;
    for (const each of node.written) this.#packs.delete(each);
  }

  fence(): void {
    this.#isFenced = true;
  }

  #withPack(node: Node): Node {
    const { work, cut } = node;
    if (work.kind !== "matmul" || work.domain.length > 3 || cut?.accumulates) return node;
    // Packing once before a loop is better still than packing by tiles in each of its passes.
    const packed = cut === BY_COLUMNS ? this.#hoist?.(packOf(work)) : this.packed(packOf(work));
    return packed ? cutAlong({ ...work, packed }, BY_ROWS) : node;
  }

  /** Where this matrix will be, packed. */
  packed(pack: Pack): Buffer {
    const forms = this.#packs.get(pack.source.buffer) ?? new Map<string, Buffer>();
    const key = `${accessKey(pack.source)} ${pack.domain}`;
    const elsewhere = forms.get(key) ?? this.#hoist?.(pack);
    if (elsewhere === undefined) this.nodes.push(nodeOf(pack));
    this.#packs.set(pack.source.buffer, forms.set(key, elsewhere ?? pack.packed));
    return elsewhere ?? pack.packed;
  }
}

function packOf({ domain: [, columns, depth], right }: Matmul): Pack {
  const source = { ...right, strides: [right.strides[2], right.strides[1]] };
  const { dtype } = right.buffer;
  return {
    kind: "pack",
    domain: [depth, columns],
    source,
    packed: buffer(dtype, packedSize(dtype, depth, columns)),
  };
}
