// The program whose bundle is weighed.
import { grad, jit, np, type Tensor, vmap } from "cotangent";

const slopes = jit(vmap(grad((x: Tensor) => np.tanh(x).mul(x).sum())));
console.log(slopes(np.ones([4, 3])).toArray());
