import { range } from "@cotangent/core";
import {
  access,
  type Code,
  equal,
  type Integer,
  i32,
  less,
  lesser,
  minus,
  op,
  opWith,
  plus,
  set,
  times,
  WasmFunction,
  when,
  whileLoop,
} from "../binary/code.ts";
import { shuffle } from "../emit/vector-lanes.ts";
import { BLOCK_DEPTH, type Geometry, PANEL_BYTES, PANEL_VECTORS, STRIP_ROWS } from "./geometry.ts";

// Strides here are in bytes.

const at = (pointer: Integer, offset = 0) => ({ pointer, offset });

/** pack(source, depthStride, columnStride, depth, columns, packed) lays out the right operand. */
export function packFunctions(geometry: Geometry): WasmFunction[] {
  const { dtype, panelColumns } = geometry;
  const pack = new WasmFunction(`pack_${dtype}`, 6);
  const [source, depthStride, columnStride, depth, columns, packed] = pack.parameters;
  pack.body.push(
    ...pack.count(0, depth, BLOCK_DEPTH, (first) => {
      const block: Code[] = [];
      const rows = pack.hold(block, lesser(minus(depth, first), BLOCK_DEPTH));
      const panels = pack.count(0, columns, panelColumns, (column) => {
        const corner = plus(source, plus(times(first, depthStride), times(column, columnStride)));
        const operands = [corner, depthStride, columnStride, rows, minus(columns, column), packed];
        return [
          opWith("call", `pack_panel_${dtype}`, ...operands.map(i32)),
          set(packed, plus(packed, times(rows, PANEL_BYTES))),
        ];
      });
      return [...block, ...panels];
    }),
  );
  return [pack, packPanel(geometry), packStrip(geometry)];
}

function packPanel({ dtype, bytes, panelColumns, scalar }: Geometry): WasmFunction {
  const owner = new WasmFunction(`pack_panel_${dtype}`, 6);
  const [source, depthStride, columnStride, rows, columns, panel] = owner.parameters;
  const eachRow = (copy: readonly Code[]) =>
    owner.count(0, rows, 1, () => [
      ...copy,
      set(source, plus(source, depthStride)),
      set(panel, plus(panel, PANEL_BYTES)),
    ]);
  const vectors = range(PANEL_VECTORS).map((vector) =>
    access("v128.store", at(panel, 16 * vector), access("v128.load", at(source, 16 * vector))),
  );
  const elements = range(panelColumns).map((column) => {
    const nearest = plus(source, times(lesser(column, minus(columns, 1)), columnStride));
    const value = op(
      "select",
      access(`${scalar}.load`, at(nearest)),
      opWith(`${scalar}.const`, 0),
      less(column, columns),
    );
    return access(`${scalar}.store`, at(panel, column * bytes), value);
  });
  const whole = range(panelColumns).map((column) =>
    access(
      `${scalar}.store`,
      at(panel, column * bytes),
      access(`${scalar}.load`, at(plus(source, times(columnStride, column)))),
    ),
  );
  const isRagged = less(columns, panelColumns);
  const isFull = op("i32.eqz", isRagged);
  const isContiguous = equal(columnStride, bytes);
  owner.body.push(
    when(isRagged, eachRow(elements)),
    when(isFull, [
      when(isContiguous, eachRow(vectors)),
      when(op("i32.eqz", isContiguous), eachRow(whole)),
    ]),
  );
  return owner;
}

/** pack_strip(source, rowStride, depthStride, rows, depth, strip) makes each row contiguous. */
function packStrip(geometry: Geometry): WasmFunction {
  const { dtype, bytes, scalar } = geometry;
  const owner = new WasmFunction(`pack_strip_${dtype}`, 6);
  const [source, rowStride, depthStride, rows, depth, strip] = owner.parameters;
  const lanes = 16 / bytes;
  const done = owner.hold(owner.body, 0);
  const advance = (steps: number) => [
    set(source, plus(source, times(depthStride, steps))),
    set(strip, plus(strip, steps * bytes)),
    set(done, plus(done, steps)),
  ];
  const squares: Code[] = [];
  for (let first = 0; first < STRIP_ROWS; first += lanes) {
    const columns = range(lanes).map((step) =>
      owner.hold(
        squares,
        access("v128.load", at(plus(source, times(depthStride, step)), first * bytes)),
        "v128",
      ),
    );
    for (const [row, vector] of transposed(owner, columns, squares).entries()) {
      squares.push(access("v128.store", at(strip, (first + row) * BLOCK_DEPTH * bytes), vector));
    }
  }
  const elements = range(STRIP_ROWS).map((row) => {
    const from = plus(source, times(lesser(row, minus(rows, 1)), rowStride));
    return access(
      `${scalar}.store`,
      at(strip, row * BLOCK_DEPTH * bytes),
      access(`${scalar}.load`, at(from)),
    );
  });
  const isTransposed = op("i32.and", equal(rowStride, bytes), equal(rows, STRIP_ROWS));
  owner.body.push(
    when(isTransposed, [
      whileLoop([], less(plus(done, lanes - 1), depth), [...squares, ...advance(lanes)]),
    ]),
    whileLoop([], less(done, depth), [...elements, ...advance(1)]),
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
