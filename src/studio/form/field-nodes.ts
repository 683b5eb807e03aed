import type { Field } from "../api/types.js";

export interface FieldNode {
  field: Field;
  /** The last step of the path. */
  name: string;
  /** The members of an OBJECT. */
  members: FieldNode[];
  /** The item of a LIST. */
  item?: FieldNode;
}

const NO_RULES = {
  description: null,
  default: null,
  format: null,
  pattern: null,
  min: null,
  max: null,
  suggestions: null,
  usedWhen: null,
};

/** The API's flat fields as a tree under one OBJECT. A list of objects gains the item that the API leaves out. */
export function fieldNodes(fields: readonly Field[]): FieldNode {
  const objectAt = (path: string): FieldNode => ({
    field: {
      path,
      kind: "OBJECT",
      graphqlName: "",
      label: "",
      required: true,
      requiredInBranch: false,
      options: [],
      locations: [],
      ...NO_RULES,
    },
    name: "",
    members: [],
  });
  const root = objectAt("");
  const nodes = new Map([["", root]]);

  function add(node: FieldNode): FieldNode {
    const { path } = node.field;
    nodes.set(path, node);
    if (path.endsWith("[]")) {
      find(path.slice(0, -2)).item = node;
      return node;
    }
    const dot = path.lastIndexOf(".");
    node.name = path.slice(dot + 1);
    find(path.slice(0, Math.max(dot, 0))).members.push(node);
    return node;
  }
  const find = (path: string): FieldNode => nodes.get(path) ?? add(objectAt(path));

  // A map is typed as JSON, whatever its values hold.
  const maps = fields.filter(({ kind }) => kind === "MAP").map(({ path }) => `${path}[]`);
  for (const field of fields)
    if (!maps.some((map) => field.path.startsWith(map))) add({ field, name: "", members: [] });
  return root;
}
