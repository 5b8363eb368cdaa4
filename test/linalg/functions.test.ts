import { np, tree } from "cotangent";
import { describe, expect, test } from "vitest";
import { failure } from "../support/errors.ts";
import { expectClose, flip, noise, ofRank, separated, shuffled } from "./support.ts";

const { linalg } = np;
const shapesOf = (results) => tree.leaves(results).map((leaf) => leaf.shape);

describe("defining identities", () => {
  test.each([[[2, 3, 3]], [[6, 3]], [[3, 6]]])("of the factors of %j", (shape) => {
    const a = noise(shape);
    const [p, l, u] = linalg.lu(a);
    expectClose([p.matmul(l).matmul(u), np.tril(l), np.triu(u)], [a, l, u]);
    expect(np.abs(l).max().item()).toBe(1);
    for (const mode of ["reduced", "complete"] as const) {
      const [q, r] = linalg.qr(a, { mode });
      expectClose([q.matmul(r), np.triu(r)], [a, r]);
    }
    expectClose(linalg.qr(a, { mode: "r" }), linalg.qr(a)[1]);
    const [left, s, vh] = linalg.svd(a, { fullMatrices: false });
    expectClose(left.mul(np.expandDims(s, -2)).matmul(vh), a);
    expectClose(linalg.svd(a, { computeUv: false }), s);
    for (const full of [linalg.svd(a)[0], linalg.svd(a)[2]]) {
      expectClose(flip(full).matmul(full), np.broadcastTo(np.eye(full.shape.at(-1)), full.shape));
    }
  });

  test("of the solvers", () => {
    const [a, b] = [shuffled([2, 1, 5, 5]), noise([3, 5, 2])];
    const sides = np.broadcastTo(b, [2, 3, 5, 2]);
    const positive = a.matmul(flip(a));
    expectClose(a.matmul(linalg.solve(a, b)), sides);
    expectClose(a.matmul(linalg.inv(a).matmul(b)), sides);
    expectClose(positive.matmul(linalg.choSolve([linalg.cholesky(positive), true], b)), sides);
    expectClose(positive.matmul(linalg.choSolve(linalg.choFactor(positive), b)), sides);
    expectClose(linalg.lstsq(a, b)[0], linalg.solve(a, b));
    expectClose(linalg.solve(a.get(0), b), linalg.solve(a, b).get(0));
  });

  test("of the pseudo-inverse", () => {
    const a = ofRank(2, 5, 4);
    const p = linalg.pinv(a);
    const [left, right] = [a.matmul(p), p.matmul(a)];
    expectClose([left.matmul(a), right.matmul(p), left.T, right.T], [a, p, left, right]);
    expect(linalg.matrixRank(a).item()).toBe(2);
  });
});

describe("known values", () => {
  const a = [
    [1, -2],
    [3, 4],
  ];

  test("signs are LAPACK's for qr, and fixed for eigh and svd", () => {
    expectClose(
      linalg.qr([
        [3, 5],
        [4, 0],
      ])[1],
      [
        [-5, -3],
        [0, -4],
      ],
    );
    expectClose(
      linalg.qr([
        [2, 1],
        [0, 3],
      ])[0],
      [
        [1, 0],
        [0, 1],
      ],
    );
    expectClose(
      linalg
        .eigh([
          [2, 1],
          [1, 2],
        ])[1]
        .mul(Math.SQRT2),
      [
        [1, 1],
        [-1, 1],
      ],
    );
    expectClose(
      linalg.svd([
        [-3, 0],
        [0, 2],
      ])[2],
      [
        [-1, 0],
        [0, 1],
      ],
    );
  });

  test("determinants", () => {
    expect(
      [1, 2, 3, 4, 5, 6].map((size) => linalg.det(np.flip(np.eye(size), 0).mul(2)).item()),
    ).toEqual([2, -4, -8, 16, 32, -64]);
    expectClose(
      np.stack(
        linalg.slogdet([
          [0, 2],
          [3, 0],
        ]),
      ),
      [-1, Math.log(6)],
    );
    const nearlySingular = [
      [1, 0, 0, 0],
      [0, 1 + 2 ** -30, 1, 1],
      [0, 1, 1 + 2 ** -30, 1],
      [0, 1, 1, 1 + 2 ** -30],
    ];
    expectClose(linalg.det(nearlySingular).mul(2 ** 60), 3, 1e-8);
  });

  test("lstsq gives residuals, rank and singular values", () => {
    const [x, residuals, rank, values] = linalg.lstsq(
      [
        [1, 2],
        [2, 4],
      ],
      [1, 1],
    );
    expectClose(np.concatenate([x, residuals, values]), [0.12, 0.24, 0.2, 5, 0]);
    expect([rank.dtype, rank.item()]).toEqual(["int32", 1]);
    expectClose(
      linalg.lstsq(
        [
          [1, 0],
          [0, 0.01],
        ],
        [1, 1],
        { rcond: 0.1 },
      )[0],
      [1, 0],
    );
  });

  test("lstsq leaves a small residual when the matrix is ill conditioned", () => {
    const design = np.power(np.linspace(0, 1, 30).reshape([30, 1]), np.arange(12));
    const b = design.sum(1);
    expectClose(design.matmul(linalg.lstsq(design, b)[0]), b, 1e-14);
  });

  test.each([
    [0, 2],
    [1, 7],
    [2, 5],
    [3, Math.cbrt(91)],
    [-1, 12 / 7],
    [Infinity, 4],
    [-Infinity, 3],
  ])("the vector norm %d", (ord, expected) =>
    expectClose(linalg.norm([3, -4], null, { ord }), expected),
  );

  test.each([
    ["fro", Math.sqrt(30)],
    ["nuc", Math.sqrt(50)],
    [1, 6],
    [-1, 4],
    [Infinity, 7],
    [-Infinity, 3],
    [2, Math.sqrt(15 + Math.sqrt(125))],
    [-2, Math.sqrt(15 - Math.sqrt(125))],
  ] as const)("the matrix norm %s", (ord, expected) => {
    expectClose(linalg.norm(a, null, { ord }), expected);
    const stored = np.array([a]).transpose([2, 0, 1]);
    expectClose(linalg.norm(stored, [2, 0], { ord, keepdims: true }), [[[expected]]]);
  });

  test("cond and matrixPower", () => {
    expectClose(linalg.cond(a, { p: 1 }), 4.2);
    expect(
      linalg
        .cond([
          [0, 0],
          [0, 0],
        ])
        .item(),
    ).toBe(Infinity);
    const fibonacci = linalg.matrixPower(
      np.array(
        [
          [1, 1],
          [1, 0],
        ],
        { dtype: "int32" },
      ),
      11,
    );
    expect([fibonacci.dtype, fibonacci.toArray()]).toEqual([
      "int32",
      [
        [144, 89],
        [89, 55],
      ],
    ]);
    expectClose(linalg.matrixPower(a, 0), np.eye(2));
  });

  test("integers become floats, and float32 stays", () => {
    expect(linalg.inv(np.array(a, { dtype: "int32" })).dtype).toBe("float64");
    expect(linalg.solve(a, Float32Array.of(1, 2)).dtype).toBe("float32");
    expect(linalg.det(separated([5, 5]).astype("float32")).dtype).toBe("float32");
  });
});

describe("empty input", () => {
  test("square matrices with no entries", () => {
    const a = np.zeros([2, 0, 0]);
    expectClose(np.stack([linalg.det(a), ...linalg.slogdet(a)]), [
      [1, 1],
      [1, 1],
      [0, 0],
    ]);
    expect(
      shapesOf([
        linalg.inv(a),
        linalg.cholesky(a),
        linalg.eigh(a),
        linalg.eigvalsh(a),
        linalg.solve(a, []),
      ]),
    ).toEqual([
      [2, 0, 0],
      [2, 0, 0],
      [2, 0],
      [2, 0, 0],
      [2, 0],
      [2, 0],
    ]);
  });

  test("matrices with no columns", () => {
    const a = np.zeros([3, 0]);
    expectClose(
      [linalg.lu(a)[0], linalg.qr(a, { mode: "complete" })[0], linalg.svd(a)[0]],
      [np.eye(3), np.eye(3), np.eye(3)],
    );
    expect(shapesOf([linalg.qr(a), linalg.pinv(a), linalg.solve(np.eye(3), a)])).toEqual([
      [3, 0],
      [0, 0],
      [0, 3],
      [3, 0],
    ]);
    expect(linalg.lstsq(a, [1, 1, 1]).map((each) => each.toArray())).toEqual([[], [3], 0, []]);
    expect([undefined, 1, 2, Infinity].map((ord) => linalg.norm(a, null, { ord }).item())).toEqual([
      0, 0, 0, 0,
    ]);
  });

  test("an empty batch", () => {
    const a = np.zeros([0, 5, 5]);
    expect(
      shapesOf([linalg.det(a), linalg.inv(a), linalg.svd(a), linalg.solve(np.eye(5), a)]),
    ).toEqual([[0], [0, 5, 5], [0, 5, 5], [0, 5], [0, 5, 5], [0, 5, 5]]);
  });
});

describe("bad input", () => {
  const [square, wide] = [np.eye(2), np.ones([2, 3])];
  // Untyped, as a JavaScript caller would have it.
  const loose = Object.fromEntries<CallableFunction>(Object.entries(linalg));

  test.each([
    ["inv", [wide], "shape-mismatch", /square matrix.*float64\[2, 3\]/],
    ["det", [3], "shape-mismatch", /square matrix/],
    ["qr", [[1, 2]], "shape-mismatch", /at least two axes/],
    ["solve", [square, [1, 2, 3]], "shape-mismatch", /shape \[2\] or \[..., 2, k\]/],
    ["solve", [square, 1], "shape-mismatch", /not a system/],
    ["solve", [np.ones([3, 2, 2]), np.ones([3, 2])], "shape-mismatch", /batch of vectors/],
    [
      "lstsq",
      [np.ones([3, 2, 2]), np.ones([4, 2, 1])],
      "shape-mismatch",
      /broadcasts against \[3\]/,
    ],
    ["choSolve", [square, [1, 1]], "invalid-argument", /\[factor, lower\]/],
    ["cholesky", [square, { lower: true }], "invalid-argument", /no option "lower"/],
    ["svd", [square, false], "invalid-argument", /expected the options/],
    ["svd", [square, { computeUv: 0 }], "invalid-argument", /true or false/],
    ["qr", [square, { mode: "raw" }], "invalid-argument", /"reduced", "complete", "r"/],
    ["solveTriangular", [square, [1, 1], { trans: "t" }], "invalid-argument", /trans must be/],
    ["pinv", [square, { rtol: -1 }], "invalid-argument", /not be negative/],
    ["matrixPower", [square, 0.5], "invalid-argument", /whole number/],
    ["norm", [square, null, { ord: 3 }], "invalid-argument", /matrix's ord/],
    ["norm", [[1, 2], null, { ord: "fro" }], "invalid-argument", /vector's ord/],
    ["norm", [square, "fro"], "invalid-axis", /ord: "fro"/],
    ["norm", [[1, 2], 1], "invalid-axis", /ord: 1/],
    ["norm", [np.ones([2, 2, 2]), null, { ord: 1 }], "invalid-axis", /one axis or two/],
  ] as const)("%s, case %#", (name, args, code, message) => {
    const call = () => loose[name](...args);
    expect(call).toThrow(failure(code, message));
    expect(call).toThrow(`np.linalg.${name}`);
  });
});
