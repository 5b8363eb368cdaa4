import { np } from "cotangent";

export function densify({ rows, cols, values, shape }) {
  const flat = np.zeros([shape[0] * shape[1]], { dtype: values.dtype });
  return flat.at(rows.mul(shape[1]).add(cols)).add(values).reshape(shape);
}
