import { element, rewrite, textOf, type XmlElement } from "../../../package/xml/tree.js";
import { isOrdinaryLink } from "../../markers/ordinary-link.js";
import { CURRENT_RESULT, findFieldCodes, instructionWords, type FieldCode } from "../wordml/field-codes.js";
import { elementsBetween } from "./elements-between.js";

// Fields that are worked out from the document alone, and whose stored result may be stale or missing.
// A TOC is not among them: LibreOffice works out the page numbers of its entries only once they stand free.
const KEPT_FIELDS = new Set(
  `PAGE NUMPAGES SECTION SECTIONPAGES NUMWORDS NUMCHARS PAGEREF REF NOTEREF STYLEREF SEQ HYPERLINK DATE TIME
  AUTONUM AUTONUMLGL AUTONUMOUT LISTNUM SYMBOL EQ FORMTEXT FORMCHECKBOX FORMDROPDOWN
  DOCPROPERTY TITLE SUBJECT AUTHOR KEYWORDS COMMENTS`.split(/\s+/),
);
const FIELD_PARTS = new Set(["w:fldChar", "w:instrText", "w:delInstrText"]);

/** Leaves only the stored result of every other field, such as INCLUDETEXT, INCLUDEPICTURE, LINK, DDE and FILENAME. */
export function freezeFields(root: XmlElement): void {
  const kept = new Set<XmlElement | undefined>();
  const keywords = new Map<XmlElement, string>();
  const frozen = new Map<XmlElement, XmlElement>();
  for (const field of findFieldCodes(root).reverse()) {
    const outerIsKept = !field.inInstructionOf || keywords.has(field.inInstructionOf.begin);
    const isCurrent = field.begin.attributes["w:dirty"] === CURRENT_RESULT["w:dirty"] && field.separate;
    if (outerIsKept && isKept(field.instruction) && !isCurrent) {
      keywords.set(field.begin, takeKeyword(field));
      for (const node of [field.separate, field.end, ...field.instructionTexts]) kept.add(node);
    } else frozen.set(field.begin, field.separate ?? field.end);
  }
  // The results of inner fields are part of the outer instruction, and never shown.
  const hidden = new Set(elementsBetween(root, frozen, "w:t"));
  rewrite(root, (node) => {
    // With its keyword right behind its start, no text or inner field can make another kind of field of it.
    const keyword = keywords.get(node);
    if (keyword) return [node, element("w:instrText", { "xml:space": "preserve" }, [` ${keyword} `])];
    if (node.name === "w:fldSimple" && !isKept(node.attributes["w:instr"] ?? "")) return node.children;
    return hidden.has(node) || (FIELD_PARTS.has(node.name) && !kept.has(node)) ? [] : undefined;
  });
}

function keywordOf(instruction: string): RegExpExecArray | null {
  return /^\s*([a-z]+)(?=[\s\\"]|$)/i.exec(instruction);
}

function isKept(instruction: string): boolean {
  const keyword = keywordOf(instruction)?.[1]!.toUpperCase() ?? "";
  if (keyword !== "HYPERLINK") return KEPT_FIELDS.has(keyword);
  const [, target = ""] = instructionWords(instruction);
  return target === "\\l" || isOrdinaryLink(target);
}

function takeKeyword({ instruction, instructionTexts }: FieldCode): string {
  const [start, keyword] = keywordOf(instruction)!;
  let left = start.length;
  for (const node of instructionTexts) {
    const text = textOf(node);
    node.children = [text.slice(left)];
    node.attributes["xml:space"] = "preserve";
    left = Math.max(0, left - text.length);
  }
  return keyword!;
}
