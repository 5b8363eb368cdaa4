/**
 * WGSL lets a compiler assume that no float is NaN or infinite, and leaves several built-ins loose
 * at the edges. These functions restore IEEE 754 there. Each comes before those that it calls.
 */
const FUNCTIONS: Record<string, string> = {
  equal: "(a: f32, b: f32) -> bool { return (a == b) & ordered(a, b); }",
  less: "(a: f32, b: f32) -> bool { return (a < b) & ordered(a, b); }",
  lessEqual: "(a: f32, b: f32) -> bool { return (a <= b) & ordered(a, b); }",
  // Equal operands can differ only in the sign of zero, which merging their bits settles.
  minimum: `(a: f32, b: f32) -> f32 {
  let least = select(bitcast<u32>(min(a, b)), bitcast<u32>(a) | bitcast<u32>(b), a == b);
  return bitcast<f32>(select(0x7fc00000u, least, ordered(a, b)));
}`,
  maximum: `(a: f32, b: f32) -> f32 {
  let most = select(bitcast<u32>(max(a, b)), bitcast<u32>(a) & bitcast<u32>(b), a == b);
  return bitcast<f32>(select(0x7fc00000u, most, ordered(a, b)));
}`,
  // Division is specified only for divisors up to 2¹²⁶, past which a reciprocal underflows.
  divide: `(a: f32, b: f32) -> f32 {
  let scale = select(1.0f, 0.25f, abs(b) > 0x1p126f);
  return (a * scale) / (b * scale);
}`,
  // The built-in may be x · inverseSqrt(x), which is NaN at zero and at infinity.
  squareRoot: `(x: f32) -> f32 {
  let isOwnRoot = (x == 0.0f) | (bitcast<u32>(x) == 0x7f800000u) | isNan(x);
  return select(select(sqrt(x), fromBits(0x7fc00000u), x < 0.0f), x, isOwnRoot);
}`,
  copySign: `(size: f32, signed: f32) -> f32 {
  return bitcast<f32>((bitcast<u32>(size) & 0x7fffffffu) | (bitcast<u32>(signed) & 0x80000000u));
}`,
  // The built-in conversions stop at the last integer that is also a float, short of the end.
  toInt32: `(x: f32) -> i32 {
  return select(select(i32(x), 2147483647i, x >= 0x1p31f), 0i, isNan(x));
}`,
  toUint32: `(x: f32) -> u32 {
  return select(select(u32(max(x, 0.0f)), 4294967295u, x >= 0x1p32f), 0u, isNan(x));
}`,
  ordered: "(a: f32, b: f32) -> bool { return !(isNan(a) | isNan(b)); }",
  isNan: "(x: f32) -> bool { return (bitcast<u32>(x) & 0x7fffffffu) > 0x7f800000u; }",
  // The zero comes from a buffer, so that no compiler sees an infinity that it could fold away.
  fromBits: "(bits: u32) -> f32 { return bitcast<f32>(bits | gate.zero); }",
};

/** The declarations of the functions that `code` calls, directly or not. */
export function libraryFor(code: string): string[] {
  const declarations: string[] = [];
  for (const [name, definition] of Object.entries(FUNCTIONS)) {
    const isCalled = [code, ...declarations].some((text) => text.includes(`${name}(`));
    if (isCalled) declarations.push(`fn ${name}${definition}`);
  }
  return declarations;
}
