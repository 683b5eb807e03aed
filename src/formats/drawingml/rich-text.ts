import type { ActionContext } from "../../language/host.js";
import { serialize } from "../../package/xml/serialize.js";
import { child, clone, element, elementsOf, type XmlElement } from "../../package/xml/tree.js";
import { HIGHEST_START } from "../html/lists.js";
import type { Tell } from "../html/parse-html.js";
import { readRichText } from "../html/read-rich-text.js";
import type { TextFormat } from "../html/text-format.js";
import { safeUrl } from "../markers/safe-url.js";
import { CONTINUES, RUNS_ON } from "../program/marks.js";
import { isRichMarker, isTag, rawSlot, type MarkerNode } from "../program/nodes.js";
import type { RenderState } from "../program/render-state.js";
import { richSlot } from "../writers/text-slots.js";
import { splitParagraph } from "./cover-paragraphs.js";
import { contentOf, isBlank } from "./find-markers.js";
import { linker } from "./link.js";
import { RichParagraphs, type RichParagraph } from "./rich-paragraphs.js";
import { colourElement, propertiesOf, setRunProperty, textRuns } from "./runs.js";
import type { TextHost } from "./text-host.js";
import { misplaced } from "./wide-blocks.js";

/** Of a list's level, in EMU, as PowerPoint sets it. */
const INDENT = 342900;
const DEEPEST_LEVEL = 8;
const NUMBER_TYPES = {
  decimal: "arabicPeriod",
  lowerLetter: "alphaLcPeriod",
  upperLetter: "alphaUcPeriod",
  lowerRoman: "romanLcPeriod",
  upperRoman: "romanUcPeriod",
};

/** Rich text, once it stands between the fragments of its paragraph. */
interface PlacedRichText extends MarkerNode {
  properties: XmlElement;
  followsText: boolean;
  precedesText: boolean;
}

/** Divides a paragraph at each `${notes?rich}` or `${notes?markdown}`, which writes paragraphs of its own. */
export function placeRichText(paragraph: XmlElement, host: TextHost): XmlElement[] {
  const shown = contentOf(paragraph).filter((node) => !isBlank(node));
  const nodes = splitParagraph(paragraph, (node) => isTag(node) || isRichMarker(node));
  for (const node of nodes) {
    if (isTag(node) && node.role === "open" && ["macro", "call"].includes(node.tag.name))
      host.faults.push(misplaced(node.tag.place, "cannot share its paragraph with rich text here."));
    if (!isRichMarker(node)) continue;
    const properties = child(paragraph, "a:pPr") ?? element("a:pPr");
    Object.assign(node, { properties, followsText: node !== shown[0], precedesText: node !== shown.at(-1) });
  }
  // A stray mark keeps its fragments from joining those of a neighbour.
  return [rawSlot(RUNS_ON), ...nodes, rawSlot(RUNS_ON)];
}

/** A plain first paragraph joins the text before the marker, and a plain last one the text after it. */
export function richText(marker: MarkerNode, host: TextHost): XmlElement[] {
  const around = marker as PlacedRichText;
  host.isSlow = true;
  const plain = propertiesOf(marker);
  const linked = linker(host);
  const writeAll = (text: string, context: ActionContext<RenderState>): string => {
    const tell: Tell = (message) => context.warn("RICH_TEXT_SIMPLIFIED", message);
    const { paragraphs, simplified } = new RichParagraphs(readRichText(text, marker.syntax!, tell));
    for (const what of simplified) tell(`A shape's text cannot hold a ${what}, so only its words are shown.`);
    const write = (paragraph: RichParagraph, index: number): string => {
      const isPlain = paragraph.depth === 0 && !paragraph.align;
      const start = isPlain && index === 0 && around.followsText ? CONTINUES : "";
      const end = isPlain && index === paragraphs.length - 1 && around.precedesText ? RUNS_ON : "";
      const runs = paragraph.runs.map(({ text: words, format }) => {
        const properties = runProperties(plain, format);
        const url = format.link && safeUrl(format.link);
        return textRuns(words, url ? linked(properties, url, context.state) : properties);
      });
      return `<a:p>${start}${serialize(paragraphProperties(around.properties, paragraph))}${start}${runs.join("")}${end}</a:p>`;
    };
    return paragraphs.map(write).join("");
  };
  return [richSlot(marker, writeAll)];
}

function runProperties(plain: XmlElement, format: TextFormat): XmlElement {
  const properties = clone(plain);
  const { attributes } = properties;
  if (format.bold !== undefined) attributes.b = format.bold ? "1" : "0";
  if (format.italic !== undefined) attributes.i = format.italic ? "1" : "0";
  if (format.underline) attributes.u = "sng";
  if (format.strike) attributes.strike = "sngStrike";
  if (format.position) attributes.baseline = format.position === "subscript" ? "-25000" : "30000";
  if (format.colour) setRunProperty(properties, colourElement("a:solidFill", format.colour));
  if (format.background) setRunProperty(properties, colourElement("a:highlight", format.background));
  if (format.code || format.preserve === "all")
    setRunProperty(properties, element("a:latin", { typeface: "Consolas" }));
  return properties;
}

function paragraphProperties(own: XmlElement, { depth, item, align }: RichParagraph): XmlElement {
  const properties = clone(own);
  const { attributes } = properties;
  if (align) attributes.algn = align;
  if (depth === 0) return properties;
  const level = Math.min((Number(attributes.lvl) || 0) + depth - 1, DEEPEST_LEVEL);
  Object.assign(attributes, { lvl: `${level}`, marL: `${(level + 1) * INDENT}`, indent: `${item ? -INDENT : 0}` });
  const kept = elementsOf(properties).filter(({ name }) => /^a:(lnSpc|spcBef|spcAft|buClr|buSz)/.test(name));
  properties.children = [...kept, ...bulletOf(item)];
  return properties;
}

function bulletOf(item: RichParagraph["item"]): XmlElement[] {
  if (!item || item.kind === "none") return [element("a:buNone")];
  if (item.kind === "bullet") return [element("a:buFont", { typeface: "Arial" }), element("a:buChar", { char: "•" })];
  const startAt = String(Math.min(Math.max(item.start, 1), HIGHEST_START));
  return [
    element("a:buFont", { typeface: "+mj-lt" }),
    element("a:buAutoNum", { type: NUMBER_TYPES[item.kind], startAt }),
  ];
}
