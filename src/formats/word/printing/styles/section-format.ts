import { getOrAdd } from "../../../../collections/get-or-add.js";
import { Failure } from "../../../../language/run/failure.js";
import { child, elementsOf, type XmlElement } from "../../../../package/xml/tree.js";
import type { Section } from "../../../../pages/flow.js";
import { NUMBER_FORMATS } from "../../wordml/number-formats.js";
import { lookUp, type Tell } from "../findings.js";
import { treeOf } from "../parts/scanner.js";
import { readBorders, SIDES } from "../properties/borders.js";
import { clamp, integer, isFalse, isTrue, twips } from "../properties/measures.js";
import { attributesOf, isOn, overlay, readProperties, valueOf, type Properties } from "../properties/properties.js";
import { checkProperties, SECTION } from "../properties/vocabulary.js";
import { newMap, type Definitions, type Surroundings } from "./definitions.js";

export interface SectionFormat {
  page: Omit<Section, "headers" | "footers" | "blocks">;
  textWidth: number;
  textHeight: number;
  /** Equal for sections whose pages and texts have the same size. */
  sizes: string;
  /** The headers and footers that it does not inherit. */
  references: { kind: "header" | "footer"; type: "first" | "even" | "default"; id: string | undefined }[];
  /** Of its content. */
  place: Surroundings;
  /** With the settings for notes that hold for the whole document. */
  properties: Properties;
  unknown: string[];
}

const STARTS = {
  nextPage: "nextPage",
  continuous: "continuous",
  evenPage: "evenPage",
  oddPage: "oddPage",
  nextColumn: "nextColumn",
} as const;
const PAGE_TYPES = { first: "first", even: "even", default: "default" } as const;
const BORDERED_PAGES = { allPages: "all", firstPage: "first", notFirstPage: "notFirst" } as const;
const VERTICAL_ALIGNMENTS = { top: "top", center: "center", bottom: "bottom" } as const;
const LETTER = { width: 612, height: 792 };
const SMALLEST_TEXT = 7.2;
const MOST_COLUMNS = 45;
const SECTIONS = new WeakMap<Definitions, Map<string, SectionFormat>>();

/** `markup` is its `w:sectPr`. */
export function sectionFormat(definitions: Definitions, markup = "<w:sectPr/>"): SectionFormat {
  const known = getOrAdd(SECTIONS, definitions, newMap);
  return definitions.remember(known, markup, (own) => resolveSection(definitions, treeOf(own)));
}

/** Returns how a `w:numFmt` writes numbers. One that it cannot spell, such as a Roman zero, is written in digits. */
export function numberWriter(format: string, locale: string | undefined, tell: Tell): (number: number) => string {
  const write = lookUp(NUMBER_FORMATS, format, "the number format", tell) ?? String;
  return (number) => {
    try {
      return write(number, locale ?? "en-US");
    } catch (error) {
      if (error instanceof Failure || error instanceof RangeError) return String(number);
      throw error;
    }
  };
}

export function resolveSection(definitions: Definitions, node: XmlElement): SectionFormat {
  const unknown: string[] = [];
  const tell: Tell = (what) => unknown.push(what);
  const properties = readProperties(node);
  checkProperties(properties, SECTION, tell);
  lookUp({ lrTb: true, tb: true }, valueOf(properties, "textDirection"), "the text direction", tell);

  const width = twips(properties.get("pgSz")?.w) || LETTER.width;
  const height = twips(properties.get("pgSz")?.h) || LETTER.height;
  const margin = (name: string, usual: number): number => twips(properties.get("pgMar")?.[name]) ?? usual;
  const margins = {
    top: margin("top", 72),
    right: margin("right", 72),
    bottom: margin("bottom", 72),
    left: margin("left", 72),
  };
  const binding = isOn(properties, "rtlGutter") ? "right" : "left";
  margins[isOn(definitions.settings.properties, "gutterAtTop") ? "top" : binding] += margin("gutter", 0);
  const textWidth = width - margins.left - margins.right;
  const textHeight = height - Math.abs(margins.top) - Math.abs(margins.bottom);
  if (Math.min(textWidth, textHeight) < SMALLEST_TEXT) tell("a page whose margins leave no room for text");

  const { fmt = "decimal", start } = properties.get("pgNumType") ?? {};
  return {
    page: {
      start: lookUp(STARTS, valueOf(properties, "type"), "the section break", tell) ?? "nextPage",
      width,
      height,
      margins,
      headerDistance: margin("header", 36),
      footerDistance: margin("footer", 36),
      hasTitlePage: isOn(properties, "titlePg"),
      columns: readColumns(child(node, "w:cols"), textWidth),
      hasColumnRules: isTrue(properties.get("cols")?.sep),
      verticalAlign: lookUp(VERTICAL_ALIGNMENTS, valueOf(properties, "vAlign"), "the page alignment", tell) ?? "top",
      firstPageNumber: integer(start),
      formatPageNumber: numberWriter(fmt, definitions.language, tell),
      borders: readPageBorders(definitions, node, properties, tell),
    },
    textWidth,
    textHeight,
    sizes: [width, height, textWidth, textHeight].join(),
    references: (["header", "footer"] as const).flatMap((kind) =>
      elementsOf(node, `w:${kind}Reference`).map(({ attributes }) => ({
        kind,
        type: lookUp(PAGE_TYPES, attributes["w:type"], `the ${kind}`, tell) ?? "default",
        id: attributes["r:id"],
      })),
    ),
    place: definitions.surroundings({ gridPitch: readGridPitch(properties, tell) }),
    properties: overlay(definitions.settings.properties, properties),
    unknown,
  };
}

function readColumns(node: XmlElement | undefined, textWidth: number): Section["columns"] {
  const { num, space, equalWidth } = node ? attributesOf(node) : {};
  const listed = elementsOf(node, "w:col").slice(0, MOST_COLUMNS).map(attributesOf);
  if (isFalse(equalWidth) && listed.length > 1) {
    let end = 0;
    return listed.map((column) => {
      const own = { x: end, width: Math.max(SMALLEST_TEXT, twips(column.w) ?? 0) };
      end += own.width + (twips(column.space) ?? 0);
      return own;
    });
  }
  const count = clamp(integer(num) ?? 1, 1, MOST_COLUMNS);
  const gap = twips(space) ?? 36;
  const width = Math.max(SMALLEST_TEXT, (textWidth - gap * (count - 1)) / count);
  return Array.from({ length: count }, (_, index) => ({ x: index * (width + gap), width }));
}

function readPageBorders(
  { theme }: Definitions,
  node: XmlElement,
  properties: Properties,
  tell: Tell,
): Section["borders"] {
  const borders = readBorders(properties, "pgBorders", SIDES, theme.palette, tell);
  if (!borders) return undefined;
  const { offsetFrom, display } = attributesOf(child(node, "w:pgBorders")!);
  const on = lookUp(BORDERED_PAGES, display, "a page border on", tell) ?? "all";
  return { ...borders, from: offsetFrom === "page" ? "page" : "text", on };
}

function readGridPitch(properties: Properties, tell: Tell): number | undefined {
  const { type = "default", linePitch, charSpace } = properties.get("docGrid") ?? {};
  if (type === "snapToChars" || (type === "linesAndChars" && Number(charSpace))) tell("a grid of characters");
  const pitch = twips(linePitch) ?? 0;
  return type !== "default" && pitch > 0 ? pitch : undefined;
}
