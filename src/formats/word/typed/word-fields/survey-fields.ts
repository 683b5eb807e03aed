import { descendants, valueAt, type XmlElement } from "../../../../package/xml/tree.js";
import { isDynamic, isRichMarker } from "../../../program/nodes.js";
import { chainOf, walkScopes, type ScopePosition } from "../../../program/scopes.js";
import { REFRESHED } from "../../finishing/refresh/refresh-fields.js";
import { allFieldsIn, instructionWords, type FieldCode } from "../../wordml/field-codes.js";
import { rangeMarkOf } from "../../wordml/ranges.js";
import { keepCaptions, PLAIN_SEQUENCE } from "../../wordml/sequences.js";
import { styleNamedBy, Styles } from "../../wordml/styles.js";
import type { Draft, DraftPart } from "../draft/draft.js";

interface Use extends ScopePosition {
  part: DraftPart;
  instruction: string;
  keyword: string;
  /** The field in whose instruction it stands. */
  outer?: FieldCode;
}

const CELL_ADDRESS = /\b[A-Z]\d{1,2}\b/i;
const ONLY_WORD = "Generate with the option updateFields to have Word update it on opening";
const TYPE_THEM = "It is not filled. Type merge fields or markers in its place";
const ONE_RECORD = "A document takes one record, so it is ignored. For many on a page, use <#list> or ${list[].name}";
const NO_QUESTIONS = "Nobody is asked, so it keeps its text. Type a marker in its place";

const KEEPS_TEXT = "It keeps what the template last showed. Type a marker or plain text in its place";

/** The fields that a document works out or that no data bears on, with the switches that are followed where that matters. */
const UNDERSTOOD = new Map<string, string | undefined>([
  ...`formula IF COMPARE QUOTE MERGEFIELD DATE TIME PAGE NUMPAGES SECTION SECTIONPAGES PAGEREF HYPERLINK SYMBOL EQ ADVANCE
    AUTONUM AUTONUMLGL AUTONUMOUT LISTNUM MACROBUTTON GOTOBUTTON FORMTEXT FORMCHECKBOX FORMDROPDOWN TC XE TA PRIVATE PRINT
    DOCPROPERTY TITLE SUBJECT AUTHOR KEYWORDS COMMENTS CITATION BIBLIOGRAPHY ADDIN EMBED SHAPE CONTROL HTMLCONTROL
    INCLUDEPICTURE AUTOTEXTLIST`
    .split(/\s+/)
    .map((keyword) => [keyword, undefined] as const),
  ["TOC", "abcfhlnoptuwxz*"],
  ["REF", "hnprtw*#"],
  ["NOTEREF", "fh*"],
  ["STYLEREF", "lnprstw*"],
  ["SEQ", "chnrs*#"],
]);

const ADVICE: Record<string, string> = {
  INDEX: `It keeps the template's entries. ${ONLY_WORD}`,
  TOA: `It keeps the template's entries. ${ONLY_WORD}`,
  GREETINGLINE: TYPE_THEM,
  ADDRESSBLOCK: TYPE_THEM,
  MERGEBARCODE: "It is not filled. Type @{name?qr} or @{name?barcode} in its place",
  NEXT: ONE_RECORD,
  NEXTIF: ONE_RECORD,
  SKIPIF: "It is ignored. Leave such records out of the data",
  MERGEREC: TYPE_THEM,
  MERGESEQ: TYPE_THEM,
  ASK: NO_QUESTIONS,
  FILLIN: NO_QUESTIONS,
  DATABASE: "It keeps the template's rows. Type ${list[].column} in a table in its place",
};
/** These are wrong in any generated document, and the others only once data changes the text. */
const MAIL_MERGE = /^(GREETINGLINE|ADDRESSBLOCK|MERGE\w+|NEXT\w*|SKIPIF)$/;

/** Warns of Word's own fields that a document cannot get right. Returns the template's bookmarks if any field needs refreshing. */
export function surveyFields(draft: Draft): Set<string> | undefined {
  const positions = new Map<XmlElement, ScopePosition>();
  const uses = draft.stories.flatMap((part) => usesIn(part, positions));
  if (uses.length === 0) return undefined;
  const changes = draft.stories.some(({ root }) => isDynamic(root));
  const bookmarks = new Map(
    [...positions].flatMap(([node, position]) => {
      const name = rangeMarkOf(node)?.kind === "bookmark" && node.attributes["w:name"];
      return name ? [[name.toLowerCase(), position] as const] : [];
    }),
  );
  const told = new Set<string>();
  for (const use of uses.filter(({ keyword }) => changes || MAIL_MERGE.test(keyword))) {
    const advice = adviceOn(use, draft, positions);
    if (advice && !told.has(advice + use.keyword))
      draft.warn("STALE_FIELD", use.location, `There is a ${use.keyword} field. ${advice}.`);
    told.add(advice + use.keyword);
    warnOfLostTarget(use, bookmarks, draft);
  }
  if (!changes) keepCaptions(draft.main.root);
  const needsRefresh = (use: Use): boolean =>
    isPageReference(use) || (REFRESHED.test(use.instruction) && !PLAIN_SEQUENCE.test(use.instruction));
  return changes && uses.some(needsRefresh) ? new Set(bookmarks.keys()) : undefined;
}

/** Word itself updates those in headers and footers. */
function isPageReference({ keyword, part }: Use): boolean {
  return keyword === "PAGEREF" && part.kind === "main";
}

function usesIn(part: DraftPart, positions: Map<XmlElement, ScopePosition>): Use[] {
  const fields = allFieldsIn(part.root);
  if (fields.length > 0 || part.kind === "main")
    walkScopes(part.root, (node, position) => void positions.set(node, position));
  return fields.map(({ node, ...code }) => ({
    ...positions.get(node)!,
    ...code,
    part,
    keyword: /^\s*([a-z]*)/i.exec(code.instruction)![1]!.toUpperCase() || "formula",
  }));
}

function adviceOn(use: Use, draft: Draft, positions: ReadonlyMap<XmlElement, ScopePosition>): string | undefined {
  const { keyword, instruction, outer, part } = use;
  if (keyword === "TOC" && !draft.package)
    return "It keeps the template's entries in Word 2003 XML. DOCX and PDF list the true ones";
  const unknownSwitch = switchesOf(instruction).find((letter) => UNDERSTOOD.get(keyword)?.includes(letter) === false);
  if (unknownSwitch) return `Its switch \\${unknownSwitch} is not followed. ${ONLY_WORD}`;
  if (Object.hasOwn(ADVICE, keyword)) return ADVICE[keyword];
  if (!UNDERSTOOD.has(keyword)) return KEEPS_TEXT;
  if (keyword === "SEQ" && /^\s*SEQ\s+\S+\s+[^\s\\]/i.test(instruction))
    return "It names a bookmark, so it keeps the template's number. Insert a cross-reference in its place";
  if (isPageReference(use) && !/\s_Toc/.test(instruction) && !draft.package)
    return "It keeps the template's number in Word 2003 XML. DOCX and PDF show the true one";
  if (/^(PAGE|NUMPAGES|SECTIONPAGES)$/.test(keyword) && /^\s*(=|IF\b)/i.test(outer?.instruction ?? ""))
    return "It stands in an IF or a formula, which Word works out for each page, but a PDF shows the same on all";
  if (keyword === "formula" && CELL_ADDRESS.test(instruction) && repeatsRows(positions))
    return "It names cells by address, which does not follow repeated rows. Use ABOVE or LEFT, or a marker with ?sum";
  if (keyword === "SECTIONPAGES" && !everySectionRestarts(draft.main.root))
    return "It is true in a PDF only where its section's page numbers start at 1";
  if (keyword === "STYLEREF" && /^(header|footer)$/.test(part.kind) && mayVary(instruction, draft, positions))
    return "Word shows each page's own text there, but a PDF from LibreOffice before 7.6 does so only if it is a text without a number, and a page break comes before each";
  return undefined;
}

function switchesOf(instruction: string): string[] {
  return instructionWords(instruction).flatMap((word) => /^\\(.)/.exec(word.toLowerCase())?.[1] ?? []);
}

function repeatsRows(positions: ReadonlyMap<XmlElement, ScopePosition>): boolean {
  return [...positions].some(([node, { scope }]) => node.name === "w:tr" && scope?.repeated);
}

function everySectionRestarts(root: XmlElement): boolean {
  const sections = descendants(root, "w:sectPr");
  const restarts = (section: XmlElement): boolean =>
    descendants(section, "w:pgNumType").some(({ attributes }) => attributes["w:start"] === "1");
  return sections.length === 1 || sections.slice(1).every(restarts);
}

function mayVary(instruction: string, draft: Draft, positions: ReadonlyMap<XmlElement, ScopePosition>): boolean {
  const styles = new Styles(draft.styles);
  const name = styleNamedBy(instructionWords(instruction)[1] ?? "");
  const isStyled = (node: XmlElement): boolean => {
    if (node.name === "w:pPr") return styles.nameOf(valueAt(node, "w:pStyle")) === name;
    return node.name === "w:rPr" && styles.nameOf(valueAt(node, "w:rStyle")) === name;
  };
  const styled = [...positions].filter(([node]) => isStyled(node)).map(([, position]) => position);
  const bringsHeadings = name.startsWith("heading ") && [...positions.keys()].some(isRichMarker);
  return (
    bringsHeadings ||
    new Set(styled.map(({ location }) => location)).size > 1 ||
    styled.some(({ scope }) => scope?.repeated)
  );
}

function warnOfLostTarget(use: Use, bookmarks: ReadonlyMap<string, ScopePosition>, draft: Draft): void {
  const [, name = ""] = instructionWords(use.instruction);
  const target = /^(PAGE|NOTE)?REF$/.test(use.keyword) && !name.startsWith("_Toc") && bookmarks.get(name.toLowerCase());
  if (!target || !target.scope || chainOf(use.scope).includes(target.scope)) return;
  const message = `This cross-reference points at ${target.location}, which some data leaves out. Put it inside the same <#if> or <#list>.`;
  draft.warn("REFERENCE_MAY_BREAK", use.location, message);
}
