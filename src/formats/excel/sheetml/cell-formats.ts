import { getFormatFromId, getFormatInfo, isValidFormat } from "numfmt";
import { child, elementsOf, type XmlElement } from "../../../package/xml/tree.js";

/** What a number format is made for. */
export type FormatKind = "general" | "number" | "date" | "datetime" | "time" | "text";

// ISO 29500, 18.8.30. The ids from 27 on differ from one East Asian or Thai locale to another, but not in kind.
const BUILT_IN: [FormatKind, number[]][] = [
  ["general", [0]],
  ["text", [49]],
  ["date", [14, 15, 16, 17, 27, 28, 29, 30, 31, 36, 50, 51, 52, 53, 54, 57, 58, 71, 72, 73, 74, 81]],
  ["datetime", [22, 77]],
  ["time", [18, 19, 20, 21, 32, 33, 34, 35, 55, 56, 75, 76]],
];

export interface NumberFormat {
  kind: FormatKind;
  code: string;
}

export function builtInFormat(id: string): NumberFormat {
  const [kind = "number"] = BUILT_IN.find(([, ids]) => ids.includes(Number(id))) ?? [];
  return { kind, code: getFormatFromId(Number(id)) || "General" };
}

/** The number format of each cell style. */
export function readNumberFormats(styles: XmlElement | undefined): NumberFormat[] {
  const own = new Map<string | undefined, NumberFormat>();
  for (const {
    attributes: { numFmtId, formatCode: code = "" },
  } of elementsOf(child(styles, "numFmts")))
    own.set(numFmtId, { kind: kindOfCode(code), code });
  return elementsOf(child(styles, "cellXfs")).map(
    ({ attributes: { numFmtId = "0" } }) => own.get(numFmtId) ?? builtInFormat(numFmtId),
  );
}

function kindOfCode(code: string): FormatKind {
  if (/^(general)?$/i.test(code) || !isValidFormat(code)) return "general";
  // An elapsed time, such as [h]:mm, is a number of days.
  if (/\[(h+|m+|s+)\]/i.test(code)) return "number";
  const { type } = getFormatInfo(code);
  if (type === "date" || type === "datetime" || type === "time" || type === "text") return type;
  // Only decoration, such as `"No. "@` or `;;;`, says nothing about the value.
  return /[0#?]|general/i.test(code.replace(/"[^"]*"|\[[^\]]*\]/g, "")) ? "number" : "general";
}
