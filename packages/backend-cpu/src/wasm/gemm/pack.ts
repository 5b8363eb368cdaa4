import { range } from "@cotangent/core";
import {
  access,
  at,
  type Code,
  call,
  equal,
  i32,
  less,
  lesser,
  minus,
  op,
  plus,
  set,
  times,
  WasmFunction,
  when,
  whileLoop,
} from "../binary/code.ts";
import { shuffle } from "../emit/vector-lanes.ts";
import { BLOCK_DEPTH, type Geometry, PANEL_BYTES, PANEL_VECTORS } from "./geometry.ts";

/** Going across the panels this many rows at a time reads each page and cache line only once. */
const ROWS_AT_ONCE = 32;

/**
 * pack(source, depthStride, columnStride, depth, columns, packed) lays out the right operand.
 * Strides are in bytes.
 */
export function packFunctions(geometry: Geometry): WasmFunction[] {
  const { dtype, panelColumns, bytes } = geometry;
  const pack = new WasmFunction(`pack_${dtype}`, 6);
  const [source, depthStride, columnStride, depth, columns, packed] = pack.parameters;
  const atOnce = pack.hold(
    pack.body,
    op("select", i32(BLOCK_DEPTH), i32(ROWS_AT_ONCE), equal(depthStride, bytes)),
  );
  const [rows, panel] = [pack.local(), pack.local()];
  pack.body.push(
    ...pack.count(0, depth, BLOCK_DEPTH, (first) => [
      set(rows, lesser(minus(depth, first), BLOCK_DEPTH)),
      ...pack.count(0, rows, atOnce, (row) => [
        set(panel, packed),
        ...pack.count(0, columns, panelColumns, (column) => {
          const corner = plus(
            source,
            plus(times(plus(first, row), depthStride), times(column, columnStride)),
          );
          const [count, target] = [
            lesser(minus(rows, row), atOnce),
            plus(panel, times(row, PANEL_BYTES)),
          ];
          return [
            call(
              `pack_panel_${dtype}`,
              corner,
              depthStride,
              columnStride,
              count,
              minus(columns, column),
              target,
            ),
            set(panel, plus(panel, times(rows, PANEL_BYTES))),
          ];
        }),
      ]),
      set(packed, panel),
    ]),
  );
  return [pack, packPanel(geometry)];
}

function packPanel({ dtype, bytes, panelColumns, scalar }: Geometry): WasmFunction {
  const owner = new WasmFunction(`pack_panel_${dtype}`, 6);
  const [source, depthStride, columnStride, rows, columns, panel] = owner.parameters;
  const lanes = 16 / bytes;
  /** Copies so many rows at a time, for as long as there are that many. */
  const copying = (count: number, copy: readonly Code[]) =>
    whileLoop([], less(count - 1, rows), [
      ...copy,
      set(source, plus(source, times(depthStride, count))),
      set(panel, plus(panel, count * PANEL_BYTES)),
      set(rows, minus(rows, count)),
    ]);
  // Past the last column the panel repeats it, and those products are never stored.
  const offsets = range(panelColumns).map((column) =>
    owner.hold(owner.body, times(lesser(column, minus(columns, 1)), columnStride)),
  );
  const vectors = range(PANEL_VECTORS).map((vector) =>
    access("v128.store", at(panel, 16 * vector), access("v128.load", at(source, 16 * vector))),
  );
  const squares: Code[] = [];
  for (const vector of range(PANEL_VECTORS)) {
    const loaded = range(lanes).map((lane) =>
      owner.hold(
        squares,
        access("v128.load", at(plus(source, offsets[vector * lanes + lane]))),
        "v128",
      ),
    );
    for (const [row, value] of transposed(owner, loaded, squares).entries()) {
      squares.push(access("v128.store", at(panel, row * PANEL_BYTES + 16 * vector), value));
    }
  }
  const elements = offsets.map((offset, column) =>
    access(
      `${scalar}.store`,
      at(panel, column * bytes),
      access(`${scalar}.load`, at(plus(source, offset))),
    ),
  );
  owner.body.push(
    when(op("i32.and", equal(columnStride, bytes), less(panelColumns - 1, columns)), [
      copying(1, vectors),
    ]),
    when(equal(depthStride, bytes), [copying(lanes, squares)]),
    copying(1, elements),
  );
  return owner;
}

/** The rows of a square of two or four vectors. */
function transposed(owner: WasmFunction, columns: readonly Code[], block: Code[]): Code[] {
  const halves = (first: Code, second: Code) => [
    shuffle([0, 1, 4, 5], first, second),
    shuffle([2, 3, 6, 7], first, second),
  ];
  if (columns.length === 2) return halves(columns[0], columns[1]);
  return [
    [0, 4, 1, 5],
    [2, 6, 3, 7],
  ].flatMap((words) => {
    const [first, second] = [0, 2].map((pair) =>
      owner.hold(block, shuffle(words, columns[pair], columns[pair + 1]), "v128"),
    );
    return halves(first, second);
  });
}
