import { library } from "../expression.ts";
import { int, real } from "../inputs.ts";

const { lax } = library;
const NHWC = ["NHWC", "HWIO", "NHWC"];

export const convolution = [
  ...["VALID", "SAME", "SAME_LOWER"].flatMap((padding) => [
    lax.conv(real(2, 2, 7), real(3, 2, 2), [2], padding),
    lax.conv(real(1, 2, 4, 5), real(2, 2, 3, 2), [1, 2], padding),
    lax.convGeneralDilated(real(2, 5, 4, 2), real(2, 2, 2, 3), [2, 1], padding, {
      dimensionNumbers: NHWC,
      rhsDilation: [1, 2],
    }),
  ]),
  lax.conv(real(1, 1, 3, 3, 4), real(2, 1, 2, 2, 3), [1, 1, 2], "SAME"),
  lax.conv(real(1, 1, 2), real(1, 1, 3), [1], "VALID"),
  lax.conv(int(1, 2, 4), int(2, 2, 2), [1], "SAME"),
  lax.convGeneralDilated(
    real(1, 2, 4, 4),
    real(1, 2, 2, 2),
    [1, 2],
    [
      [2, -1],
      [-1, 1],
    ],
  ),
  lax.convGeneralDilated(real(1, 1, 4), real(2, 1, 3), [2], [[-1, 3]], {
    lhsDilation: [3],
    rhsDilation: [2],
  }),
  lax.convGeneralDilated(real(2, 4, 5), real(6, 2, 2), [1], "VALID", { featureGroupCount: 2 }),
  lax.convGeneralDilated(real(1, 3, 3, 3), real(2, 2, 1, 3), [1, 1], "SAME", {
    dimensionNumbers: NHWC,
    featureGroupCount: 3,
  }),
  lax.convGeneralDilated(real(4, 2, 3), real(4, 2, 2), [1], "VALID", { batchGroupCount: 2 }),
  lax.convGeneralDilated(real(3, 2, 4, 2), real(2, 2, 3, 1), [1, 2], "SAME", {
    dimensionNumbers: ["HCWN", "IWHO", "WNCH"],
  }),
  ...["VALID", "SAME"].flatMap((padding) => [
    lax.convTranspose(real(1, 4, 2), real(3, 2, 2), [2], padding),
    lax.convTranspose(real(1, 3, 1), real(2, 1, 1), [3], padding),
    lax.convTranspose(real(1, 2, 3, 1), real(2, 3, 2, 1), [2, 1], padding, {
      transposeKernel: true,
      rhsDilation: [2, 1],
    }),
  ]),
  lax.convTranspose(real(1, 2, 3), real(1, 2, 2), [2], [[1, 2]], {
    dimensionNumbers: ["NCH", "OIH", "NCH"],
  }),
  lax.convTranspose(real(1, 2, 2, 2, 1), real(2, 1, 2, 1, 1), [1, 2, 2], "SAME"),
];

export const pooling = [
  ...[lax.maxPool, lax.sumPool, lax.avgPool].flatMap((pool) => [
    pool(real(1, 4, 5, 2), [1, 2, 2, 1]),
    pool(real(2, 7), [1, 3], { strides: [1, 2], padding: "SAME" }),
    pool(real(3, 2, 3), [2, 2, 2], {
      strides: [1, 1, 2],
      padding: [
        [1, 0],
        [0, 0],
        [1, 1],
      ],
    }),
  ]),
  lax.sumPool(real(8), [3], { strides: [1], dilation: [2], padding: "SAME" }),
  lax.avgPool(real(3, 4), [2, 3], { strides: [1, 1], padding: "SAME", countIncludePad: false }),
];
