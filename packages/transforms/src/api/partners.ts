import {
  checkStructure,
  fail,
  flattenValues,
  isFloat,
  pathsOf,
  type Structure,
  sameShape,
  showType,
  stage,
  type TensorType,
  type Value,
} from "@cotangent/core";

/** The values of tangents or cotangents, in the types of the values that they belong to. */
export function partnerValues(
  name: string,
  subject: string,
  structure: Structure,
  types: readonly TensorType[],
  tree: unknown,
): Value[] {
  const flat = flattenValues(name, tree);
  checkStructure(name, subject, structure, flat.structure);
  return flat.values.map((value, at) => {
    const [own, wanted] = [value.type, types[at]];
    const complaint = () =>
      `${name}: ${pathsOf(structure, subject)[at]} is ${showType(own)}, but must be ${showType(wanted)}`;
    if (!sameShape(own.shape, wanted.shape))
      fail("shape-mismatch", `${complaint()}, like the value that it belongs to.`);
    if (own.element === wanted.element) return value;
    const yields = own.element === "weak" || (wanted.element === "weak" && isFloat(own.element));
    if (!yields) fail("dtype-mismatch", `${complaint()}. Convert it with astype.`);
    return stage([value], (builder, [atom]) => [builder.convert(atom, wanted.element)])[0];
  });
}

/** The same for tangents from the caller, which would be lost if they moved an integer. */
export function tangentValues(
  name: string,
  subject: string,
  structure: Structure,
  types: readonly TensorType[],
  tree: unknown,
): Value[] {
  const values = partnerValues(name, subject, structure, types, tree);
  if (types.every(({ element }) => isFloat(element))) return values;
  const odd = flattenValues(name, tree).values.findIndex(
    (value, at) => !isFloat(types[at].element) && moves(value),
  );
  if (odd < 0) return values;
  return fail(
    "not-differentiable",
    `${name}: ${pathsOf(structure, subject)[odd]} belongs to a value of type ${showType(types[odd])}, and only floats can be differentiated by. ` +
      'Convert the value with astype("float64"), or give np.zerosLike of it to hold it still.',
  );
}

/** An integer tangent that cannot be read passes, since custom rules are handed those as zeros. */
function moves(tangent: Value): boolean {
  if (tangent.kind === "literal") return tangent.value !== 0;
  if (tangent.kind === "host") return tangent.data.some((element) => element !== 0);
  return isFloat(tangent.type.element);
}
