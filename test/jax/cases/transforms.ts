import { forwardOnly, reverseOnly } from "../case.ts";
import { library } from "../expression.ts";
import { bool, int, ints, positive, real, unit } from "../inputs.ts";

const { np, lax, grad, valueAndGrad, jacfwd, jacrev, jacobian, hessian, vmap, jit } = library;
const { jet, jvp, vjp, linearize, linearTranspose, customJvp, customVjp, checkpoint, tree } =
  library;

const scalar = (x, y) => np.sin(x.mul(y)).mul(x).sum();
const field = (x, y) => np.tanh(np.outer(x, y));
const step = (carry, x) => [np.sin(carry).add(x.mul(carry)), carry.sum()];

export const control = [
  lax.scan(step, real(2), real(4, 2)),
  lax.scan(step, real(), real(3), { reverse: true }),
  lax.scan(step, real(2), real(0, 2)),
  lax.scan((pair, _) => [[pair[1], pair[0].mul(pair[1])], pair], [real(), real()], null, {
    length: 3,
  }),
  lax.map((pair) => pair[0].mul(pair[1]).sum(), [real(3, 2), real(3)]),
  ...[0, 1].map((at) =>
    lax.cond(
      ints(at).gt(0),
      (x) => np.exp(x),
      (x) => x.mul(x),
      real(2),
    ),
  ),
  ...[-1, 1, 7].map((at) =>
    lax.switch(ints(at), [(x) => np.sin(x), (x) => x.neg(), (x) => x.pow(3)], real(2)),
  ),
  lax.foriLoop(1, 4, (at, x) => np.cos(x).mul(at), real(2)),
  forwardOnly(jit((end, x) => lax.foriLoop(0, end, (_, y) => np.sin(y), x))(ints(3), real(2))),
  forwardOnly(
    lax.whileLoop(
      (x) => x.sum().lt(20),
      (x) => x.mul(x.add(1)),
      positive(2),
    ),
  ),
  vmap((which, x) =>
    lax.cond(
      which,
      (y) => np.sin(y),
      (y) => y.mul(y),
      x,
    ),
  )(bool(4), real(4)),
  forwardOnly(
    vmap((x) =>
      lax.whileLoop(
        (y) => y.lt(5),
        (y) => y.mul(y.add(1)),
        x,
      ),
    )(positive(3)),
  ),
];

const halfSlope = customJvp(
  (x) => np.sin(x),
  (primals, tangents) => [np.sin(primals[0]), tangents[0].mul(primals[0]).mul(0.5)],
);
const clipped = customVjp(
  (x) => x.mul(x),
  (x) => [x.mul(x), x],
  (x, cotangent) => [np.clip(cotangent.mul(x), -0.5, 0.5)],
);

export const transforms = [
  grad(scalar)(real(3), real()),
  grad(scalar, { argnums: [1, 0] })(real(2, 1), real(2)),
  grad(grad(grad((x) => np.tanh(x))))(real()),
  valueAndGrad((x) => [np.prod(x), x.neg()], { hasAux: true })(real(3)),
  ...[jacfwd, jacrev, jacobian].flatMap((transform) => [
    transform(field)(real(2), real(3)),
    transform(field, { argnums: [0, 1] })(real(), real(2)),
    transform((pair) => ({ b: np.cumprod(pair[0]), a: pair[1].mul(pair[0]) }))([real(2), real()]),
  ]),
  hessian(scalar)(real(3), real(3)),
  hessian(field, { argnums: 1 })(real(1), real(2)),
  jvp(field, [real(2), real(2)], [real(2), real(2)]),
  vjp(field, [real(2), real(3)])[1](real(2, 3)),
  linearize(field, [real(2), real(2)])[1](real(2), real(2)),
  linearTranspose((x) => np.cumsum(np.flip(x)), [real(4)])(real(4)),
  vmap(field)(real(2, 2), real(2, 3)),
  vmap(field, { inAxes: [-1, null], outAxes: 1 })(real(2, 3), real(2)),
  vmap(vmap(grad(scalar)), { inAxes: [1, null] })(real(2, 3), real(2)),
  jit((x, power) => x.pow(power), { staticArgnums: [1] })(real(2), 3),
  checkpoint(scalar)(real(3), unit()),
  jet((x) => np.exp(np.sin(x)), [real(2)], [[real(2), real(2), real(2)]]),
  jet(
    (x, y) => np.tanh(x.matmul(y)).div(np.log(y).sum()),
    [real(2, 2), unit(2)],
    [
      [real(2, 2), real(2, 2)],
      [real(2), real(2)],
    ],
  ),
  halfSlope(real(3)),
  grad(grad(halfSlope))(real()),
  reverseOnly(clipped(real(4))),
];

const nested = [{ b: real(2), a: [real(), null] }, real(1, 2)];

export const trees = [
  tree.leaves(nested),
  tree.map((x, y) => np.sin(x).mul(y), nested, nested),
  tree.unflatten(tree.flatten(nested)[1], [real(3), real(), int(2)]),
  tree.ravel(nested)[0],
  tree.ravel(nested)[1](real(5)),
];
