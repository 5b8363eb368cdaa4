import { narrow } from "../case.ts";
import { library } from "../expression.ts";
import { ints, positive, real, single, unit } from "../inputs.ts";

const { np, random, vmap } = library;
const key = random.key(7);
const DISTRIBUTIONS = "uniform normal exponential gumbel laplace logistic cauchy".split(" ");

export const samples = [
  ...[0, 42, -1, 2 ** 31 - 1].map((seed) => random.key(seed)),
  random.key(ints(5)),
  random.split(key),
  random.split(key, [2, 3]),
  random.foldIn(key, 3),
  random.foldIn(key, ints(100_000)),
  random.bits(key, [5]),
  ...DISTRIBUTIONS.flatMap((name) => [random[name](key), random[name](key, [2, 3])]),
  random.uniform(key, [2, 3], { minval: single(3), maxval: 4 }),
  vmap((each) => random.normal(each, [2]))(random.split(key, 3)),
  random.truncatedNormal(key, -1, 2, [7]),
  random.truncatedNormal(key, single(3), 2.5),
  random.bernoulli(key, 0.3, [12]),
  random.bernoulli(key, np.abs(single(9)).div(2)),
  random.randint(key, [7], -3, 10),
  random.randint(key, [2, 2], ints([0, 5]), 1_000_000_000),
  random.randint(key, [3], 0, 9, { dtype: "uint32" }),
  random.categorical(key, single(4, 5)),
  random.categorical(key, single(4, 2), 0, { shape: [3, 2] }),
  random.categorical(key, single(5), -1, { shape: [3], replace: false }),
  random.permutation(key, 9),
  random.permutation(key, single(2, 4), 1),
  random.permutation(key, single(3, 3), 1, { independent: true }),
  random.choice(key, 10, [4]),
  random.choice(key, single(2, 5), [3], { replace: false, axis: 1 }),
  ...[true, false].map((replace) => random.choice(key, 5, [3], { p: np.abs(single(5)), replace })),
].map(narrow);

export const wideSamples = [
  random.key(2 ** 40 + 3),
  ...DISTRIBUTIONS.map((name) => random[name](key, [3], { dtype: "float64" })),
  random.uniform(key, [3], { minval: real(3), maxval: positive().add(2), dtype: "float64" }),
  random.truncatedNormal(key, unit(3).neg(), positive(), [3], { dtype: "float64" }),
  random.permutation(key, real(5)),
];
