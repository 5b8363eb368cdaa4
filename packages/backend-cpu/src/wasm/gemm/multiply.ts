import { range } from "@cotangent/core";
import {
  access,
  type Code,
  call,
  doWhile,
  equal,
  type Integer,
  i32,
  type Local,
  less,
  lesser,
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
import {
  BLOCK_BYTES,
  BLOCK_DEPTH,
  type Geometry,
  PANEL_BYTES,
  PANEL_VECTORS,
  STRIP_ROWS,
} from "./geometry.ts";

// Strides here are in bytes.

const at = (pointer: Integer, offset = 0) => ({ pointer, offset });

/**
 * multiply(left, rowStride, depthStride, packed, product, rows, columns, depth, accumulates,
 * workspace) writes a row-major product, or adds to it.
 */
export function multiplyFunctions(geometry: Geometry, relaxed: boolean): WasmFunction[] {
  const { dtype, bytes, panelColumns } = geometry;
  const owner = new WasmFunction(`multiply_${dtype}`, 10);
  const [
    left,
    rowStride,
    depthStride,
    packed,
    product,
    rows,
    columns,
    depth,
    accumulates,
    workspace,
  ] = owner.parameters;
  const blockColumns = BLOCK_BYTES / BLOCK_DEPTH / bytes;
  const productStride = owner.hold(owner.body, times(columns, bytes));
  const [blockDepth, width, height, strip, stripStride] = range(5).map(() => owner.local());

  const eachStrip = (first: Local, column: Local) =>
    owner.count(0, rows, STRIP_ROWS, (row) => [
      set(height, lesser(minus(rows, row), STRIP_ROWS)),
      set(strip, plus(left, plus(times(row, rowStride), times(first, depthStride)))),
      set(stripStride, rowStride),
      when(op("i32.eqz", equal(depthStride, bytes)), [
        call(`pack_strip_${dtype}`, strip, rowStride, depthStride, height, blockDepth, workspace),
        set(strip, workspace),
        set(stripStride, BLOCK_DEPTH * bytes),
      ]),
      call(
        `strip_${dtype}`,
        strip,
        stripStride,
        packed,
        plus(product, plus(times(row, productStride), times(column, bytes))),
        productStride,
        height,
        width,
        blockDepth,
        op("i32.or", accumulates, first),
        plus(workspace, STRIP_ROWS * BLOCK_DEPTH * bytes),
      ),
    ]);
  const paddedWidth = op("i32.and", i32(plus(width, panelColumns - 1)), i32(-panelColumns));
  owner.body.push(
    ...owner.count(0, depth, BLOCK_DEPTH, (first) => [
      set(blockDepth, lesser(minus(depth, first), BLOCK_DEPTH)),
      ...owner.count(0, columns, blockColumns, (column) => [
        set(width, lesser(minus(columns, column), blockColumns)),
        ...eachStrip(first, column),
        set(packed, plus(packed, times(times(paddedWidth, blockDepth), bytes))),
      ]),
    ]),
  );
  return [owner, stripFunction(geometry, relaxed)];
}

/** One strip times every panel of a block. Rows past the last repeat it, and store the same. */
function stripFunction(geometry: Geometry, relaxed: boolean): WasmFunction {
  const { dtype, bytes, panelColumns, shape, scalar } = geometry;
  const owner = new WasmFunction(`strip_${dtype}`, 10);
  const [
    strip,
    stripStride,
    panel,
    product,
    productStride,
    rows,
    columns,
    depth,
    accumulates,
    spare,
  ] = owner.parameters;
  const rowAt = (start: Local, stride: Local, row: number) =>
    plus(start, times(lesser(row, minus(rows, 1)), stride));
  const tile = range(STRIP_ROWS).map(() => range(PANEL_VECTORS).map(() => owner.local("v128")));
  const eachSum = (visit: (sum: Local, row: number, offset: number) => Code) =>
    tile.flatMap((sums, row) => sums.map((sum, vector) => visit(sum, row, 16 * vector)));
  const cursors = tile.map(() => owner.local());

  const step = (): Code[] => {
    const block: Code[] = [];
    const rights = range(PANEL_VECTORS).map((vector) =>
      owner.hold(block, access("v128.load", at(panel, 16 * vector)), "v128"),
    );
    for (const [row, sums] of tile.entries()) {
      const factor = owner.hold(
        block,
        access(`v128.load${8 * bytes}_splat`, at(cursors[row])),
        "v128",
      );
      block.push(
        ...sums.map((sum, vector) =>
          set(sum, multiplyAdd(shape, relaxed, factor, rights[vector], sum)),
        ),
      );
    }
    return [
      ...block,
      ...cursors.map((cursor) => set(cursor, plus(cursor, bytes))),
      set(panel, plus(panel, PANEL_BYTES)),
    ];
  };
  const end = owner.local();
  const sumOverDepth = [
    ...eachSum((sum) => set(sum, vectorConstant(0, dtype))),
    ...cursors.map((cursor, row) => set(cursor, rowAt(strip, stripStride, row))),
    set(end, plus(panel, times(depth, PANEL_BYTES))),
    doWhile(step(), op("i32.lt_u", panel, end)),
  ];
  const storeWhole = [
    ...cursors.map((cursor, row) => set(cursor, rowAt(product, productStride, row))),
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
    ...owner.count(0, rows, 1, (row) =>
      owner.count(0, times(columns, bytes), bytes, (offset) => {
        const target = at(plus(product, plus(times(row, productStride), offset)));
        const sum = access(
          `${scalar}.load`,
          at(plus(spare, plus(times(row, PANEL_BYTES), offset))),
        );
        const total = op(`${scalar}.add`, sum, access(`${scalar}.load`, target));
        return [access(`${scalar}.store`, target, op("select", total, sum, accumulates))];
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
