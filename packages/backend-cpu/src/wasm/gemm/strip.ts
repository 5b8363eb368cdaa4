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
  const { dtype, bytes, panelColumns, shape, scalar } = geometry;
  const owner = new WasmFunction(`strip_${rows}_${dtype}`, 10);
  const [
    left,
    rowStride,
    depthStride,
    panel,
    product,
    productStride,
    columns,
    depth,
    accumulates,
    spare,
  ] = owner.parameters;
  const tile = range(rows).map(() => range(PANEL_VECTORS).map(() => owner.local("v128")));
  const eachSum = (visit: (sum: Local, row: number, offset: number) => Code) =>
    tile.flatMap((sums, row) => sums.map((sum, vector) => visit(sum, row, 16 * vector)));
  const cursors = tile.map(() => owner.local());
  const pointCursors = (start: Local, stride: Local) =>
    cursors.map((cursor, row) => set(cursor, plus(start, times(stride, row))));

  const step: Code[] = [];
  const rights = range(PANEL_VECTORS).map((vector) =>
    owner.hold(step, access("v128.load", at(panel, 16 * vector)), "v128"),
  );
  for (const [row, sums] of tile.entries()) {
    const factor = owner.hold(
      step,
      access(`v128.load${8 * bytes}_splat`, at(cursors[row])),
      "v128",
    );
    step.push(
      ...sums.map((sum, vector) =>
        set(sum, multiplyAdd(shape, relaxed, factor, rights[vector], sum)),
      ),
    );
  }
  step.push(
    ...cursors.map((cursor) => set(cursor, plus(cursor, depthStride))),
    set(panel, plus(panel, PANEL_BYTES)),
  );
  const end = owner.local();
  const sumOverDepth = [
    ...eachSum((sum) => set(sum, vectorConstant(0, dtype))),
    ...pointCursors(left, rowStride),
    set(end, plus(panel, times(depth, PANEL_BYTES))),
    doWhile(step, op("i32.lt_u", panel, end)),
  ];

  const storeWhole = [
    ...pointCursors(product, productStride),
    when(
      accumulates,
      eachSum((sum, row, offset) =>
        set(sum, op(`${shape}.add`, sum, access("v128.load", at(cursors[row], offset)))),
      ),
    ),
    ...eachSum((sum, row, offset) => access("v128.store", at(cursors[row], offset), sum)),
  ];
  const storeRagged = [
    ...eachSum((sum, row, offset) =>
      access("v128.store", at(spare, row * PANEL_BYTES + offset), sum),
    ),
    ...owner.count(0, times(columns, bytes), bytes, (offset) =>
      range(rows).map((row) => {
        const target = at(plus(product, plus(times(productStride, row), offset)));
        const sum = access(`${scalar}.load`, at(plus(spare, offset), row * PANEL_BYTES));
        const total = op(`${scalar}.add`, sum, access(`${scalar}.load`, target));
        return access(`${scalar}.store`, target, op("select", total, sum, accumulates));
      }),
    ),
  ];
  const isRagged = less(columns, panelColumns);
  const nextPanel = [
    set(product, plus(product, PANEL_BYTES)),
    set(columns, minus(columns, panelColumns)),
  ];
  owner.body.push(
    doWhile(
      [
        ...sumOverDepth,
        when(op("i32.eqz", isRagged), storeWhole),
        when(isRagged, storeRagged),
        ...nextPanel,
      ],
      less(0, columns),
    ),
  );
  return owner;
}
