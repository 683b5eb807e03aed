import { decodeString, encodeString } from "../../../package/spreadsheet/string-escapes.js";
import { escapeText } from "../../../package/xml/escape.js";
import { serialize } from "../../../package/xml/serialize.js";
import { child, elementsOf, textOf, type XmlElement } from "../../../package/xml/tree.js";

export const LONGEST_TEXT = 32_767;

/** A stretch of a cell's text, with the markup of its formatting. */
export interface TextRun {
  text: string;
  properties: string;
}

// eslint-disable-next-line no-control-regex
const NEEDS_CARE = /[&<>_\0-\x1f]|^ | $/;

/** True when it can be written as it is. */
export function isPlainText(text: string): boolean {
  return !NEEDS_CARE.test(text);
}

export function textXml(text: string): string {
  return isPlainText(text) ? `<t>${text}</t>` : `<t xml:space="preserve">${escapeText(encodeString(text))}</t>`;
}

export function runsXml(runs: readonly TextRun[]): string {
  return runs.map(({ text, properties }) => `<r>${properties}${textXml(text)}</r>`).join("");
}

/** The runs of a shared or inline string, without its phonetic guides. */
export function readRuns(item: XmlElement): TextRun[] {
  return elementsOf(item).flatMap((node) => {
    const text = node.name === "t" ? node : node.name === "r" && child(node, "t");
    const properties = child(node, "rPr");
    return text ? [{ text: decodeString(textOf(text)), properties: properties ? serialize(properties) : "" }] : [];
  });
}

export function joinRuns(runs: readonly TextRun[]): string {
  return runs.map(({ text }) => text).join("");
}
