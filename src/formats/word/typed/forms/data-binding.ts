import { Moment, type Value } from "../../../../fields/value.js";
import type { ActionContext } from "../../../../language/host.js";
import { become } from "../../../../package/xml/editing.js";
import { escapeAttribute } from "../../../../package/xml/escape.js";
import { serialize } from "../../../../package/xml/serialize.js";
import {
  child,
  element,
  elementsOf,
  isElement,
  localName,
  textOf,
  valueAt,
  type XmlElement,
} from "../../../../package/xml/tree.js";
import { Picture } from "../../../../pictures/picture.js";
import { lateSlot, setDynamicAttribute, type Annotated } from "../../../program/nodes.js";
import type { RenderState } from "../../../program/render-state.js";
import type { Draft } from "../draft/draft.js";
import type { FormField } from "./form-field.js";

// The stores that every document has.
const PROPERTY_STORES: Record<string, RegExp | undefined> = {
  "{6C3C8BC8-F283-45AE-878A-BAB7291924A1}": /^core-?properties$/i,
  "{6668398D-A668-4E3E-A5EB-62B293D839F1}": /^extended-?properties$/i,
};

const boundValues = (): Map<string, string> => new Map();

export function isoDate(value: Moment, context: ActionContext<RenderState>): string {
  return context.formatWith(value, value.type === "date" ? "yyyy-MM-dd'T00:00:00Z'" : "yyyy-MM-dd'T'HH:mm:ss'Z'");
}

/**
 * Word shows what the bound XML says, whatever the control holds, so the value goes there too. Where it cannot, a
 * filled control loses its binding.
 */
export function bindData(
  properties: XmlElement,
  field: FormField,
  stored: ReadonlyMap<string, string>,
  draft: Draft,
): void {
  const binding = child(properties, "w:dataBinding") ?? child(properties, "w15:dataBinding");
  if (!binding) return;
  const { "w:storeItemID": store = "", "w:xpath": xpath = "" } = binding.attributes;
  const key = `${store.toUpperCase()} ${xpath}`;
  const isRich = binding.name === "w15:dataBinding";
  const isWritable = !isRich && storesOf(store.toUpperCase(), draft).some((root) => makeDynamic(root, xpath, key));
  const storesText = valueAt(properties, "w:date", "w:storeMappedDataAs") === "text";
  const asStored = (value: Value, context: ActionContext<RenderState>): string => {
    if (value instanceof Picture) return value.bytes.toString("base64");
    if (value instanceof Moment && !storesText) return isoDate(value, context);
    const text = field.text(value, context);
    return stored.get(text) ?? text;
  };
  const markup = serialize(binding);
  become(binding, (original) =>
    field.either(
      (value, context) => {
        if (!isWritable) return "";
        const values = context.state.recall(boundValues);
        const text = asStored(value, context);
        if (!values.has(key)) values.set(key, text);
        // Copies of a control share one node, which can hold only the first one's value.
        return values.get(key) === text ? markup : "";
      },
      [original],
    ),
  );
}

function storesOf(id: string, draft: Draft): XmlElement[] {
  const { package: wordPackage, main } = draft;
  if (!wordPackage) return [];
  const properties = PROPERTY_STORES[id] ? wordPackage.related("", PROPERTY_STORES[id]) : [];
  const custom = wordPackage.related(main.name, "customXml").filter(({ name }) => {
    const attributes = Object.entries(wordPackage.related(name, "customXmlProps")[0]?.root.attributes ?? {});
    return (
      !id || attributes.some(([attribute, value]) => localName(attribute) === "itemID" && value.toUpperCase() === id)
    );
  });
  return [...properties, ...custom].map((part) => draft.open(part, "data").root);
}

/** Follows the kind of path that Word writes, such as `/ns0:order[1]/ns0:buyer[1]/@name`. */
function makeDynamic(root: XmlElement, xpath: string, key: string): boolean {
  let node: Annotated | undefined = element("#document", {}, [root]);
  const steps = xpath.split("/").slice(1);
  const attribute = steps.at(-1)?.startsWith("@") ? localName(steps.pop()!.slice(1)) : undefined;
  for (const step of steps) {
    const [, name, position = "1"] = /^([^[\]]+)(?:\[(\d+)\])?$/.exec(step) ?? [];
    node = elementsOf(node).filter((inner) => name && localName(inner.name) === localName(name))[Number(position) - 1];
  }
  if (!node || steps.length === 0) return false;
  const dynamic = (original: string): XmlElement =>
    lateSlot((state) => escapeAttribute(state.recall(boundValues).get(key) ?? original));
  if (attribute === undefined) {
    if (node.children.some(isElement)) return node.children.length === 1 && child(node, "#late") !== undefined;
    node.children = [dynamic(textOf(node))];
    return true;
  }
  const name = Object.keys(node.attributes).find((candidate) => localName(candidate) === attribute);
  if (name) setDynamicAttribute(node, name, dynamic(node.attributes[name]!));
  return name !== undefined;
}
