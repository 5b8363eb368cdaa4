// The multi-resolution hash encoding of Müller, Evans, Schied and Keller (2022).

import { checkChoice } from "@cotangent/core";
import { lax, np, random, type Tensor } from "@cotangent/core/public";
import { checkSizes, expect, withDefaults, withFeatures } from "../arguments.ts";
import { checkEntries, checkFloatType, type FloatOptions, type Layer } from "./layer.ts";

export interface HashGridParams {
  /** [rows, features], with each level's rows after those of the level before. */
  table: Tensor;
}

export interface HashGridOptions extends FloatOptions {
  /** How many grids there are, 8 by default. */
  readonly levels?: number;
  /** How many numbers each grid gives, 2 by default. */
  readonly features?: number;
  /** The most rows a level may have: a power of two, 2¹⁴ by default. Finer levels share by hashing. */
  readonly tableSize?: number;
  /** The cells along each axis of the coarsest grid, 4 by default. */
  readonly minResolution?: number;
  /** The cells along each axis of the finest grid, 128 by default. */
  readonly maxResolution?: number;
  /** "linear" by default. With "smoothstep" the gradient by the point is continuous. */
  readonly interpolation?: "linear" | "smoothstep";
}

export interface HashGrid extends Layer<HashGridParams> {
  /** The length of the result's last axis: levels × features. */
  readonly outputs: number;
}

/** One for each axis. The first is 1, which keeps neighbours along that axis close in memory. */
const HASH_FACTORS = [1, 2654435761, 805459861, 3674653429];

interface Level {
  readonly resolution: number;
  readonly rows: number;
  readonly firstRow: number;
  readonly isHashed: boolean;
}

/**
 * Learnt features at the vertices of ever finer grids over the unit cube, interpolated at a point.
 * It takes [..., dimensions], up to four. A point outside the cube is moved to the nearest inside.
 *
 * @example
 * ```ts
 * import { nn, random } from "cotangent";
 *
 * const grid = nn.hashGrid(3, { levels: 4, maxResolution: 32, tableSize: 1024 });
 * grid.apply(grid.init(random.key(0)), [[0.1, 0.5, 0.9]]).shape; // [1, 8]
 * ```
 */
export function hashGrid(dimensions: number, options?: HashGridOptions): HashGrid {
  const name = "nn.hashGrid";
  const { interpolation, dtype, ...sizes } = withDefaults(name, options, {
    levels: 8,
    features: 2,
    tableSize: 2 ** 14,
    minResolution: 4,
    maxResolution: 128,
    interpolation: "linear",
    dtype: "float32",
  });
  const { features, tableSize, minResolution, maxResolution } = sizes;
  checkSizes(name, { dimensions, ...sizes });
  expect(name, dimensions <= HASH_FACTORS.length, "dimensions must be 4 at most", dimensions);
  expect(name, Number.isInteger(Math.log2(tableSize)), "tableSize must be a power of 2", tableSize);
  const grows = minResolution <= maxResolution && maxResolution <= 2 ** 24;
  expect(name, grows, `maxResolution must be from ${minResolution} to 2²⁴`, maxResolution);
  checkChoice(name, "interpolation", interpolation, ["linear", "smoothstep"]);
  checkFloatType(name, dtype);
  const levels = planLevels(dimensions, sizes);
  const shape = [levels.reduce((total, { rows }) => total + rows, 0), features];
  const outputs = levels.length * features;
  return {
    outputs,
    init: (key) => ({ table: random.uniform(key, shape, { dtype, minval: -1e-4, maxval: 1e-4 }) }),
    apply(params, data) {
      checkEntries(name, "params", params, { table: shape });
      const x = withFeatures(name, data, dimensions);
      const axes = np.unstack(x.reshape(-1, dimensions), 1).map(clampToUnit);
      const encoded = interpolate(params.table, levels, axes, interpolation === "smoothstep");
      return encoded.transpose(1, 0, 2).reshape([...x.shape.slice(0, -1), outputs]);
    },
  };
}

function planLevels(
  dimensions: number,
  sizes: Record<"levels" | "tableSize" | "minResolution" | "maxResolution", number>,
): Level[] {
  const growth = (sizes.maxResolution / sizes.minResolution) ** (1 / Math.max(sizes.levels - 1, 1));
  let end = 0;
  return Array.from({ length: sizes.levels }, (_, level) => {
    const resolution = Math.round(sizes.minResolution * growth ** level);
    const vertices = (resolution + 1) ** dimensions;
    const rows = Math.min(vertices, sizes.tableSize);
    end += rows;
    return { resolution, rows, firstRow: end - rows, isHashed: rows < vertices };
  });
}

/** Unlike `clip`, which halves the slope at a tie, this keeps all of it on the cube's faces. */
function clampToUnit(x: Tensor): Tensor {
  return np.where(x.lt(0), 0, np.where(x.gt(1), 1, x));
}

/** All levels at once, from one vector for each coordinate to [levels, points, features]. */
function interpolate(table: Tensor, levels: Level[], axes: Tensor[], isSmooth: boolean): Tensor {
  const column = (entry: (level: Level) => number, dtype?: "uint32" | "bool") =>
    np.array(levels.map(entry), { dtype, shape: [levels.length, 1] });
  const resolution = column((level) => level.resolution);
  const isHashed = column((level) => Number(level.isHashed), "bool");
  const firstRow = column((level) => level.firstRow, "uint32");
  const lastRow = column((level) => level.rows - 1, "uint32");
  const edges = axes.map((coordinate, axis) => {
    const position = coordinate.mul(resolution);
    const cell = np.minimum(np.floor(lax.stopGradient(position)), resolution.sub(1));
    const t = position.sub(cell);
    const share = isSmooth ? t.mul(t).mul(t.mul(-2).add(3)) : t;
    const stride = column(
      (level) => (level.isHashed ? HASH_FACTORS[axis] : (level.resolution + 1) ** axis),
      "uint32",
    );
    const code = cell.astype("uint32").mul(stride);
    return [
      { code, weight: np.subtract(1, share) },
      { code: code.add(stride), weight: share },
    ];
  });
  const corners = edges.reduce((partial, ends) =>
    partial.flatMap((corner) =>
      ends.map(({ code, weight }) => ({
        code: np.where(isHashed, np.bitwiseXor(corner.code, code), corner.code.add(code)),
        weight: corner.weight.mul(weight),
      })),
    ),
  );
  const codes = np.stack(corners.map(({ code }) => code));
  const rows = np.where(isHashed, np.bitwiseAnd(codes, lastRow), codes).add(firstRow);
  const weights = np.stack(corners.map(({ weight }) => weight));
  return np.take(table, rows, 0, { mode: "clip" }).mul(weights.get("...", null)).sum(0);
}
