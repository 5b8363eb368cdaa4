import { nn, np, type Tensor } from "cotangent";

export const VISCOSITY: number = 0.01 / Math.PI;

/**
 * The Cole–Hopf solution at [x, t]: a weighted mean of the initial value −sin πy over y = x − z√(4νt).
 * The weights span e^±50, so they go through `softmax`. They are smooth and die away, which makes an
 * even sum over z exact to rounding.
 */
export function exact([x, t]: Tensor): Tensor {
  const z = np.linspace(-12, 12, 121);
  const angles = x.sub(z.mul(np.sqrt(t.mul(4 * VISCOSITY)))).mul(np.pi);
  const weights = nn.softmax(
    np
      .cos(angles)
      .div(-2 * np.pi * VISCOSITY)
      .sub(z.pow(2)),
  );
  return weights.matmul(np.sin(angles)).neg();
}
