import type { XmlElement } from "../../../../package/xml/tree.js";
import type { Picture } from "../../../../pictures/picture.js";
import type { ListKind } from "../../../html/lists.js";
import type { Tell } from "../../../html/parse-html.js";
import type { Dialect } from "../dialect.js";

/** What rich text needs from the document that it lands in. */
export interface RichHost {
  dialect: Dialect;
  /** The `w:pPr` and `w:rPr` of the place where it lands, which plain paragraphs and runs keep. */
  paragraphProperties: XmlElement | undefined;
  runProperties: XmlElement | undefined;
  /** The room for a table or picture, in twentieths of a point. */
  columnWidth: number;
  /** The template's id of a style that `ensureRichStyles` provides, by its name: `heading 1`, `Hyperlink`, … */
  styleId(name: string): string;
  /** Starts a list with nine levels and returns the id that its paragraphs refer to. */
  startList(kind: ListKind, level: number, start: number): string;
  /** Wraps runs in a hyperlink. Returns them unchanged when the scheme is not allowed. */
  link(url: string, runs: string): string;
  /** The picture in a `data:` URI. Undefined when there is none to show; the host has reported why. */
  loadPicture(uri: string): Picture | undefined;
  /** The `w:drawing` or `w:pict` of an inline picture, at most as wide as the column. Sizes are in CSS pixels. */
  picture(picture: Picture, alt: string, size: { width: number; height: number }): string;
  tell: Tell;
  /** Runs that hold the text: escaped, with line breaks, tabs and right-to-left text taken care of. */
  runs(text: string, properties: XmlElement): string;
}

/** A paragraph as its `w:pPr` and its runs, so that the first and last can join the text around them; or a table. */
export type RichBlock =
  { type: "paragraph"; properties: string; runs: string; plain: boolean } | { type: "table"; xml: string };
