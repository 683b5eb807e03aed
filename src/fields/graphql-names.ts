import anyAscii from "any-ascii";
import { getOrAdd } from "../collections/get-or-add.js";
import { splitPath } from "./field-tree.js";
import type { Field } from "./field.js";

const GRAPHQL_NAME = /^(?!__)[A-Za-z_]\w*$/;
const NOT_ENUM_VALUES = ["true", "false", "null"];

/** Spellings by original name. */
type Spellings = Map<string, string>;

/** Sets each field's GraphQL name and enum values. The first entry of `previous` for a path keeps its spellings. */
export function assignGraphqlNames(fields: readonly Field[], previous: readonly Field[]): void {
  const formerNames = new Map<string, Spellings>();
  const formerValues = new Map<string, Spellings>();
  for (const { path, graphqlName, options } of previous) {
    const { parent, name } = splitPath(path);
    if (name !== "") remember(formerNames, parent, name, graphqlName);
    for (const { label, value } of options) remember(formerValues, path, label, value);
  }

  const siblings = new Map<string, Spellings>();
  for (const { parent, name } of fields.map(({ path }) => splitPath(path))) {
    if (name !== "") remember(siblings, parent, name, name);
  }
  for (const [parent, names] of siblings) {
    siblings.set(parent, spell([...names.keys()], formerNames.get(parent), "field", []));
  }

  for (const field of fields) {
    const { parent, name } = splitPath(field.path.replace(/(\[\])+$/, ""));
    field.graphqlName = siblings.get(parent)!.get(name)!;
    const labels = field.options.map(({ label }) => label);
    const values = spell(labels, formerValues.get(field.path), "option", NOT_ENUM_VALUES);
    field.options = labels.map((label) => ({ label, value: values.get(label)! }));
  }
}

function remember(groups: Map<string, Spellings>, group: string, original: string, spelling: string): void {
  const spellings = getOrAdd(groups, group, () => new Map());
  if (!spellings.has(original)) spellings.set(original, spelling);
}

/** Former spellings have first claim, then names that GraphQL can spell, then transliterations. */
function spell(originals: string[], former: Spellings | undefined, fallback: string, reserved: string[]): Spellings {
  const spellings: Spellings = new Map();
  const taken = new Set(reserved);
  const claim = (original: string, spelling: string | undefined): void => {
    if (spelling === undefined || spellings.has(original) || taken.has(spelling)) return;
    spellings.set(original, spelling);
    taken.add(spelling);
  };
  for (const original of originals) claim(original, former?.get(original));
  for (const original of originals) if (GRAPHQL_NAME.test(original)) claim(original, original);

  for (const spelling of [...originals, ...(former?.values() ?? [])]) taken.add(spelling);
  for (const original of originals) {
    const base = transliterate(original) || fallback;
    claim(original, reserved.includes(base) ? `${base}_` : base);
    for (let count = 2; !spellings.has(original); count++) claim(original, `${base}_${count}`);
  }
  return spellings;
}

function transliterate(name: string): string {
  return anyAscii(name.normalize("NFC"))
    .replace(/['`]/g, "")
    .split(/[^A-Za-z\d]+/)
    .filter(Boolean)
    .join("_")
    .replace(/^\d/, "_$&");
}
