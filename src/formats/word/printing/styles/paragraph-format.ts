import { getOrAdd } from "../../../../collections/get-or-add.js";
import { child, valueAt, type XmlElement } from "../../../../package/xml/tree.js";
import type { ParagraphStyle } from "../../../../pages/flow.js";
import { levelIn, type List } from "../../wordml/list-counts.js";
import { lookUp, type Tell } from "../findings.js";
import { treeOf } from "../parts/scanner.js";
import { automaticOn, readShading } from "../properties/colours.js";
import { isOn, overlay, readProperties, valueOf, type Attributes, type Properties } from "../properties/properties.js";
import { shared } from "../properties/shared.js";
import { checkProperties, PARAGRAPH } from "../properties/vocabulary.js";
import { newMap, type Definitions, type Surroundings } from "./definitions.js";
import { readParagraphStyle } from "./paragraph-style.js";
import { RunFormats, type RunFormat } from "./run-format.js";
import type { Style } from "./style-sheet.js";

/** How a paragraph looks, with all its styles applied. */
export interface ParagraphFormat {
  style: ParagraphStyle;
  runs: RunFormats;
  mark: RunFormat;
  /** Set when its mark does not show, so that it runs on into the next paragraph. */
  runsOn: "hidden" | "deleted" | undefined;
  item: ListItem | undefined;
  /** Equal frames are one object. */
  frame: Attributes | undefined;
  /** Of the section that it ends. */
  section: XmlElement | undefined;
  isHyphenated: boolean;
  /** False when letters of different sizes line up by their tops, middles or bottoms. */
  sharesBaseline: boolean;
  unknown: string[];
}

export interface ListItem {
  list: List;
  level: number;
  label: RunFormat;
  /** What follows the label. */
  suffix: string;
}

const SUFFIXES = { tab: "\t", space: " ", nothing: "" };
const LABEL_ALIGNMENTS = { left: undefined, start: undefined, center: "center", right: "right", end: "right" } as const;
const FORMATS = new WeakMap<Surroundings, Map<string, ParagraphFormat>>();
const RUN_FORMATS = new WeakMap<Surroundings, Map<string, RunFormats>>();

/** `markup` is its `w:pPr`, or "". */
export function paragraphFormat(definitions: Definitions, place: Surroundings, markup: string): ParagraphFormat {
  const known = getOrAdd(FORMATS, place, newMap);
  return definitions.remember(known, markup, (own) => resolve(definitions, place, own ? treeOf(own) : undefined));
}

function resolve(definitions: Definitions, place: Surroundings, node: XmlElement | undefined): ParagraphFormat {
  const unknown: string[] = [];
  const tell: Tell = (what) => unknown.push(what);
  const own = readProperties(node);
  const named = definitions.sheet.style("paragraph", valueOf(own, "pStyle"));
  const style = definitions.settings.normalOverridesTables ? named : yieldingTo(place, named, definitions);
  const styled = overlay(definitions.sheet.defaults.pPr, place.pPr, style.pPr);

  const listId = valueOf(own, "numPr/numId") ?? valueOf(styled, "numPr/numId");
  const list = listId === "0" ? undefined : definitions.listOf(listId);
  const level = list && levelIn(list, valueOf(own, "numPr/ilvl"), style.id, valueOf(styled, "numPr/ilvl"));
  const levelNode = list?.levels[level!]!.node;
  const overList = list && !own.has("numPr/numId") ? style.indentOverList : undefined;
  const properties = overlay(styled, readProperties(child(levelNode, "w:pPr")), overList, own);
  checkProperties(properties, PARAGRAPH, tell);

  const runs = runFormats(definitions, place, style, properties);
  const ownMark = readProperties(child(node, "w:rPr"));
  const mark = runs.resolve(ownMark);
  const facts = { name: style.id, fontSize: mark.style.size, gridPitch: place.gridPitch };
  const frame = properties.get("framePr");
  return {
    style: shared({
      ...readParagraphStyle(definitions, properties, facts, tell),
      list: list && listId,
      labelAlign: lookUp(LABEL_ALIGNMENTS, valueAt(levelNode, "w:lvlJc"), "the alignment", tell),
    }),
    runs,
    mark,
    runsOn: ownMark.has("del") || ownMark.has("moveFrom") ? "deleted" : mark.isHidden ? "hidden" : undefined,
    item: levelNode && { list: list!, level: level!, ...readLabel(levelNode, runs, ownMark, tell) },
    frame: frame && isFrame(frame) ? shared(frame) : undefined,
    section: child(node, "w:sectPr"),
    isHyphenated: isOn(definitions.settings.properties, "autoHyphenation") && !isOn(properties, "suppressAutoHyphens"),
    sharesBaseline: /^(auto|baseline)$/.test(valueOf(properties, "textAlignment") ?? "auto"),
    unknown,
  };
}

/** Word takes a style's frame away again by one that says nothing. */
function isFrame({ w, h, x, y, xAlign, yAlign, wrap = "auto", dropCap = "none" }: Attributes): boolean {
  const isPlaced = [w, h, x, y].some(Number) || xAlign !== undefined || (yAlign ?? "inline") !== "inline";
  return isPlaced || wrap !== "auto" || dropCap !== "none";
}

/** Before Word 2013, a table's style prevails over the usual size and alignment in the default style. */
function yieldingTo(place: Surroundings, style: Style, { sheet }: Definitions): Style {
  if (style !== sheet.style("paragraph", undefined)) return style;
  const [rPr, pPr] = [new Map(style.rPr), new Map(style.pPr)];
  if (place.rPr.has("sz") && /^2[24]$/.test(valueOf(rPr, "sz") ?? "")) rPr.delete("sz");
  if (place.pPr.has("jc") && valueOf(pPr, "jc") === "left") pPr.delete("jc");
  return { ...style, rPr, pPr };
}

function runFormats(definitions: Definitions, place: Surroundings, style: Style, properties: Properties): RunFormats {
  const shading = readShading(properties.get("shd"), definitions.theme.palette, () => {});
  const automatic = shading ? automaticOn(shading) : place.automatic;
  return definitions.remember(
    getOrAdd(RUN_FORMATS, place, newMap),
    `${automatic} ${style.id}`,
    () => new RunFormats(definitions, overlay(place.rPr, style.rPr), automatic),
  );
}

function readLabel(
  level: XmlElement,
  runs: RunFormats,
  mark: Properties,
  tell: Tell,
): Pick<ListItem, "label" | "suffix"> {
  if (child(level, "w:lvlPicBulletId")) tell("a picture as a bullet");
  // A label looks like the paragraph's mark, but is not underlined or shaded with it.
  const plain: Properties = new Map([
    ["u", { val: "none" }],
    ["shd", { val: "nil" }],
  ]);
  return {
    label: runs.resolve(overlay(mark, plain, readProperties(child(level, "w:rPr")))),
    suffix: lookUp(SUFFIXES, valueAt(level, "w:suff"), "a list label followed by", tell) ?? "\t",
  };
}
