import { type Access, type Buffer, bytesPerElement } from "@cotangent/compiler";
import type { Matmul, Pack } from "../../tiling/work.ts";
import { type Address, type Code, call, type Integer, plus, times } from "../binary/code.ts";
import { WORKSPACE_BYTES } from "../gemm/geometry.ts";
import type { Frame } from "./frame.ts";

function flat({ pointer, offset }: Address): Integer {
  return plus(pointer, offset);
}

export function emitPack(frame: Frame, { domain, source, packed }: Pack): void {
  const strides = source.strides.map((stride) => stride * bytesPerElement(packed.dtype));
  frame.function.body.push(
    call(
      `pack_${packed.dtype}`,
      flat(frame.origin(source)),
      ...strides,
      ...domain,
      flat(frame.start(packed)),
    ),
  );
}

/** Calls the library once for each matrix of the batch. */
export function emitMatmul(
  frame: Frame,
  { domain, left, right, product, packed }: Matmul,
  workspace: Buffer,
): void {
  const owner = frame.function;
  const { dtype } = workspace;
  const bytes = bytesPerElement(dtype);
  const rank = domain.length - 3;
  const extents = domain.map((extent, axis) => frame.extent(axis, extent));
  const [rows, columns, depth] = extents.slice(rank);
  const stride = ({ strides }: Access, axis: number) => strides[rank + axis] * bytes;
  const room = flat(frame.start(workspace));
  const panels = packed ? flat(frame.start(packed)) : plus(room, WORKSPACE_BYTES);
  const resumes = frame.split?.accumulates ? frame.parameter("resumes") : 0;
  const over = (point: readonly Integer[]): Code[] => {
    if (point.length < rank)
      return owner.count(0, extents[point.length], 1, (coordinate) => over([...point, coordinate]));
    const at = (access: Access) =>
      point.reduce(
        (address, coordinate, axis) =>
          plus(address, times(coordinate, access.strides[axis] * bytes)),
        flat(frame.origin(access)),
      );
    return [
      ...(packed
        ? []
        : [
            call(
              `pack_${dtype}`,
              at(right),
              stride(right, 2),
              stride(right, 1),
              depth,
              columns,
              panels,
            ),
          ]),
      call(
        `multiply_${dtype}`,
        at(left),
        stride(left, 0),
        stride(left, 2),
        panels,
        at(product),
        stride(product, 0),
        rows,
        columns,
        depth,
        resumes,
        room,
      ),
    ];
  };
  owner.body.push(...over([]));
}
