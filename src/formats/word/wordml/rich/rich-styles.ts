import { parseFragment } from "../../../../package/xml/parse.js";
import { element, elementsOf, valueAt, type XmlElement } from "../../../../package/xml/tree.js";
import type { Dialect } from "../dialect.js";
import { isDefaultStyle } from "../styles.js";
import { widthAttributes } from "./width-attributes.js";

interface StyleDefinition {
  /** Word's own name for a built-in style, which is the same in every language. */
  name: string;
  type: "paragraph" | "character" | "table";
  properties: string;
}

// In half-points.
const HEADING_SIZES = [32, 28, 24, 22, 22, 20];
const MUTED = '<w:color w:val="595959"/>';

/**
 * Adds to `w:styles` those that rich text uses and the template lacks. Returns the means to find a style's id by its
 * name, since Word translates ids: `heading 1` is `berschrift1` in a German file.
 */
export function ensureRichStyles(styles: XmlElement, dialect: Dialect): (name: string) => string {
  const existing = elementsOf(styles, "w:style").filter((style) => idOf(style));
  const taken = new Set(existing.map((style) => idOf(style).toLowerCase()));
  const ids = new Map(existing.map((style) => [valueAt(style, "w:name")?.toLowerCase(), idOf(style)]));
  for (const { name, type, properties } of definitions(dialect)) {
    if (ids.has(name.toLowerCase())) continue;
    let id = name.replace(/(?:^| )(.)/g, (_, initial: string) => initial.toUpperCase());
    while (taken.has(id.toLowerCase())) id += "0";
    ids.set(name.toLowerCase(), id);
    const style = parseFragment(
      `<w:style w:type="${type}" w:styleId="${id}"><w:name w:val="${name}"/>${properties}</w:style>`,
    )[0]!;
    const base = existing.find((other) => other.attributes["w:type"] === type && isDefaultStyle(other));
    if (base) style.children.splice(1, 0, element("w:basedOn", { "w:val": idOf(base) }));
    styles.children.push(style);
  }
  return (name) => ids.get(name.toLowerCase()) ?? name;
}

function idOf(style: XmlElement): string {
  return style.attributes["w:styleId"] ?? "";
}

function definitions(dialect: Dialect): StyleDefinition[] {
  const { left, right } = dialect;
  const size = (value: number): string => `<w:sz w:val="${value}"/><${dialect.complexSize} w:val="${value}"/>`;
  const bold = `<w:b/><${dialect.complexBold}/>`;
  const italic = `<w:i/><${dialect.complexItalic}/>`;
  const fonts = ["ascii", dialect.name === "word2003" ? "h-ansi" : "hAnsi", "cs"];
  const monospace = `<w:rFonts ${fonts.map((script) => `w:${script}="Courier New"`).join(" ")}/>`;
  const line = (side: string): string => `<w:${side} w:val="single" w:sz="4" w:space="0" w:color="BFBFBF"/>`;
  const margin = (side: string): string => `<w:${side} ${widthAttributes(108, dialect)}/>`;
  const paragraph = (name: string, layout: string, text: string): StyleDefinition => ({
    name,
    type: "paragraph",
    properties: `<w:pPr>${layout}</w:pPr>${text && `<w:rPr>${text}</w:rPr>`}`,
  });
  return [
    ...HEADING_SIZES.map((value, level) =>
      paragraph(
        `heading ${level + 1}`,
        `<w:keepNext/><w:keepLines/><w:spacing w:before="240" w:after="80"/><w:outlineLvl w:val="${level}"/>`,
        bold + (level === 4 ? italic : "") + size(value),
      ),
    ),
    paragraph("List Paragraph", `<w:ind w:${left}="720"/><w:contextualSpacing/>`, ""),
    paragraph(
      "Quote",
      `<w:pBdr><w:left w:val="single" w:sz="18" w:space="8" w:color="BFBFBF"/></w:pBdr><w:ind w:${left}="360"/>`,
      italic + MUTED,
    ),
    paragraph("HTML Preformatted", '<w:shd w:val="clear" w:color="auto" w:fill="F2F2F2"/>', monospace + size(19)),
    paragraph("caption", '<w:spacing w:before="60" w:after="120"/>', italic + MUTED + size(18)),
    { name: "HTML Code", type: "character", properties: `<w:rPr>${monospace}</w:rPr>` },
    {
      name: "Hyperlink",
      type: "character",
      properties: '<w:rPr><w:color w:val="0563C1"/><w:u w:val="single"/></w:rPr>',
    },
    {
      name: "Table Grid",
      type: "table",
      properties:
        `<w:tblPr><w:tblBorders>${["top", left, "bottom", right, "insideH", "insideV"].map(line).join("")}` +
        `</w:tblBorders><w:tblCellMar>${margin(left)}${margin(right)}</w:tblCellMar></w:tblPr>`,
    },
  ];
}
