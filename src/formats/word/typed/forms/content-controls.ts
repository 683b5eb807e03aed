import { Moment } from "../../../../fields/value.js";
import { become, contains } from "../../../../package/xml/editing.js";
import { escapeAttribute } from "../../../../package/xml/escape.js";
import {
  child,
  clone,
  descendants,
  elementsOf,
  removeChildren,
  rewrite,
  valueAt,
  type XmlElement,
} from "../../../../package/xml/tree.js";
import {
  group,
  isMarker,
  isSlot,
  isTag,
  rawSlot,
  setDynamicAttribute,
  stateSlot,
  type Annotated,
} from "../../../program/nodes.js";
import { pickPicture } from "../../../writers/picture-source.js";
import { isBlank } from "../draft/content.js";
import type { Draft, DraftPart } from "../draft/draft.js";
import { isPlaceholder } from "../draft/placeholder.js";
import { fillPlaceholder } from "../slots/fill-placeholder.js";
import { embedder } from "../slots/media.js";
import { switchControl } from "../slots/switch-box.js";
import { bindData, isoDate } from "./data-binding.js";
import type { FormField, FormFieldFacts, FormFields } from "./form-field.js";
import { dateFormat } from "./word-patterns.js";

// Tags that programs write for their own use: Google Docs for suggestions, citation managers for citations.
const MACHINE_TAG = /^(goog_rdk_|MENDELEY_|CitaviPlaceholder|rw\.|ZOTERO_)|^.{129}/;
const NOT_FOR_FILLING = [
  "w:docPartObj",
  "w:docPartList",
  "w:group",
  "w:equation",
  "w:citation",
  "w:bibliography",
  "w15:repeatingSection",
  "w15:repeatingSectionItem",
];
const DEFAULT_COLUMN = 9000;

/** Makes a field of a content control that has a tag or a title. */
export function fillContentControl(
  control: XmlElement,
  location: string,
  part: DraftPart,
  fields: FormFields,
  draft: Draft,
): void {
  const properties = child(control, "w:sdtPr");
  const content = child(control, "w:sdtContent");
  if (!properties || !content) return;
  if (contains(content, (node) => isMarker(node) || isTag(node))) {
    // A plain-text control can hold neither pictures nor several paragraphs.
    if (contains(content, isMoreThanText)) removeChildren(properties, "w:text");
    // The markers decide what it shows, not the bound XML or the prompt.
    return removeChildren(properties, "w:dataBinding", "w15:dataBinding", "w:showingPlcHdr");
  }
  // Word would cut the copies back to the number of items in the bound XML.
  if (contains(content, (node) => node.name === "w:sdt" && Boolean(tagOf(node)?.includes("[]."))))
    removeChildren(properties, "w15:dataBinding");
  const name = nameOf(control, draft);
  const namesInner = (node: XmlElement): boolean => (tagOf(control) ? tagOf(node) : nameOf(node, draft)) !== undefined;
  const hasInnerFields = contains(content, (node) => isSlot(node) || (node.name === "w:sdt" && namesInner(node)));
  if (
    !name ||
    hasInnerFields ||
    descendants(content, "w:tr").length > 0 ||
    NOT_FOR_FILLING.some((type) => child(properties, type))
  )
    return;
  const [paragraph] = descendants(content, "w:p") as Annotated[];
  const field = fields.add({
    name,
    location: paragraph?.location ?? location,
    label: valueAt(properties, "w:alias"),
    ...factsOf(properties, content),
  });
  if (!field) return;

  const showsPrompt = child(properties, "w:showingPlcHdr") !== undefined;
  bindData(properties, field, storedValues(properties), draft);
  if (child(properties, "w14:checkbox")) switchControl(control, field.choose);
  else if (child(properties, "w:picture")) fillPicture(content, field, part, draft);
  else fillText(properties, content, field, showsPrompt, draft);
  rewrite(properties, (node) => (node.name === "w:showingPlcHdr" ? [field.unlessFilled([node])] : undefined));
}

function isMoreThanText(node: XmlElement): boolean {
  if (!isMarker(node)) return isTag(node) && (!isBlank(node) || node.tag.name === "list");
  return node.kind !== "text" && node.kind !== "checkbox";
}

function tagOf(control: XmlElement): string | undefined {
  const tag = valueAt(control, "w:sdtPr", "w:tag")
    ?.replace(/^\s*\$\{(.*)\}\s*$/, "$1")
    .trim();
  return tag && !MACHINE_TAG.test(tag) ? tag : undefined;
}

/** Its tag or else its title. A stored version gains no field that it did not have. */
export function nameOf(control: XmlElement, { context: { storedFields } }: Draft): string | undefined {
  if (valueAt(control, "w:sdtPr", "w:tag")?.trim()) return tagOf(control);
  const title = valueAt(control, "w:sdtPr", "w:alias")?.trim();
  const isKnown = storedFields?.some(({ label, path }) => label === title || path === title) ?? true;
  return title && isKnown && !MACHINE_TAG.test(title) ? title : undefined;
}

/** The stored value of each entry of a drop-down, by the text that it shows. Word's prompt has an empty value. */
function storedValues(properties: XmlElement): Map<string, string> {
  const entries = elementsOf(child(properties, "w:dropDownList") ?? child(properties, "w:comboBox"), "w:listItem").map(
    ({ attributes }): [string, string] => [
      attributes["w:displayText"] ?? attributes["w:value"] ?? "",
      attributes["w:value"] ?? attributes["w:displayText"] ?? "",
    ],
  );
  return new Map(entries.filter(([shown, stored]) => shown && stored && !/^Choose an item\.$/.test(stored)));
}

function factsOf(properties: XmlElement, content: XmlElement): Pick<FormFieldFacts, "kind" | "options" | "pattern"> {
  if (child(properties, "w14:checkbox")) return { kind: "BOOLEAN" };
  if (child(properties, "w:picture"))
    return { kind: descendants(content, "w:r").some(isPlaceholder) ? "IMAGE" : "TEXT" };
  if (child(properties, "w:date")) return dateFormat(valueAt(properties, "w:date", "w:dateFormat"));
  const options = child(properties, "w:dropDownList") ? [...storedValues(properties).keys()] : [];
  return options.length > 0 ? { kind: "CHOICE", options } : { kind: "TEXT" };
}

function fillText(
  properties: XmlElement,
  content: XmlElement,
  field: FormField,
  showsPrompt: boolean,
  draft: Draft,
): void {
  const [firstRun] = descendants(content, "w:r");
  const own = (showsPrompt ? undefined : child(firstRun, "w:rPr")) ?? child(properties, "w:rPr");
  const [paragraph, ...later] = outermostParagraphs(content);
  const holder = paragraph ?? content;
  const isFormat = ({ name }: XmlElement): boolean => name === "w:pPr";
  const original = elementsOf(holder).filter((node) => !isFormat(node));
  holder.children = [...elementsOf(holder).filter(isFormat), field.run(own, draft.dialect, original)];
  for (const extra of later) become(extra, (former) => field.unlessFilled([former]));

  const date = child(properties, "w:date");
  if (date) {
    const former = date.attributes["w:fullDate"];
    const dated = (value: string | undefined): string =>
      `<w:date${value ? ` w:fullDate="${escapeAttribute(value)}"` : ""}>`;
    const start = field.either(
      (value, context) => dated(value instanceof Moment ? isoDate(value, context) : undefined),
      [rawSlot(dated(former))],
    );
    become(date, ({ children }) => group([start, ...children, rawSlot("</w:date>")]));
  }
}

function outermostParagraphs(holder: XmlElement): XmlElement[] {
  return elementsOf(holder).flatMap((node) =>
    node.name === "w:p" ? [node] : node.name === "w:r" ? [] : outermostParagraphs(node),
  );
}

function fillPicture(content: XmlElement, field: FormField, part: DraftPart, draft: Draft): void {
  const run = descendants(content, "w:r").find(isPlaceholder);
  if (!run) return;
  const filled = fillPlaceholder(
    clone(run),
    { operand: field.operand, pick: pickPicture },
    field.place,
    DEFAULT_COLUMN,
    draft,
  );
  embedOnlyIfShown(run, part, draft);
  become(run, (former) => group([filled, field.unlessFilled([former])]));
}

/** Leaves the file of the control's own picture out of a document in which data replaces it. */
function embedOnlyIfShown(run: XmlElement, part: DraftPart, draft: Draft): void {
  const [blip] = descendants(run, "a:blip");
  const link = draft.package?.relationships(part.name).find(({ id }) => id === blip?.attributes["r:embed"]);
  const file = link && draft.package!.targetOf(part.name, link);
  const format = /^image\/(png|jpeg|gif|bmp)$/.exec(file?.contentType ?? "")?.[1];
  if (!format) return;
  const { bytes } = file!;
  const embed = embedder(draft);
  setDynamicAttribute(
    blip!,
    "r:embed",
    stateSlot("placeholder", (state) => embed(state, bytes, format).reference),
  );
}
