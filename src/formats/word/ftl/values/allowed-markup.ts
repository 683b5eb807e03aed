import { CHILD_ORDER } from "../../wordml/child-order.js";

const names = (list: string): string[] => list.split(/\s+/).map((name) => (name.includes(":") ? name : `w:${name}`));

// They would bring a section, a revision or a reference to something else.
const LEFT_OUT = /^w:(sectPr|ins|del|move\w+|\w+Change|cell(Ins|Del|Merge)|divId|headers|oMath)$/;
const formattingOf = (parent: string): string[] =>
  names(CHILD_ORDER[parent]!.join(" ")).filter((name) => !LEFT_OUT.test(name));

const RUN_CONTENT = names("t br cr tab sym noBreakHyphen softHyphen");
const BLOCKS = names("p tbl");
// Word 2003 forgives a break in a text or a paragraph in a run, and the output is mended.
const FLOW = [...RUN_CONTENT, ...BLOCKS, "w:r"];

/** The elements that data may hold, by their parent: text, formatting and tables. */
export const ALLOWED_CHILDREN: ReadonlyMap<string, readonly string[]> = new Map([
  ["w:t", FLOW],
  ["w:r", [...FLOW, "w:rPr"]],
  ["w:p", [...FLOW, "w:pPr"]],
  ["w:tc", [...FLOW, "w:tcPr"]],
  ["w:tr", names("tc trPr tblPrEx")],
  ["w:tbl", names("tr tblPr tblGrid")],
  ["w:tblGrid", names("gridCol")],
  ["w:tabs", names("tab")],
  ["w:numPr", names("ilvl numId")],
  ["w:listPr", names("ilvl ilfo")],
  [
    "w:trPr",
    names("cnfStyle gridBefore gridAfter wBefore wAfter cantSplit trHeight tblHeader tblCellSpacing jc hidden"),
  ],
  ...names("pPr rPr tcPr tblPr tblPrEx pBdr tcBorders tblBorders tcMar tblCellMar").map(
    (parent) => [parent, formattingOf(parent)] as const,
  ),
]);

/** What may stand at the top of a value. */
export const ALLOWED_ON_TOP: ReadonlySet<string> = new Set([
  ...FLOW,
  ...names("tr tc pPr rPr tcPr trPr gridCol"),
  ...names("pPr rPr tcPr").flatMap(formattingOf),
]);

/** Hints and marks that Word leaves in any text. They show nothing, and are dropped with what they hold. */
export const IGNORED =
  /^(wx:(?!sect$|sub-section$|pBdrGroup$)|w:(proofErr|bookmarkStart|bookmarkEnd|lastRenderedPageBreak)$)/;

/** The prefixes of Office markup. A tag with any other, or none, is text. */
export const OFFICE_PREFIX = /^(w\w{0,4}|r|v|o|m|a|c|pic|mc|aml|pkg):/;
