import { attributesOf, holdsBinary, holdsText, scanXml, type XmlPiece } from "../../wordml/scan-xml.js";
import { attributeFormat, STYLE_LENGTH, type AttributeFormat } from "./attribute-formats.js";

/** Where in the XML a marker stands. "text" is in a `w:t`, "plain" in any other element that holds text, and "tag" inside a tag but outside any attribute's value. */
export type ValueSite =
  /** `around` names the nearest open elements, from the inside out. */
  | { type: "text" | "between"; around: string[] }
  | { type: "plain" | "binary" | "instruction" | "tag" | "cdata" | "comment" }
  | { type: "attribute"; format: AttributeFormat | undefined }
  | { type: "link"; isStart: boolean };

const NEAREST = 6;
const LINK_ATTRIBUTES = new Set(["w:dest", "href"]);

/**
 * Makes the function that finds the site of an offset, for offsets in rising order. `masked` is the template with its
 * markers blanked out.
 */
export function siteFinder(source: string, masked: string): (offset: number) => ValueSite {
  const pieces = scanXml(masked);
  let piece: XmlPiece | undefined;
  let enclosing: string | undefined;
  let inText: string | undefined;
  const open: string[] = [];
  return (offset) => {
    while (!piece || piece.end <= offset) {
      // A text stays open across the breaks that authors put in it.
      if (piece?.type === "open") inText = holdsText(piece.name) ? piece.name : inText;
      if (piece?.type === "close" && piece.name === inText) inText = undefined;
      // Two branches may each start the element that one end tag closes.
      if (piece?.type === "open" && piece.name !== enclosing) open.push(piece.name);
      if (piece?.type === "close" && open.includes(piece.name)) open.length = open.lastIndexOf(piece.name);
      if (piece?.name) enclosing = piece.type === "open" ? piece.name : undefined;
      piece = pieces.next().value as XmlPiece;
    }
    if (piece.type === "comment") return { type: "comment" };
    if (piece.type !== "text" && piece.type !== "cdata") return siteInTag(source, masked, piece, offset);
    if (holdsBinary(enclosing ?? "")) return { type: "binary" };
    if (piece.type === "cdata") return { type: "cdata" };
    if (enclosing === "w:instrText") return { type: "instruction" };
    const around = open.slice(-NEAREST).reverse();
    if (inText === "w:t") return { type: "text", around };
    if (enclosing && holdsText(enclosing) && enclosing !== "Relationships") return { type: "plain" };
    return { type: "between", around };
  };
}

function siteInTag(source: string, masked: string, tag: XmlPiece, offset: number): ValueSite {
  const attribute = attributesOf(masked, tag).find(({ start, end }) => start <= offset && offset < end);
  if (!attribute) return { type: "tag" };
  if (attribute.name === "w:instr") return { type: "instruction" };
  const isLink =
    LINK_ATTRIBUTES.has(attribute.name) ||
    (attribute.name === "Target" && /TargetMode\s*=\s*["']External/.test(masked.slice(tag.start, tag.end)));
  const isStart =
    !masked.slice(attribute.start, offset).trim() && !source.slice(attribute.start, offset).includes("${");
  if (isLink) return { type: "link", isStart };
  const isLength =
    attribute.name === "style" &&
    source[offset - 1] === ":" &&
    /^ +(pt|px|in|cm|mm)\b/.test(masked.slice(offset, attribute.end));
  if (isLength) return { type: "attribute", format: STYLE_LENGTH };
  const isWhole =
    isStart && !masked.slice(offset, attribute.end).trim() && !source.slice(offset + 1, attribute.end).includes("${");
  return { type: "attribute", format: isWhole ? attributeFormat(tag.name, attribute.name) : undefined };
}
