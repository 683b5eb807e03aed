import type { Dialect } from "../dialect.js";

/** The attributes of a table's width or margin, given in twentieths of a point. Strict demands a unit. */
export function widthAttributes(width: number, dialect: Dialect): string {
  return `w:w="${dialect.name === "strict" ? `${width / 20}pt` : width}" w:type="dxa"`;
}
