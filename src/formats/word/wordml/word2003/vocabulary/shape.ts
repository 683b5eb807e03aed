import { element, elementsOf, localName, type XmlElement } from "../../../../../package/xml/tree.js";
import type { Conversion } from "../conversion.js";
import { dateTime, integer, keyOf, onOff, spellingsOf, text, words, type ValueConverter } from "./values.js";

/** Makes the OOXML element `name` of a Word 2003 element, or nothing where that would be invalid. */
export type ElementConverter = (node: XmlElement, name: string, conversion: Conversion) => XmlElement | undefined;

/** Without a fallback, an element that lacks the attribute is left out. */
interface Required {
  read: ValueConverter;
  fallback: string | undefined;
}

/** Keys are spellings (see `spellingsOf`), several to a key where they share a type. */
export type Attributes = Record<string, ValueConverter | Required>;

/** Keyed like attributes, in the order that OOXML prescribes. A name that ends in `*` may repeat. */
export type Children = Record<string, ElementConverter>;

export function required(read: ValueConverter, fallback?: string): Required {
  return { read, fallback };
}

function entriesOf<Value>(table: Record<string, Value>): [string, Value][] {
  return Object.entries(table).flatMap(([list, value]) => words(list).map((word): [string, Value] => [word, value]));
}

/** `wx:` and `wsp:` hold hints and editing-session ids, which Word works out again. */
export function isHint(name: string): boolean {
  return name.startsWith("wx:") || name.startsWith("wsp:");
}

function attributeConverter(
  table: Attributes,
): (node: XmlElement, conversion: Conversion) => XmlElement["attributes"] | undefined {
  const known = new Map<string, { name: string; read: ValueConverter }>();
  const demanded: [string, string | undefined][] = [];
  for (const [spellings, type] of entriesOf(table)) {
    const { name, keys } = spellingsOf(spellings);
    for (const key of keys) known.set(key, { name: `w:${name}`, read: typeof type === "function" ? type : type.read });
    if (typeof type !== "function") demanded.push([`w:${name}`, type.fallback]);
  }
  return (node, conversion) => {
    const attributes: XmlElement["attributes"] = {};
    for (const [name, given] of Object.entries(node.attributes)) {
      const attribute = isHint(name) ? undefined : known.get(keyOf(localName(name)));
      if (!attribute || (given === "" && attribute.read !== text)) continue;
      const value = attribute.read(given);
      if (value !== undefined) attributes[attribute.name] = value;
      else conversion.warn(node, `${node.name} has ${name}="${given.slice(0, 40)}", which a .docx cannot hold.`);
    }
    for (const [name, fallback] of demanded) {
      const value = attributes[name] ?? fallback;
      if (value === undefined) return undefined;
      attributes[name] = value;
    }
    return attributes;
  };
}

/** An annotation counts as the element that its type names: `Word.Insertion` is `insertion`. */
function childKey({ name, attributes }: XmlElement): string {
  return keyOf(name === "aml:annotation" ? (attributes["w:type"] ?? "").replace("Word.", "") : localName(name));
}

function childConverter(table: Children, lenient: boolean): (node: XmlElement, conversion: Conversion) => XmlElement[] {
  const known = new Map<string, { name: string; convert: ElementConverter; rank: number; repeats: boolean }>();
  entriesOf(table).forEach(([spellings, convert], rank) => {
    const { name, keys } = spellingsOf(spellings.replace("*", ""));
    for (const key of keys) known.set(key, { name: `w:${name}`, convert, rank, repeats: spellings.endsWith("*") });
  });
  return (node, conversion) => {
    const ranks: XmlElement[][] = [];
    for (const inner of elementsOf(node).flatMap((one) => (one.name === "aml:content" ? elementsOf(one) : one))) {
      if (isHint(inner.name)) continue;
      const entry = known.get(childKey(inner));
      if (!entry && !lenient) conversion.warn(inner, `${inner.name} in ${node.name} has no counterpart in a .docx.`);
      const converted = entry?.convert(inner, entry.name, conversion);
      if (!entry || !converted) continue;
      ranks[entry.rank] ??= [];
      const same = ranks[entry.rank]!;
      if (entry.repeats) same.push(converted);
      // Word reads a property that is given twice as one, and the later values win.
      else same[0] = { ...converted, attributes: { ...same[0]?.attributes, ...converted.attributes } };
    }
    return ranks.flat();
  };
}

/** `lenient` drops unknown children without a warning. */
export function shape(attributes: Attributes, children: Children = {}, { lenient = false } = {}): ElementConverter {
  const convertAttributes = attributeConverter(attributes);
  const convertChildren = childConverter(children, lenient);
  return (node, name, conversion) => {
    const converted = convertAttributes(node, conversion);
    return converted && element(name, converted, node.children.length > 0 ? convertChildren(node, conversion) : []);
  };
}

export function group(children: Children): ElementConverter {
  return shape({}, children);
}

/** An element with nothing but a `w:val`. */
export function valued(read: ValueConverter): ElementConverter {
  return shape({ val: required(read) });
}

/** Fills in the children that OOXML demands. `defaults` holds their values, in order. */
export function withDefaults(convert: ElementConverter, defaults: Record<string, string>): ElementConverter {
  const given = Object.entries(defaults).map(([name, value]) => element(`w:${name}`, { "w:val": value }));
  return (node, name, conversion) => convert({ ...node, children: [...given, ...node.children] }, name, conversion);
}

/** For what OOXML implies, or keeps elsewhere. */
export const dropped: ElementConverter = () => undefined;

export const toggle = shape({ val: onOff });

export const TRACKED: Attributes = {
  id: required(integer, "0"),
  author: required(text, ""),
  "date|createdate": dateTime,
};

export const tracked = shape(TRACKED, {}, { lenient: true });

/** The properties `name`, which may end in a tracked change that holds their earlier state. */
export function revisable(
  name: string,
  properties: Children,
  more: Children = {},
  before: Children = {},
): ElementConverter {
  const change = withDefaults(shape(TRACKED, { [name]: shape({}, properties, { lenient: true }) }), { [name]: "" });
  return group({ ...before, ...properties, ...more, [`${name}Change|formatting`]: change });
}
