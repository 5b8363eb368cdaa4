import type { Request } from "./protocol.ts";

export const PRESETS: Record<string, Request> = {
  "Wave packet": {
    source: `const f = (x) => {
  const envelope = np.exp(x.mul(x).div(-4));
  return np.sin(x).mul(envelope);
};`,
    argument: "0.5",
    stack: ["grad", "grad", "vmap"],
  },
  "Sum of softplus": {
    source: "(x) => nn.softplus(x.mul(x.sum())).sum()",
    argument: "np.array([0.5, -1, 2])",
    stack: ["hessian"],
  },
  "Neural network": {
    source: `const net = nn.mlp([2, 32, 32, 1], { activation: np.tanh });
const weights = net.init(random.key(0));
const f = (x) => net.apply(weights, x).get(0);`,
    argument: "np.array([0.3, 0.7])",
    stack: ["laplacian", "vmap"],
  },
  "Newton's method": {
    source: `// The square root of 1 + x², in a loop.
const f = (x) => {
  const step = (i, y) => y.add(x.mul(x).add(1).div(y)).div(2);
  return lax.foriLoop(0, 8, step, np.onesLike(x));
};`,
    argument: "1",
    stack: ["grad"],
  },
};
