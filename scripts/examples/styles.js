import { border, COLOURS, TEXT_WIDTH, val } from "./markup.js";

const { ink, muted } = COLOURS;
const BOLD = "<w:b/>";
const RIGHT = val("jc", "right");

const text = (points, colour) => val("color", colour) + val("sz", points * 2);
const spacing = (before, after) =>
  `<w:spacing w:before="${before}" w:after="${after}" w:line="252" w:lineRule="auto"/>`;
const tabs = (kind, ...stops) =>
  `<w:tabs>${stops.map((stop) => `<w:tab w:val="${kind}" w:pos="${stop}"/>`).join("")}</w:tabs>`;

function style(type, name, basedOn, properties) {
  const id = name.replace(/(?:^| )(.)/g, (_, initial) => initial.toUpperCase());
  return (
    `<w:style w:type="${type}"${basedOn || type === "character" ? "" : ' w:default="1"'} w:styleId="${id}">` +
    `${val("name", name)}${basedOn ? val("basedOn", basedOn) : ""}${type === "table" ? "" : "<w:qFormat/>"}` +
    `${properties}</w:style>`
  );
}

const paragraph = (name, basedOn, layout, look = "") =>
  style("paragraph", name, basedOn, `<w:pPr>${layout}</w:pPr><w:rPr>${look}</w:rPr>`);

function table(name, basedOn, sides, margin) {
  const margins = ["left", "right"].map((side) => `<w:${side} w:w="${margin}" w:type="dxa"/>`).join("");
  const borders = sides.map((side) => border(side)).join("");
  const properties = `<w:tblBorders>${borders}</w:tblBorders><w:tblCellMar>${margins}</w:tblCellMar>`;
  return style("table", name, basedOn, `<w:tblPr>${properties}</w:tblPr>`);
}

/** The styles that all examples share, in one accent colour. */
export function styles(accent, language = "en-GB") {
  const font = '<w:rFonts w:ascii="Arial" w:hAnsi="Arial" w:cs="Arial"/>';
  const heading = (level, before, look) =>
    paragraph(
      `heading ${level}`,
      "Normal",
      `<w:keepNext/>${spacing(before, 100)}${val("outlineLvl", level - 1)}`,
      look,
    );
  const margin = (name, rule) =>
    paragraph(name, "Normal", rule + tabs("right", TEXT_WIDTH) + spacing(0, 0), text(8, muted));
  return [
    paragraph("Normal", "", spacing(0, 120), font + text(10, ink) + val("lang", language)),
    paragraph("Title", "Normal", spacing(120, 40), BOLD + text(26, accent)),
    paragraph("Subtitle", "Normal", spacing(0, 240), text(12, muted)),
    paragraph("Lead", "Normal", spacing(60, 60), text(13, ink)),
    heading(1, 280, BOLD + text(12, accent)),
    heading(2, 200, BOLD + text(10.5, ink)),
    margin("header", ""),
    margin("footer", `<w:pBdr>${border("top", COLOURS.line, 4, 6)}</w:pBdr>`),
    paragraph("Table Text", "Normal", spacing(60, 60), text(9.5, ink)),
    paragraph("Table Heading", "TableText", "<w:keepNext/>", BOLD + text(9, "FFFFFF")),
    paragraph("Amount Heading", "TableHeading", RIGHT),
    paragraph("Amount", "TableText", RIGHT),
    paragraph("Centred", "TableText", val("jc", "center")),
    paragraph("Total", "Amount", spacing(100, 100), BOLD + text(12, accent)),
    paragraph("Label", "TableText", "", BOLD + text(8.5, muted)),
    paragraph("Note", "TableText", "", text(8.5, muted)),
    paragraph("Options", "TableText", tabs("left", 2700, 5400)),
    paragraph("Signature Line", "Note", spacing(560, 60)),
    style("character", "Strong", "", `<w:rPr>${BOLD}</w:rPr>`),
    style("character", "Brand", "", `<w:rPr>${BOLD}${text(10, accent)}</w:rPr>`),
    style("character", "Template Tag", "", `<w:rPr>${text(8.5, "7C3AED")}</w:rPr>`),
    table("Normal Table", "", [], 108).replace("NormalTable", "TableNormal"),
    table("Table Grid", "TableNormal", ["top", "left", "bottom", "right", "insideH", "insideV"], 108),
    table("Table Ruled", "TableNormal", ["bottom", "insideH"], 108),
    table("Table Layout", "TableNormal", [], 0),
  ].join("");
}
