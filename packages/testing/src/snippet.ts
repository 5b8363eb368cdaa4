import {
  type Container,
  flattenValues,
  readValue,
  type Structure,
  showShape,
  type Value,
} from "@cotangent/core";

/** Source that makes this tree again, exactly. */
export function sourceOf(tree: unknown): string {
  const { values, structure } = flattenValues("sourceOf", tree);
  let next = 0;
  const write = (node: Structure): string => {
    if (node.kind === "leaf") return tensorSource(values[next++]);
    if (node.kind !== "static") return containerSource(node, node.children.map(write));
    if (typeof node.value === "function") return node.value.name || String(node.value);
    return typeof node.value === "string" ? JSON.stringify(node.value) : String(node.value);
  };
  return write(structure);
}

function containerSource({ kind, keys, registration }: Container, children: string[]): string {
  const quoted = keys.map((key) => JSON.stringify(key));
  switch (kind) {
    case "array":
      return `[${children.join(", ")}]`;
    case "map":
      return `new Map([${quoted.map((key, at) => `[${key}, ${children[at]}]`).join(", ")}])`;
    case "object":
      return `{ ${quoted.map((key, at) => `${key}: ${children[at]}`).join(", ")} }`;
    case "class":
      return `Object.assign(Object.create(${registration?.name}.prototype), ${children[0]})`;
  }
}

function tensorSource(value: Value): string {
  const { shape, element } = value.type;
  const elements = Array.from(readValue("sourceOf", value).data, (number) =>
    element === "bool" ? String(number !== 0) : Object.is(number, -0) ? "-0" : String(number),
  );
  const options = [
    ...(shape.length > 1 ? [`shape: ${showShape(shape)}`] : []),
    ...(element === "weak" ? [] : [`dtype: "${element}"`]),
  ];
  const data = shape.length === 0 ? elements[0] : `[${elements.join(", ")}]`;
  return `np.array(${data}${options.length === 0 ? "" : `, { ${options.join(", ")} }`})`;
}
