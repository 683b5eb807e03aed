import { escapeText } from "../../../package/xml/escape.js";
import { serialize } from "../../../package/xml/serialize.js";
import {
  child,
  clone,
  element,
  elementsOf,
  removeChildren,
  rewrite,
  type XmlElement,
} from "../../../package/xml/tree.js";
import { setChild } from "./child-order.js";
import type { Dialect } from "./dialect.js";

export const TEXT_START = '<w:t xml:space="preserve">';

const RTL = "\\u0590-\\u08ff\\ufb1d-\\ufdff\\ufe70-\\ufefc";
export const HAS_RTL = new RegExp(`[${RTL}]`);
// From one right-to-left letter to the last that follows with no other letter between.
const RTL_STRETCH = new RegExp(`([${RTL}](?:[^\\p{L}${RTL}]*[${RTL}])*)`, "u");
const LTR_LETTER = `(?![${RTL}])\\p{L}`;
const HAS_LTR = new RegExp(LTR_LETTER, "u");
// From a left-to-right letter to the last letter or digit before right-to-left text.
const LTR_STRETCH = new RegExp(`(${LTR_LETTER}(?:[^${RTL}]*(?![${RTL}])[\\p{L}\\p{M}\\p{N}])?)`, "u");
// The scripts of India and South-East Asia, which Word formats as it does right-to-left text.
const COMPLEX = "\\u0900-\\u109f\\u1780-\\u17ff";
export const HAS_COMPLEX = new RegExp(`[${COMPLEX}]`);
const COMPLEX_STRETCH = new RegExp(`([${COMPLEX}](?:[^\\p{L}${COMPLEX}]*[${COMPLEX}])*)`, "u");
// A whole value whose groups of digits would change places, or a phone or account number among words.
const GROUPED_NUMBER = /\+\d|\d[^\d.,:]+\d/;
const NUMBER_STRETCH = /((?<![\d.,:])(?:\+|\((?=\d+\)))?\d(?:(?:[ /-]|\) ?| \()?\d){6,40}(?![\d:]))/;
const NEEDS_CARE = new RegExp(`[${COMPLEX}\\0-\\x1f&<>${RTL}\\ud800-\\udfff\\ufffe\\uffff]`);

export function runStart(properties: XmlElement | undefined): string {
  return `<w:r>${properties?.children.length ? serialize(properties) : ""}`;
}

/**
 * Makes the function that writes text inside the open `w:t` of a run with these properties. Where the text needs
 * other elements or runs, it closes and reopens the `w:t`.
 */
export function textWriter(properties: XmlElement | undefined, dialect: Dialect): (text: string) => string {
  if (isOn(child(properties, "w:rtl"))) {
    const turn = turner(properties, () => leftToRight(properties!, dialect));
    const writeOwn = (text: string): string => alternate(text.split(NUMBER_STRETCH), escapeLines, turn);
    return (text) => {
      if (HAS_RTL.test(text)) return alternate(text.split(LTR_STRETCH), writeOwn, turn);
      return HAS_LTR.test(text) || GROUPED_NUMBER.test(text) ? turn(text) : escapeLines(text);
    };
  }
  const asComplex = turner(properties, () => complexScript(properties, "w:cs", dialect));
  const turn = turner(properties, () => complexScript(properties, "w:rtl", dialect));
  const writeOwn = isOn(child(properties, "w:cs"))
    ? escapeLines
    : (text: string): string => alternate(text.split(COMPLEX_STRETCH), escapeLines, asComplex);
  const writeTurned = (text: string): string => alternate(text.split(NUMBER_STRETCH), turn, escapeLines);
  return (text) => {
    if (!NEEDS_CARE.test(text)) return text;
    if (!HAS_RTL.test(text)) return HAS_COMPLEX.test(text) ? writeOwn(text) : escapeLines(text);
    return HAS_LTR.test(text) ? alternate(text.split(RTL_STRETCH), writeOwn, writeTurned) : writeTurned(text);
  };
}

type Write = (text: string) => string;

/** Makes the function that interrupts a run, to write text in one with other properties. */
function turner(properties: XmlElement | undefined, turned: () => XmlElement): Write {
  let turn: string | undefined;
  let turnBack: string | undefined;
  return (text) => {
    turn ??= `</w:t></w:r>${runStart(turned())}${TEXT_START}`;
    turnBack ??= `</w:t></w:r>${runStart(properties)}${TEXT_START}`;
    return turn + escapeLines(text) + turnBack;
  };
}

/** Writes the pieces of a `split` whose pattern has one group. */
function alternate(pieces: string[], writeRest: Write, writeMatch: Write): string {
  return pieces.map((piece, index) => piece && (index % 2 ? writeMatch : writeRest)(piece)).join("");
}

/** The direction of the first letter. Undefined for text without letters. */
export function startsRightToLeft(text: string): boolean | undefined {
  const letter = /\p{L}/u.exec(text)?.[0];
  return letter === undefined ? undefined : HAS_RTL.test(letter);
}

/** Whether a property such as `w:rtl` is there and not switched off. */
export function isOn(property: XmlElement | undefined): boolean {
  return property !== undefined && !["0", "off", "false"].includes(property.attributes["w:val"] ?? "");
}

/** Whole runs that hold the text. */
export function textRuns(text: string, properties: XmlElement | undefined, dialect: Dialect): string {
  return `${runStart(properties)}${TEXT_START}${textWriter(properties, dialect)(text)}</w:t></w:r>`;
}

// Office programs export a line break inside a paragraph as a vertical tab.
function escapeLines(text: string): string {
  if (!/[\t\n\v\r]/.test(text)) return escapeText(text);
  return text
    .split(/(\r\n?|[\n\v\t])/)
    .map((piece, index) => (index % 2 ? `</w:t><w:${piece === "\t" ? "tab" : "br"}/>${TEXT_START}` : escapeText(piece)))
    .join("");
}

function complexScript(properties: XmlElement | undefined, mark: "w:rtl" | "w:cs", dialect: Dialect): XmlElement {
  const result = properties ? clone(properties) : element("w:rPr");
  for (const [plain, complex] of twins(dialect)) copyProperty(result, plain, complex);
  setChild(result, element(mark));
  return result;
}

function leftToRight(properties: XmlElement, dialect: Dialect): XmlElement {
  const result = clone(properties);
  for (const [plain, complex] of twins(dialect)) copyProperty(result, complex, plain);
  removeChildren(result, "w:rtl", "w:cs");
  return result;
}

// Word formats complex scripts by the twins of bold, italic and size.
function twins({ complexBold, complexItalic, complexSize }: Dialect): [string, string][] {
  return Object.entries({ "w:b": complexBold, "w:i": complexItalic, "w:sz": complexSize });
}

function copyProperty(properties: XmlElement, from: string, to: string): void {
  const own = child(properties, from);
  if (own && !child(properties, to)) setChild(properties, { ...own, name: to });
}

/** Gives each child of every run below `parent` a run of its own, with the same formatting. */
export function explodeRuns(parent: XmlElement, wanted: (run: XmlElement) => boolean): void {
  rewrite(parent, (run) => {
    if (run.name !== "w:r" || !wanted(run)) return undefined;
    const properties = child(run, "w:rPr");
    const content = elementsOf(run).filter((node) => node !== properties);
    if (content.length < 2) return undefined;
    return content.map((node) => element("w:r", {}, properties ? [clone(properties), node] : [node]));
  });
}
