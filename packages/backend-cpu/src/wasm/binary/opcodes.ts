/** How an instruction's immediate is encoded. */
export type Format =
  "none" | "index" | "i32" | "f32" | "f64" | "bytes" | "offset" | "offsetAndLane" | "block";

export interface Encoding {
  readonly bytes: readonly number[];
  readonly format: Format;
}

/** Each row is a first opcode, and the instructions that count up from it. */
type Rows = readonly (readonly [first: number, format: Format, names: string])[];

const FLOAT_ARITHMETIC = "abs neg ceil floor trunc nearest sqrt add sub mul div min max copysign";
const INTEGER_COMPARISONS = "eq ne lt_s lt_u gt_s gt_u le_s le_u ge_s ge_u";
const FLOAT_COMPARISONS = "eq ne lt gt le ge";

const each = (type: string, names: string): string => names.replace(/\S+/g, `${type}.$&`);

const PLAIN: Rows = [
  [0x02, "block", "block loop if"],
  [0x0c, "index", "br br_if"],
  [0x10, "index", "call"],
  [0x1b, "none", "select"],
  [0x20, "index", "local.get local.set local.tee"],
  [0x28, "offset", "i32.load i64.load f32.load f64.load"],
  [0x36, "offset", "i32.store i64.store f32.store f64.store"],
  [0x41, "i32", "i32.const"],
  [0x43, "f32", "f32.const"],
  [0x44, "f64", "f64.const"],
  [0x45, "none", each("i32", `eqz ${INTEGER_COMPARISONS}`)],
  [0x5b, "none", `${each("f32", FLOAT_COMPARISONS)} ${each("f64", FLOAT_COMPARISONS)}`],
  [0x6a, "none", each("i32", "add sub mul div_s div_u rem_s rem_u and or xor shl shr_s shr_u")],
  [0x8b, "none", `${each("f32", FLOAT_ARITHMETIC)} ${each("f64", FLOAT_ARITHMETIC)}`],
  [0xb2, "none", "f32.convert_i32_s f32.convert_i32_u"],
  [0xb6, "none", "f32.demote_f64 f64.convert_i32_s f64.convert_i32_u"],
  [0xbb, "none", "f64.promote_f32 i32.reinterpret_f32 i64.reinterpret_f64 f32.reinterpret_i32"],
];

const SATURATING: Rows = [
  [0, "none", each("i32", "trunc_sat_f32_s trunc_sat_f32_u trunc_sat_f64_s trunc_sat_f64_u")],
];

const VECTOR: Rows = [
  [0, "offset", "v128.load"],
  [9, "offset", "v128.load32_splat v128.load64_splat v128.store"],
  [12, "bytes", "v128.const i8x16.shuffle"],
  [17, "none", "i32x4.splat i64x2.splat f32x4.splat f64x2.splat"],
  [27, "index", "i32x4.extract_lane i32x4.replace_lane"],
  [31, "index", "f32x4.extract_lane f32x4.replace_lane f64x2.extract_lane f64x2.replace_lane"],
  [55, "none", each("i32x4", INTEGER_COMPARISONS)],
  [65, "none", `${each("f32x4", FLOAT_COMPARISONS)} ${each("f64x2", FLOAT_COMPARISONS)}`],
  [77, "none", each("v128", "not and andnot or xor bitselect any_true")],
  [86, "offsetAndLane", "v128.load32_lane v128.load64_lane"],
  [90, "offsetAndLane", "v128.store32_lane v128.store64_lane"],
  [92, "offset", "v128.load32_zero v128.load64_zero"],
  [94, "none", "f32x4.demote_f64x2_zero f64x2.promote_low_f32x4"],
  [103, "none", each("f32x4", "ceil floor trunc nearest")],
  [116, "none", "f64x2.ceil f64x2.floor"],
  [122, "none", "f64x2.trunc"],
  [148, "none", "f64x2.nearest"],
  [161, "none", "i32x4.neg"],
  [171, "none", each("i32x4", "shl shr_s shr_u add")],
  [177, "none", "i32x4.sub"],
  [181, "none", each("i32x4", "mul min_s min_u max_s max_u")],
  [203, "none", each("i64x2", "shl shr_s shr_u")],
  [224, "none", "f32x4.abs f32x4.neg"],
  [227, "none", `${each("f32x4", "sqrt add sub mul div min max pmin pmax")} f64x2.abs f64x2.neg`],
  [239, "none", each("f64x2", "sqrt add sub mul div min max pmin pmax")],
  [248, "none", "i32x4.trunc_sat_f32x4_s i32x4.trunc_sat_f32x4_u"],
  [250, "none", "f32x4.convert_i32x4_s f32x4.convert_i32x4_u"],
  [252, "none", "i32x4.trunc_sat_f64x2_s_zero i32x4.trunc_sat_f64x2_u_zero"],
  [254, "none", "f64x2.convert_low_i32x4_s f64x2.convert_low_i32x4_u"],
  [261, "none", "f32x4.relaxed_madd f32x4.relaxed_nmadd f64x2.relaxed_madd"],
  [267, "none", "i32x4.relaxed_laneselect"],
];

function encodings(rows: Rows, bytesOf: (opcode: number) => number[]): [string, Encoding][] {
  return rows.flatMap(([first, format, names]) =>
    names
      .split(" ")
      .map((name, at): [string, Encoding] => [name, { bytes: bytesOf(first + at), format }]),
  );
}

/** The instructions that we emit, by their names in the text format. */
export const ENCODINGS: ReadonlyMap<string, Encoding> = new Map([
  ...encodings(PLAIN, (opcode) => [opcode]),
  ...encodings(SATURATING, (opcode) => [0xfc, opcode]),
  ...encodings(VECTOR, (opcode) =>
    opcode < 128 ? [0xfd, opcode] : [0xfd, (opcode & 127) | 128, opcode >> 7],
  ),
]);
