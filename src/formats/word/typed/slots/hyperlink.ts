import { escapeAttribute } from "../../../../package/xml/escape.js";
import type { RenderState } from "../../../program/render-state.js";
import type { Dialect } from "../../wordml/dialect.js";

/** The value of `r:id`, or in Word 2003 of `w:dest`, that makes a hyperlink lead to the URL. */
export function linkTarget(state: RenderState, url: string, { name, namespaces }: Dialect): string {
  return name === "word2003" ? escapeAttribute(url) : state.relate(`${namespaces.r}/hyperlink`, url, true);
}

export function hyperlink(state: RenderState, url: string, runs: string, dialect: Dialect): string {
  const target = linkTarget(state, url, dialect);
  if (dialect.name === "word2003") return `<w:hlink w:dest="${target}">${runs}</w:hlink>`;
  return `<w:hyperlink xmlns:r="${dialect.namespaces.r}" r:id="${target}">${runs}</w:hyperlink>`;
}
