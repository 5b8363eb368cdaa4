import { range } from "@cotangent/core";
import {
  access,
  at,
  call,
  doWhile,
  equal,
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
import { BLOCK_BYTES, BLOCK_DEPTH, type Geometry, STRIP_BYTES, stripRows } from "./geometry.ts";
import { stripFunction } from "./strip.ts";

const CACHE_LINE = 64;

/**
 * multiply(left, rowStride, depthStride, packed, product, productStride, rows, columns, depth,
 * accumulates, workspace) writes the rows of a product, or adds to them. Strides are in bytes.
 */
export function multiplyFunctions(geometry: Geometry, relaxed: boolean): WasmFunction[] {
  const { dtype, bytes, panelColumns } = geometry;
  const tallest = stripRows(relaxed);
  const strips = range(tallest).map((rows) => stripFunction(geometry, rows + 1, relaxed));
  const gatherer = gatherFunction(dtype, Math.ceil((tallest * bytes) / 16));
  const owner = new WasmFunction(`multiply_${dtype}`, 11);
  const [
    left,
    rowStride,
    depthStride,
    packed,
    product,
    productStride,
    rows,
    columns,
    depth,
    accumulates,
    workspace,
  ] = owner.parameters;
  const blockColumns = BLOCK_BYTES / BLOCK_DEPTH / bytes;
  // The columns of a transposed operand would each take a cache line, and crowd into a few sets.
  const isSparse = op("i32.and", less(CACHE_LINE, depthStride), less(panelColumns, columns));
  const gathers = owner.hold(owner.body, op("i32.and", equal(rowStride, bytes), isSparse));
  const stripStride = owner.hold(
    owner.body,
    op("select", i32(gatherer.columnBytes), depthStride, gathers),
  );
  const [blockDepth, width, row, remaining, height, strip] = range(6).map(() => owner.local());

  const eachStrip = (first: Local, column: Local) => {
    const target = plus(product, plus(times(row, productStride), times(column, bytes)));
    const operands = [
      strip,
      rowStride,
      stripStride,
      packed,
      target,
      productStride,
      width,
      blockDepth,
      op("i32.or", accumulates, first),
      plus(workspace, STRIP_BYTES),
    ];
    // Two middling strips are quicker than a tall one and a sliver.
    const half = op("i32.shr_u", i32(plus(remaining, 1)), i32(1));
    const body = [
      set(remaining, minus(rows, row)),
      set(height, op("select", remaining, lesser(half, tallest), less(remaining, tallest + 1))),
      set(strip, plus(left, plus(times(row, rowStride), times(first, depthStride)))),
      when(gathers, [
        call(gatherer.code.name, strip, depthStride, blockDepth, workspace),
        set(strip, workspace),
      ]),
      ...strips.map(({ name }, index) => when(equal(height, index + 1), [call(name, ...operands)])),
      set(row, plus(row, height)),
    ];
    return [set(row, 0), doWhile(body, less(row, rows))];
  };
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
  return [owner, gatherer.code, ...strips];
}

/** gather(source, depthStride, depth, strip) copies the start of each column, side by side. */
function gatherFunction(dtype: string, vectors: number) {
  const code = new WasmFunction(`gather_${dtype}`, 4);
  const [source, depthStride, depth, strip] = code.parameters;
  const columnBytes = 16 * vectors;
  code.body.push(
    ...code.count(0, depth, 1, () => [
      ...range(vectors).map((vector) =>
        access("v128.store", at(strip, 16 * vector), access("v128.load", at(source, 16 * vector))),
      ),
      set(source, plus(source, depthStride)),
      set(strip, plus(strip, columnBytes)),
    ]),
  );
  return { code, columnBytes };
}
