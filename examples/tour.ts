// `npm start`: a line fit, an ODE and a network's Hessians, each checked against a known answer.
import { grad, jacfwd, jacrev, jit, nn, np, random, type Tensor, tree, vmap } from "cotangent";

function report(line: string, isRight: boolean): void {
  console.log(`   ${line}${isRight ? "" : "  (WRONG)"}`);
  if (!isRight) process.exitCode = 1;
}

function timed<Result>(work: () => Result): [Result, string] {
  const start = performance.now();
  return [work(), `${(performance.now() - start).toFixed(0)} ms`];
}

/** Points 5 to 20 of Table 1 in Hogg, Bovy and Lang (2010), "Data analysis recipes". */
function fitLine(): void {
  console.log("1. A weighted line fit by Newton's method");
  const x = np.array([
    203, 58, 210, 202, 198, 158, 165, 201, 157, 131, 166, 160, 186, 125, 218, 146,
  ]);
  const y = np.array([
    495, 173, 479, 504, 510, 416, 393, 442, 317, 311, 400, 337, 423, 334, 533, 344,
  ]);
  const sigma = np.array([21, 15, 27, 14, 30, 16, 14, 25, 52, 16, 34, 31, 42, 26, 16, 22]);
  const chiSquared = (line: Tensor) =>
    x.mul(line.get(0)).add(line.get(1)).sub(y).div(sigma).pow(2).sum();
  const curvature = jacfwd(jacrev(chiSquared));

  let line = np.zeros([2]);
  for (let step = 0; step < 3; step++)
    line = line.sub(np.linalg.solve(curvature(line), grad(chiSquared)(line)));
  const errors = np.sqrt(np.diag(np.linalg.inv(curvature(line).div(2))));
  const show = (index: number, digits: number) =>
    [line, errors].map((each) => Number(each.get(index).item()).toFixed(digits)).join(" ± ");
  report(
    `slope ${show(0, 2)}, intercept ${show(1, 0)}`,
    show(0, 2) === "2.24 ± 0.11" && show(1, 0) === "34 ± 18",
  );
}

function solveOde(): void {
  console.log("2. g′ = −2g with g(0) = 10, solved by a 1→10→1 network");
  const key = random.key(0);
  const normal = (index: number, shape: number[]) =>
    random.normal(random.foldIn(key, index), shape, { dtype: "float64" });
  let net = {
    inner: normal(0, [10]),
    shift: normal(1, [10]),
    outer: normal(2, [10]),
    bias: normal(3, []),
  };
  type Net = typeof net;

  const g = (net: Net, x: Tensor) =>
    x.mul(nn.sigmoid(net.inner.mul(x).add(net.shift)).matmul(net.outer).add(net.bias)).add(10);
  const points = np.linspace(0, 1, 10);
  const loss = (net: Net) =>
    vmap((x: Tensor) => grad(g, { argnums: 1 })(net, x).add(g(net, x).mul(2)))(points)
      .pow(2)
      .sum();
  const descend = jit((net: Net) =>
    tree.map((weight, slope) => weight.sub(slope.mul(0.001)), net, grad(loss)(net)),
  );

  const [, time] = timed(() => {
    for (let step = 0; step < 10_000; step++) net = descend(net);
  });
  const solution = vmap((x: Tensor) => g(net, x))(points);
  const error = Number(
    np
      .abs(solution.sub(np.exp(points.mul(-2)).mul(10)))
      .max()
      .item(),
  );
  report(
    `10,000 steps in ${time}, compiling included; largest error ${error.toFixed(4)}`,
    error < 0.03,
  );
}

function takeHessians(): void {
  console.log("3. The Hessians of a 2→64⁶→3 network at 10,000 points");
  const model = nn.mlp([2, 64, 64, 64, 64, 64, 64, 3], { activation: np.tanh });
  const weights = model.init(random.key(1));
  const points = random.normal(random.key(2), [10_000, 2]);
  const hessians = jit(vmap(jacfwd(jacrev((x: Tensor) => model.apply(weights, x)))));
  const [, first] = timed(() => hessians(points));
  const [result, again] = timed(() => hessians(points));
  console.log(
    `   shape [${result.shape.join(", ")}]: ${first} for the first call, ${again} for the next`,
  );

  // Central second differences, in float64 so that the step can be small.
  const exact = tree.map((weight) => weight.astype("float64"), weights);
  const steps = np.eye(2).mul(1e-4);
  const differences = jit(
    vmap((x: Tensor) => {
      const at = (i: Tensor, j: Tensor) => model.apply(exact, x.add(i).add(j));
      const mixed = (i: Tensor, j: Tensor) =>
        at(i, j).sub(at(i, j.neg())).sub(at(i.neg(), j)).add(at(i.neg(), j.neg())).div(4e-8);
      return vmap((i: Tensor) => vmap((j: Tensor) => mixed(i, j), { outAxes: 1 })(steps), {
        outAxes: 1,
      })(steps);
    }),
  )(points.astype("float64"));
  const error = Number(np.abs(result.sub(differences)).max().div(np.abs(differences).max()).item());
  report(
    `largest difference from finite differences: ${error.toExponential(1)} of the largest entry`,
    error < 1e-4,
  );
}

fitLine();
solveOde();
takeHessians();
