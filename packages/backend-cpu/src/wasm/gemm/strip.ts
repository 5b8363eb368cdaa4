import { range } from "@cotangent/core";
import {
  access,
  at,
  type Code,
  doWhile,
  type Local,
  less,
  minus,
  op,
  plus,
  set,
  times,
  WasmFunction,
  when,
} from "../binary/code.ts";
import { vectorConstant } from "../emit/float-fields.ts";
import { multiplyAdd } from "../emit/vector-lanes.ts";
import { type Geometry, PANEL_BYTES, PANEL_VECTORS } from "./geometry.ts";

/**
 * strip(left, rowStride, depthStride, panels, product, productStride, columns, depth, accumulates,
 * spare) multiplies exactly so many rows by every panel of a block. Strides are in bytes.
 */
export function stripFunction(geometry: Geometry, rows: number, relaxed: boolean): WasmFunction {
  const owner = new WasmFunction(`strip_${rows}_${geometry.dtype}`, 10);
  const [left, rowStride, depthStride, panel, product, stride, columns, depth, accumulates, spare] =
    owner.parameters;
  const tile = new Tile(owner, geometry, rows);
  const target = { product, stride, accumulates };
  const isRagged = less(columns, geometry.panelColumns);
  const eachPanel = [
    ...tile.pointAt(left, rowStride),
    ...tile.sum(depthStride, panel, depth, relaxed),
    when(op("i32.eqz", isRagged), tile.storeWhole(target)),
    when(isRagged, tile.storeRagged(target, columns, spare)),
    set(product, plus(product, PANEL_BYTES)),
    set(columns, minus(columns, geometry.panelColumns)),
  ];
  owner.body.push(doWhile(eachPanel, less(0, columns)));
  return owner;
}

interface Target {
  readonly product: Local;
  readonly stride: Local;
  readonly accumulates: Local;
}

/** A part of the product, held in registers, with a cursor for each of its rows. */
class Tile {
  readonly #owner: WasmFunction;
  readonly #geometry: Geometry;
  readonly #sums: readonly (readonly Local[])[];
  readonly #cursors: readonly Local[];

  constructor(owner: WasmFunction, geometry: Geometry, rows: number) {
    this.#owner = owner;
    this.#geometry = geometry;
    this.#sums = range(rows).map(() => range(PANEL_VECTORS).map(() => owner.local("v128")));
    this.#cursors = range(rows).map(() => owner.local());
  }

  pointAt(start: Local, stride: Local): Code[] {
    return this.#cursors.map((cursor, row) => set(cursor, plus(start, times(stride, row))));
  }

  /** Multiplies the rows at the cursors by one panel, and leaves `panel` at the next. */
  sum(depthStride: Local, panel: Local, depth: Local, relaxed: boolean): Code[] {
    const [owner, { dtype, bytes, shape }] = [this.#owner, this.#geometry];
    const step: Code[] = [];
    const load = (name: string, pointer: Local, offset = 0) =>
      owner.hold(step, access(name, at(pointer, offset)), "v128");
    const rights = range(PANEL_VECTORS).map((vector) => load("v128.load", panel, 16 * vector));
    for (const [row, sums] of this.#sums.entries()) {
      const factor = load(`v128.load${8 * bytes}_splat`, this.#cursors[row]);
      step.push(
        ...sums.map((sum, vector) =>
          set(sum, multiplyAdd(shape, relaxed, factor, rights[vector], sum)),
        ),
      );
    }
    step.push(
      ...this.#cursors.map((cursor) => set(cursor, plus(cursor, depthStride))),
      set(panel, plus(panel, PANEL_BYTES)),
    );
    const start = this.#each((sum) => set(sum, vectorConstant(0, dtype)));
    const end = owner.hold(start, plus(panel, times(depth, PANEL_BYTES)));
    return [...start, doWhile(step, op("i32.lt_u", panel, end))];
  }

  storeWhole({ product, stride, accumulates }: Target): Code[] {
    const place = (row: number, offset: number) => at(this.#cursors[row], offset);
    const add = (sum: Local, row: number, offset: number) =>
      set(sum, op(`${this.#geometry.shape}.add`, sum, access("v128.load", place(row, offset))));
    return [
      ...this.pointAt(product, stride),
      when(accumulates, this.#each(add)),
      ...this.#each((sum, row, offset) => access("v128.store", place(row, offset), sum)),
    ];
  }

  /** Goes through `spare`, so as to store only the columns that exist. */
  storeRagged({ product, stride, accumulates }: Target, columns: Local, spare: Local): Code[] {
    const { bytes, scalar } = this.#geometry;
    const copy = (offset: Local, row: number) => {
      const target = at(plus(product, plus(times(stride, row), offset)));
      const sum = access(`${scalar}.load`, at(plus(spare, offset), row * PANEL_BYTES));
      const total = op(`${scalar}.add`, sum, access(`${scalar}.load`, target));
      return access(`${scalar}.store`, target, op("select", total, sum, accumulates));
    };
    return [
      ...this.#each((sum, row, offset) =>
        access("v128.store", at(spare, row * PANEL_BYTES + offset), sum),
      ),
      ...this.#owner.count(0, times(columns, bytes), bytes, (offset) =>
        this.#sums.map((_, row) => copy(offset, row)),
      ),
    ];
  }

  #each(visit: (sum: Local, row: number, offset: number) => Code): Code[] {
    return this.#sums.flatMap((sums, row) =>
      sums.map((sum, vector) => visit(sum, row, 16 * vector)),
    );
  }
}
