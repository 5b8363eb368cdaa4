// A user's program. It is type-checked against the installed package, and then run.
import {
  type Backend,
  cpu,
  type Description,
  type Equation,
  type Executable,
  grad,
  hessian,
  jacfwd,
  jacrev,
  jit,
  lax,
  nn,
  np,
  optim,
  type Program,
  type StoredValue,
  type Tensor,
  tree,
  valueAndGrad,
  vjp,
  vmap,
} from "cotangent";

interface Line {
  slope: Tensor;
  offset: Tensor;
  label: string;
}

function pipe<A, B, C, D>(a: A, ab: (a: A) => B, bc: (b: B) => C, cd: (c: C) => D): D {
  return cd(bc(ab(a)));
}

const cubes = (x: Tensor) => x.pow(3).sum();
const loss = (line: Line, x: Tensor): [Tensor, { fitted: Tensor }] => {
  const fitted = line.slope.mul(x).add(line.offset);
  return [fitted.sum(), { fitted }];
};

const start = { slope: 4, offset: new Float64Array(1), label: "first" };
const [[value, { fitted }], [byLine, byX]] = jit(
  valueAndGrad(loss, { hasAux: true, argnums: [0, 1] }),
)(start, 3);
const typed: [Tensor, Tensor, Line, Tensor] = [
  value,
  fitted,
  tree.map((leaf) => leaf.neg(), byLine),
  byX,
];
const block: Tensor = hessian((line: Line) => line.slope.pow(2))(start).slope.offset;
const [last]: [{ sum: Tensor }, Tensor] = lax.scan(
  ({ sum }, x) => [{ sum: sum.add(x) }, x],
  { sum: 0 },
  np.ones([2]),
);

/** A backend from outside the package can name the types in its methods. */
export class Counting implements Backend {
  readonly name = "counting";
  readonly seen: Equation[] = [];

  compile(program: Program): Executable {
    this.seen.push(...program.equations);
    const inner = cpu().compile(program);
    return {
      run: (inputs: readonly StoredValue[]): readonly StoredValue[] => inner.run(inputs),
      describe: (): Description => inner.describe(),
    };
  }
}

// A library's declarations must be able to name what these are inferred to be.
export const curvature = jit(hessian(cubes));
export const slopes = vmap(grad(cubes));
export const both = valueAndGrad(loss, { hasAux: true });
export const sensitivity = jacfwd((line: Line) => line.slope);
export const pulled = vjp(cubes, [2]);
export const corner = np.ones([2]).at(0);
export const flattened = tree.flatten(start);
export const layers = [nn.mlp([1, 1]), nn.lstm(1, 1), nn.batchNorm(1)] as const;
export const adam = optim.adam(0.1);
export const memory = adam.init(start);

export function refused(): unknown[] {
  // @ts-expect-error A string is no tensor.
  grad(cubes)("1");
  // @ts-expect-error The gradient has only its argument's keys.
  return [byLine.intercept, typed, block, last];
}

console.log(
  JSON.stringify({
    hessian: jacfwd(jacrev(cubes))(np.array([1, 2])).toArray(),
    shape: jit(vmap(hessian(cubes)))(np.ones([1000, 2])).shape,
    slope: [byLine.slope.item(), byX.item()],
    piped: pipe(cubes, jacrev, jacfwd, jit)(2).item(),
  }),
);
