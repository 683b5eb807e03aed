import { escapeText } from "../../../package/xml/escape.js";
import { serialize } from "../../../package/xml/serialize.js";
import { child, clone, element, elementsOf, rewrite, type XmlElement } from "../../../package/xml/tree.js";
import { setChild } from "./child-order.js";
import type { Dialect } from "./dialect.js";

export const TEXT_START = '<w:t xml:space="preserve">';

const RTL = "\\u0590-\\u08ff\\ufb1d-\\ufdff\\ufe70-\\ufefc";
const HAS_RTL = new RegExp(`[${RTL}]`);
// From one right-to-left letter to the last that follows with no other letter between.
const RTL_STRETCH = new RegExp(`([${RTL}](?:[^\\p{L}${RTL}]*[${RTL}])*)`, "u");
const HAS_LTR = new RegExp(`(?![${RTL}])\\p{L}`, "u");
const NEEDS_CARE = new RegExp(`[\\0-\\x1f&<>${RTL}\\ud800-\\udfff\\ufffe\\uffff]`);

export function runStart(properties: XmlElement | undefined): string {
  return `<w:r>${properties?.children.length ? serialize(properties) : ""}`;
}

/**
 * Makes the function that writes text inside the open `w:t` of a run with these properties. Where the text needs
 * other elements or runs, it closes and reopens the `w:t`.
 */
export function textWriter(properties: XmlElement | undefined, dialect: Dialect): (text: string) => string {
  let turnRight: string | undefined;
  let turnBack: string | undefined;
  return (text) => {
    if (!NEEDS_CARE.test(text)) return text;
    if (!HAS_RTL.test(text)) return escapeLines(text);
    turnRight ??= `</w:t></w:r>${runStart(rightToLeft(properties, dialect))}${TEXT_START}`;
    turnBack ??= `</w:t></w:r>${runStart(properties)}${TEXT_START}`;
    const stretches = HAS_LTR.test(text) ? text.split(RTL_STRETCH) : ["", text];
    return stretches
      .map((stretch, index) => (index % 2 ? turnRight + escapeLines(stretch) + turnBack : escapeLines(stretch)))
      .join("");
  };
}

/** Whole runs that hold the text. */
export function textRuns(text: string, properties: XmlElement | undefined, dialect: Dialect): string {
  return `${runStart(properties)}${TEXT_START}${textWriter(properties, dialect)(text)}</w:t></w:r>`;
}

function escapeLines(text: string): string {
  if (!/[\t\n\r]/.test(text)) return escapeText(text);
  return text
    .split(/(\r\n?|\n|\t)/)
    .map((piece, index) => (index % 2 ? `</w:t><w:${piece === "\t" ? "tab" : "br"}/>${TEXT_START}` : escapeText(piece)))
    .join("");
}

// Word formats right-to-left text by the complex-script twins of bold, italic and size.
function rightToLeft(properties: XmlElement | undefined, dialect: Dialect): XmlElement {
  const result = properties ? clone(properties) : element("w:rPr");
  const twins = { "w:b": dialect.complexBold, "w:i": dialect.complexItalic, "w:sz": dialect.complexSize };
  for (const [name, twin] of Object.entries(twins)) {
    const own = child(result, name);
    if (own && !child(result, twin)) setChild(result, { ...own, name: twin });
  }
  setChild(result, element("w:rtl"));
  return result;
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
