import { bytesPerElement } from "@cotangent/compiler";
import type { DType } from "@cotangent/core";

/**
 * The right operand is packed into blocks of `BLOCK_DEPTH` rows, each a run of panels that are
 * `panelColumns` wide. A strip of the left operand stays in L1 while the panels of a block stream
 * past it from L2, and each strip and panel give one tile of the product, held in registers.
 */
export const BLOCK_DEPTH = 256;
export const BLOCK_BYTES: number = 512 * 1024;
export const PANEL_VECTORS = 2;
export const PANEL_BYTES: number = 16 * PANEL_VECTORS;

/**
 * Six rows fill x86's registers exactly. They spill without fused multiply-add, and in V8 before
 * version 13, which the lack of `Float16Array` gives away. The choice never changes a result.
 */
export function stripRows(relaxed: boolean): number {
  return relaxed && "Float16Array" in globalThis ? 6 : 4;
}

/** The room for one column of a packed strip. Filling it may read this far past an operand's end. */
export const STRIP_COLUMN_BYTES = 48;

export interface Geometry {
  readonly dtype: DType;
  readonly bytes: number;
  readonly panelColumns: number;
  readonly scalar: "f32" | "f64";
  readonly shape: "f32x4" | "f64x2";
}

export function geometryOf(dtype: DType): Geometry {
  const bytes = bytesPerElement(dtype);
  const names =
    dtype === "float32"
      ? ({ scalar: "f32", shape: "f32x4" } as const)
      : ({ scalar: "f64", shape: "f64x2" } as const);
  return { dtype, bytes, panelColumns: PANEL_BYTES / bytes, ...names };
}

/** In elements. The last panel is padded. */
export function packedSize(dtype: DType, depth: number, columns: number): number {
  const { panelColumns } = geometryOf(dtype);
  return depth * Math.ceil(columns / panelColumns) * panelColumns;
}

/** Room for one packed strip, and after it for one tile at the product's ragged edge. */
export const STRIP_BYTES: number = BLOCK_DEPTH * STRIP_COLUMN_BYTES;
export const WORKSPACE_BYTES: number = STRIP_BYTES + 8 * PANEL_BYTES;
