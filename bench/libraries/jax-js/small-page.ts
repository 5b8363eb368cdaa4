// The program whose bundle is weighed.
import { grad, jit, numpy as np, type Array as Tensor, vmap } from "@jax-js/jax";

const slopes = jit(vmap(grad((x: Tensor) => np.tanh(x.ref).mul(x).sum())));
console.log(slopes(np.ones([4, 3])).js());
