import type { Field, Json, Problem } from "../api/types.js";
import { nodeAt, valueAt } from "./data-paths.js";
import type { FieldNode } from "./field-nodes.js";
import { adviceOnUnfinished } from "./unfinished.js";

const LEADING_MARKER = /^([$#@]\{.*?\}|<#.*?>): /;
/** Markers, built-ins, encodings and the names of settings: words for authors, programmers and operators. */
const TECHNICAL = /[$#@]\{|<\/?#| \?[a-z]|base64|\bdata:|\b[A-Z]+_[A-Z_]+\b/;

const BY_CODE: Record<string, string> = {
  EMPTY_TEXT: "This is required, but it is blank.",
  DIVISION_BY_ZERO: "The document would divide by zero here.",
  NEAR_MISS: "This is almost a word that the document looks for. Check its capitals and spaces.",
  HALF_EVEN_ROUNDING: "This document rounds a half to the even digit, as 0.125 to 0.12. Check the amounts.",
  BARE_FRACTION: "This number is printed with a point. For a comma, type it with one.",
  LIMIT_EXCEEDED: "This is more than the server takes. Try a smaller file, or fewer rows.",
  CONVERTER_UNAVAILABLE: "This server cannot make a PDF of this document.",
};

const NOT_THE_FILE: Partial<Record<Field["kind"], string>> = {
  IMAGE: "This is not a picture. Choose a PNG, JPEG, GIF, BMP, WebP or SVG file.",
  DOCUMENT: "This is not a Word document. Choose a .docx file.",
};

/** What a problem means to someone who fills in the form. The server's own words stay where they are plain. */
export function plainMessage({ code, message, path }: Problem, root: FieldNode, data: Json): string {
  const field = path ? nodeAt(root, path)?.field : undefined;
  const advice = field && adviceOnUnfinished(field.kind, valueAt(data, path!));
  if (advice) return advice;
  if (code === "REQUIRED" && field) return field.kind === "LIST" ? "Add a row." : "A value is required.";
  if (code === "PATTERN_MISMATCH" && field?.description) return "This is not written as the help text asks.";
  const own = message.replace(LEADING_MARKER, "");
  const reworded = BY_CODE[code];
  if (reworded) return reworded;
  if (!TECHNICAL.test(own)) return own === message ? own : `${own.charAt(0).toUpperCase()}${own.slice(1)}.`;
  return (field && NOT_THE_FILE[field.kind]) ?? "The template has trouble with this. Its author can say why.";
}

/** `measures[2].text` as the form shows it: "Measures, row 3, Text". */
export function plainPlace(path: string, root: FieldNode): string {
  const steps = [...path.matchAll(/\[(\d+)\]|[^.[]+/g)].map(({ 0: step, 1: row, index }) =>
    row ? `row ${Number(row) + 1}` : nodeAt(root, path.slice(0, index + step.length))?.field.label,
  );
  return steps.filter(Boolean).join(", ");
}
