// What every engine must do. `run` applies a function on one, and brings the results home.

import { cpu, deviceGet, grad, hessian, jit, lax, np, vmap } from "cotangent";
import { describe, expect, test } from "vitest";
import { expectClose, flip, noise, ofRank, separated, shuffled } from "./support.ts";

const { linalg } = np;
const reference = cpu({ engine: "interpreter" });
const [NAN, INF] = [Number.NaN, Number.POSITIVE_INFINITY];

const gram = (q) => flip(q).matmul(q);
const eyeLike = (a) => np.broadcastTo(np.eye(a.shape.at(-1)), a.shape);

/** The matrix in the corner of an identity, which takes it from the unrolled code to the loops. */
const padded = (corner, size) =>
  Array.from({ length: size }, (_, i) =>
    Array.from({ length: size }, (_, j) => corner[i]?.[j] ?? Number(i === j)),
  );

export function linalgSuite(backend, dtype) {
  const tolerance = dtype === "float32" ? 2e-5 : 1e-13;
  const typed = (args) => args.map((arg) => np.array(arg).astype(dtype));
  const run = (f, ...args) => deviceGet(jit(f, { backend })(...typed(args)));
  const agrees = async (f, ...args) =>
    expectClose(await run(f, ...args), jit(f, { backend: reference })(...typed(args)), tolerance);

  describe("against the interpreter", () => {
    test.each([[[1, 1]], [[5, 4, 4]], [[2, 1, 7, 7]]])("systems of %j", async (shape) => {
      const size = shape.at(-1);
      const f = (a, positive, b) => [
        linalg.cholesky(positive),
        linalg.solve(a, b),
        linalg.solveTriangular(positive, b, { lower: true, unitDiagonal: true }),
        linalg.solveTriangular(positive, b.get("...", 0).get(0), { trans: true }),
        linalg.solveTriangular(positive, b),
        linalg.det(a),
        linalg.slogdet(a),
        grad((sides) => linalg.solve(a, sides).mul(b).sum())(b),
      ];
      await agrees(f, np.roll(shuffled(shape), 1, -2), separated(shape), noise([5, size, 2]));
    });

    test("systems large enough to be halved", async () => {
      const size = backend.name === "webgpu" ? 139 : 229;
      const f = (a, b) => {
        const positive = a.add(flip(a)).mul(0.5);
        const mixed = np.roll(a, 7, -2);
        return [
          linalg.cholesky(positive),
          linalg.solve(mixed, b),
          linalg.solve(mixed, b.get(0, "...", 0)),
          linalg.solveTriangular(a, b, { trans: true }),
          linalg.solveTriangular(a, b, { unitDiagonal: true }),
          linalg.slogdet(mixed)[0],
          grad((sides) => linalg.solve(mixed, sides).mul(b).sum())(b),
        ];
      };
      await agrees(f, noise([2, size, size]).div(size).add(np.eye(size)), noise([2, size, 5]));
    });

    test.each([[[301, 233]], [[233, 301]]])("lu of %j, by halves", async (shape) => {
      const a = noise(shape);
      const [p, l, u] = await run(linalg.lu, a);
      expectClose(p.matmul(l.astype("float64")).matmul(u), a, 10 * tolerance);
      expect(np.abs(l).max().item()).toBe(1);
    });

    test("a large cholesky reads one triangle, and is NaN throughout if any part fails", async () => {
      const dirty = np.where(np.tri(230).gt(0), np.eye(230).mul(4), NAN);
      const stack = np.stack([dirty, dirty.at(3, 3).set(-1), dirty.at(229, 229).set(0)]);
      const factors = await run((a) => linalg.cholesky(a, { symmetrizeInput: false }), stack);
      const failed = np.where(np.tri(230).gt(0), NAN, 0);
      expectClose(factors, np.stack([np.eye(230).mul(2), failed, failed]), 0);
    });

    test.each([16, 23, 41])("factors of %i rows, whose loops run in vectors", (size) =>
      agrees(
        (a) => [
          linalg.cholesky(a),
          linalg.inv(a),
          linalg.qr(a),
          linalg.eigvalsh(a),
          linalg.svdvals(a),
        ],
        separated([2, size, size]),
      ),
    );

    test.each([[[2, 4, 3]], [[5, 9]]])("lu and qr of %j", (shape) =>
      agrees((a) => [linalg.lu(a), linalg.qr(a, { mode: "complete" })], noise(shape)),
    );

    test("singular vectors", () =>
      agrees((a) => [linalg.svd(a), linalg.svdvals(a)], separated([2, 5, 9])));

    test.each([[[1, 1]], [[3, 6, 6]]])("eigenvectors of %j", (shape) =>
      agrees(
        (a) => [linalg.eigh(a), linalg.eigvalsh(a, { uplo: "U", symmetrizeInput: false })],
        separated(shape),
      ),
    );

    test("least squares at low rank, in weak floats", async () => {
      const [a, b] = [ofRank(2, 6, 4), noise([6])].map((each) => np.array(each.toArray()));
      const f = (a, b) => [linalg.pinv(a), linalg.lstsq(a, b)];
      const found = await deviceGet(jit(f, { backend })(a, b));
      expect(found[1][2].item()).toBe(2);
      expectClose(found, jit(f, { backend: reference })(a, b), tolerance);
    });

    test.each([2, 5])("slices of a sequence of %i×… matrices inside a loop", (size) => {
      const step = (x, a) => [linalg.solveTriangular(a, linalg.solve(a, x)), linalg.cholesky(a)];
      return agrees((x, all) => lax.scan(step, x, all), noise([size]), separated([3, size, size]));
    });
  });

  describe("on hard spectra", () => {
    const size = 12;
    const index = np.arange(size);
    const [basis] = linalg.qr(noise([size, size]));
    const withSpectrum = (values) => basis.mul(values).matmul(basis.T);
    const grades = np.power(0.1, index);
    const band = np.abs(index.sub(index.reshape([size, 1]))).eq(1);
    const hard = np.stack([
      np.zeros([size, size]),
      np.eye(size),
      np.ones([size, size]),
      np.divide(1, index.add(index.reshape([size, 1])).add(1)),
      np.add(band, np.eye(size).mul(np.abs(index.sub(5.5)))),
      np.multiply(band, 1.5),
      withSpectrum(np.floor(index.div(4)).sub(1)),
      withSpectrum(grades),
      withSpectrum(index).mul(np.outer(grades, grades)),
      np.flip(withSpectrum(index).mul(np.outer(grades, grades))),
    ]);
    const extreme = dtype === "float32" ? 1e28 : 1e290;
    const f = jit((a) => [linalg.eigh(a), linalg.svd(a), linalg.qr(a)], { backend });

    test.each([1, extreme, 1 / extreme])(
      "factors are orthogonal and multiply back, at scale %d",
      async (scale) => {
        const [[w, v], [u, s, vh], [q, r]] = await deviceGet(f(hard.mul(scale).astype(dtype)));
        for (const factor of [v, u, vh, q]) expectClose(gram(factor), eyeLike(hard), tolerance);
        const [values, singular] = [w, s].map((each) => np.expandDims(each.div(scale), -2));
        expectClose(v.mul(values).matmul(flip(v)), hard, tolerance);
        expectClose(u.mul(singular).matmul(vh), hard, tolerance);
        expectClose(q.matmul(r.div(scale)), hard, tolerance);
        expectClose([w, np.flip(s, -1)], [np.sort(w, -1), np.sort(s, -1)], 0);
      },
    );

    test.each([NAN, INF])("an entry of %d spoils its own member of the batch only", async (bad) => {
      const [eigen, singular] = await deviceGet(f(hard.at(3, 5, 2).set(bad).astype(dtype)));
      for (const result of [...eigen, ...singular]) {
        const spoilt = np.isnan(result).reshape([hard.shape[0], -1]).mean(1);
        expectClose(spoilt, np.zeros(hard.shape[0]).at(3).set(1), 0);
      }
    });

    test("svd gets past zeros on the diagonal of a bidiagonal matrix", async () => {
      const members = np.arange(hard.shape[0]).reshape([-1, 1, 1]);
      const a = np
        .triu(band)
        .add(np.where(index.eq(members), 0, np.eye(size)))
        .astype(dtype);
      const [, [u, s, vh]] = await deviceGet(f(a));
      expectClose([u.mul(np.expandDims(s, -2)).matmul(vh), gram(u)], [a, eyeLike(a)], tolerance);
    });
  });

  describe.each([2, 5])("on singular input of size %i", (size) => {
    const singular = padded(
      [
        [1, 2],
        [2, 4],
      ],
      size,
    );

    test("cholesky is NaN, for that member of the batch alone", async () => {
      const factors = await run(linalg.cholesky, [
        singular,
        padded([[-1]], size),
        padded([[4]], size),
      ]);
      const failed = np.where(np.tril(np.ones([size, size])).gt(0), NAN, 0);
      expectClose(factors, np.stack([failed, failed, padded([[2]], size)]), 0);
    });

    test("solve is not finite, and the determinant is zero", async () => {
      const f = (a) => [
        linalg.solve(a, np.ones([size])),
        linalg.det(a),
        ...linalg.slogdet(a),
        linalg.lu(a)[2],
      ];
      const [x, det, sign, logarithm, u] = await run(f, singular);
      expect(x.toArray().slice(0, 2)).toEqual([-INF, INF]);
      expect([Math.abs(det.item()), sign.item(), logarithm.item()]).toEqual([0, 0, -INF]);
      expectClose(
        u,
        padded(
          [
            [2, 4],
            [0, 0],
          ],
          size,
        ),
        0,
      );
    });

    test("the gradient of det is the matrix of cofactors", async () => {
      const slopes = await run(vmap(grad(linalg.det)), [
        singular,
        np.zeros([size, size]).toArray(),
      ]);
      const cofactors = np.pad(
        np.array([
          [4, -2],
          [-2, 1],
        ]),
        [0, size - 2],
      );
      expectClose(slopes, np.stack([cofactors, np.zeros([size, size])]), tolerance);
    });

    test("the ignored triangle may hold NaN", async () => {
      const f = (a) => [
        linalg.solveTriangular(a, np.ones([size]), { lower: true, trans: true }),
        linalg.cholesky(a, { symmetrizeInput: false }),
        linalg.eigvalsh(a, { symmetrizeInput: false }),
      ];
      const both = (a) => [
        f(a),
        grad((m) => f(m).reduce((total, part) => total.add(part.sum()), np.array(0)))(a),
      ];
      const compiled = jit(both, { backend });
      const [dirty, clean] = await deviceGet(
        [NAN, 0].map((other) =>
          compiled(
            ...typed([
              padded(
                [
                  [1, other],
                  [1, 2],
                ],
                size,
              ),
            ]),
          ),
        ),
      );
      expectClose(dirty, clean, 0);
      expectClose(dirty[0][0].get(0), 0.5, tolerance);
      expect(dirty[1].get(0, 1).item()).toBeCloseTo(0, 20);
    });
  });

  test("the Hessian of det is right where two ranks are missing", async () => {
    const found = await run(hessian(linalg.det), np.diag(np.array([2, 0, 3, 0, 5])));
    const expected = np.zeros([5, 5, 5, 5]).at(1, 1, 3, 3).set(30).at(1, 3, 3, 1).set(-30);
    expectClose(found, expected.add(expected.transpose([2, 3, 0, 1])), tolerance);
  });

  test("float32 sums down a very tall matrix do not drift", async () => {
    // The columns are orthogonal, and equal terms round the same way time after time.
    const rows = 200_002;
    const signs = np.remainder(np.arange(rows), 2).mul(2).sub(1);
    const a = np.stack([np.full([rows], 0.3).at(0).set(1).at(1).set(1), signs.mul(0.1)], 1);
    const lengths = [Math.sqrt(2 + 0.09 * (rows - 2)), Math.sqrt(0.01 * rows)];
    const f = (tall) => [linalg.svdvals(tall), np.abs(linalg.qr(tall, { mode: "r" }))];
    const found = await deviceGet(jit(f, { backend })(a.astype("float32")));
    expectClose(found, [np.array(lengths), np.diag(np.array(lengths))], 2e-5);
  });

  test("the default cutoff of a very tall float32 matrix drops its noise alone", async () => {
    const x = np.linspace(0, 1, 200_000).astype("float32");
    const cubic = jit((points) => np.polyfit(points, np.polyval([4, 3, -2, 1], points), 3), {
      backend,
    });
    expectClose(await deviceGet(cubic(x)), [4, 3, -2, 1], 1e-4);

    const groups = np.stack([x.lt(0.3), x.ge(0.3), x.ge(0), x], 1).astype("float32");
    expect((await deviceGet(jit(linalg.matrixRank, { backend })(groups))).item()).toBe(3);
  });

  test("det survives a running product that would overflow", async () => {
    const large = dtype === "float32" ? 2 ** 10 : 2 ** 80;
    const diagonal = np.concatenate([np.full([15], large), np.full([15], 1 / large)]);
    const stack = np.stack([np.diag(diagonal), np.diag(np.full([30], large).at(7).set(0))]);
    expectClose(await run(linalg.det, stack), [1, 0], tolerance);
  });
}
