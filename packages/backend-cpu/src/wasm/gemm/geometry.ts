import { bytesPerElement } from "@cotangent/compiler";
import type { DType } from "@cotangent/core";

/**
 * The right operand is packed into blocks of `BLOCK_DEPTH` rows, each a run of panels that are
 * `panelColumns` wide. A strip of the left operand stays in L1 while the panels of a block stream
 * past it from L2, and each strip and panel give one tile of the product, held in registers.
 */
export const BLOCK_DEPTH = 256;
export const BLOCK_BYTES: number = 256 * 1024;
export const STRIP_ROWS = 4;
export const PANEL_VECTORS = 2;
export const PANEL_BYTES: number = 16 * PANEL_VECTORS;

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

/** In elements. The last panel is padded with zeros. */
export function packedSize(dtype: DType, depth: number, columns: number): number {
  const { panelColumns } = geometryOf(dtype);
  return depth * Math.ceil(columns / panelColumns) * panelColumns;
}

/** In elements: room for one packed strip, and for one tile at the product's ragged edge. */
export const WORKSPACE_SIZE: number = STRIP_ROWS * (BLOCK_DEPTH + 4 * PANEL_VECTORS);
