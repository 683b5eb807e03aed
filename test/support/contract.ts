// The parts of a long document: headings, numbered clauses, contents, references and sections.
import { blocks, docxWith, field, fieldMark, fieldStart, p, runs, xml } from "./word.js";

const level = (index, format, text, style = "") =>
  `<w:lvl w:ilvl="${index}"><w:start w:val="1"/><w:numFmt w:val="${format}"/>` +
  `${style && `<w:pStyle w:val="${style}"/>`}<w:lvlText w:val="${text}"/></w:lvl>`;
const style = (id, name, properties = "") =>
  `<w:style w:type="paragraph" w:styleId="${id}"><w:name w:val="${name}"/><w:pPr>${properties}</w:pPr></w:style>`;
const numbered = (index) => `<w:numPr><w:ilvl w:val="${index}"/><w:numId w:val="1"/></w:numPr>`;

export const PARTS = {
  styles:
    style("H1", "heading 1", `${numbered(0)}<w:outlineLvl w:val="0"/>`) +
    style("H2", "heading 2", `${numbered(1)}<w:outlineLvl w:val="1"/>`) +
    style("T1", "toc 1") +
    style("Part", "Part", '<w:outlineLvl w:val="0"/>') +
    style("Annex", "Annex"),
  numbering:
    `<w:abstractNum w:abstractNumId="0">${level(0, "decimal", "%1.", "H1")}${level(1, "decimal", "%1.%2", "H2")}` +
    `${level(2, "lowerLetter", "(%3)")}</w:abstractNum><w:num w:numId="1"><w:abstractNumId w:val="0"/></w:num>`,
};

export const contract = (...body) => docxWith({ parts: PARTS }, ...body);
export const withProperties = (properties, ...items) => p(xml(`<w:pPr>${properties}</w:pPr>`), ...items);
export const styled = (id, ...items) => withProperties(`<w:pStyle w:val="${id}"/>`, ...items);
export const heading = (depth, ...items) => styled(`H${depth}`, ...items);
export const item = (...items) => withProperties(numbered(2), ...items);

/** Its name is `_Ref` and the number. */
export const target = (number, ...items) =>
  xml(`<w:bookmarkStart w:id="${number}" w:name="_Ref${number}"/>${runs(items)}<w:bookmarkEnd w:id="${number}"/>`);
export const reference = (number, switches = "\\r") => field(`REF _Ref${number} ${switches} \\h`, "9");

export const contents = (switches = '\\o "1-3" \\h') =>
  xml(blocks([styled("T1", fieldStart(`TOC ${switches}`), "Old\t7"), p(fieldMark("end"))]));

export const sectionBreak = (more = "") =>
  withProperties(
    `<w:sectPr><w:headerReference w:type="default" r:id="rIdheader"/><w:pgSz w:w="11906" w:h="16838"/>${more}</w:sectPr>`,
  );

/** A field whose instruction is made of texts and other fields. */
export function nested(...parts) {
  const code = (text) =>
    xml(`<w:r><w:instrText xml:space="preserve">${text.replaceAll("<", "&lt;")}</w:instrText></w:r>`);
  const instruction = parts.map((part) => (typeof part === "string" ? code(part) : part));
  return xml(runs([fieldMark("begin"), ...instruction, fieldMark("separate"), "old", fieldMark("end")]));
}

/** What each section's header says, following "link to previous". */
export function headersOf(result) {
  let shown;
  return result.all("w:sectPr").map(({ children }) => {
    const own = children.find(({ name }) => name === "w:headerReference");
    return (shown = own ? result.part(result.target(own.attributes["r:id"])).text : shown);
  });
}

/** Unless `kind` is "Permanent", its cross-reference loses its target, which shows only once the file is written. */
export const losingTarget = () =>
  contract(p("See ", field("REF _Ref1", "Clause")), '<#if kind == "Permanent">', p(target(1, "Clause")), "</#if>");
