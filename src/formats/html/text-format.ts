import { parseColour } from "./colour.js";
import type { HtmlElement } from "./parse-html.js";

/** What an element hands down to the text inside it. */
export interface TextFormat {
  bold?: boolean;
  italic?: boolean;
  underline?: boolean;
  strike?: boolean;
  code?: boolean;
  position?: "subscript" | "superscript";
  colour?: string;
  background?: string;
  link?: string;
  /** Which whitespace is kept as it is written. */
  preserve?: "all" | "lines";
}

const BY_TAG = new Map(
  Object.entries<TextFormat>({
    "b strong th dt summary": { bold: true },
    "i em cite dfn var address": { italic: true },
    "u ins": { underline: true },
    "s strike del": { strike: true },
    "code kbd samp tt": { code: true },
    sub: { position: "subscript" },
    sup: { position: "superscript" },
    mark: { background: "FFFF00" },
    pre: { preserve: "all" },
  }).flatMap(([tags, format]) => tags.split(" ").map((tag) => [tag, format] as const)),
);

// CKEditor's pens and markers, in the colours of its style sheet.
const BY_CLASS = new Map<string, TextFormat>([
  ["pen-red", { colour: "E71313" }],
  ["pen-green", { colour: "128A00" }],
  ["marker-yellow", { background: "FDFD77" }],
  ["marker-green", { background: "62F962" }],
  ["marker-pink", { background: "FC7899" }],
  ["marker-blue", { background: "72CCFD" }],
  ["marker", { background: "FFFF00" }],
]);

const POSITIONS = new Map<string, TextFormat["position"]>([
  ["sub", "subscript"],
  ["super", "superscript"],
]);

// Their background fills a cell or the page, not the text.
const SURFACES = new Set(["html", "body", "table", "thead", "tbody", "tfoot", "tr", "td", "th"]);

/** Fonts and sizes are left to the template. */
export function textFormat(node: HtmlElement, outer: TextFormat): TextFormat {
  const { tag, attributes, style } = node;
  const format = { ...outer, ...(penOf(node) ?? BY_TAG.get(tag)) };
  if (tag === "a") format.link = attributes.get("href")?.trim();
  if (isCodeBlock(node)) format.preserve = "all";
  format.colour = parseColour(style.get("color") ?? attributes.get("color")) ?? format.colour;
  if (style.size === 0) return format;
  if (!SURFACES.has(tag)) format.background = backgroundOf(node) ?? format.background;
  for (const [property, value] of style) {
    if (value === "inherit") continue;
    if (property === "font-weight") format.bold = value.startsWith("bold") || Number(value) >= 600;
    else if (property === "font-style") format.italic = value !== "normal";
    else if (property === "vertical-align") format.position = POSITIONS.get(value) ?? format.position;
    else if (property === "white-space") format.preserve = preserved(value);
    else if (property === "text-decoration" || property === "text-decoration-line") {
      format.underline ||= value.includes("underline");
      format.strike ||= value.includes("line-through");
    }
  }
  return format;
}

function penOf({ tag, attributes }: HtmlElement): TextFormat | undefined {
  if (tag !== "mark" && tag !== "span") return undefined;
  const classes = attributes.get("class")?.split(/\s+/) ?? [];
  return classes.map((name) => BY_CLASS.get(name)).find(Boolean);
}

function preserved(whiteSpace: string): TextFormat["preserve"] {
  if (whiteSpace === "pre-line") return "lines";
  return whiteSpace.startsWith("pre") || whiteSpace === "break-spaces" ? "all" : undefined;
}

export function backgroundOf({ attributes, style }: HtmlElement): string | undefined {
  return parseColour(style.get("background-color") ?? style.get("background") ?? attributes.get("bgcolor"));
}

export function isCodeBlock({ tag, attributes }: HtmlElement): boolean {
  return tag === "pre" || attributes.get("class") === "ql-code-block";
}
