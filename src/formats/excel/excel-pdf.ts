import { tokenize, type Token } from "@borgar/fx/xlsx";
import { isElement, localName, textOf, walk, type XmlElement } from "../../package/xml/tree.js";
import type { PdfRules } from "../contract/format.js";
import { excelManuscript } from "./excel-manuscript.js";
import { replaceNewerFunctions } from "./pdf/newer-functions.js";
import { functionName } from "./sheetml/arguments.js";

const PART_KINDS = `officeDocument worksheet chartsheet sharedStrings styles theme themeOverride drawing chart chartUserShapes
  table pivotTable pivotCacheDefinition pivotCacheRecords sheetMetadata diagramData diagramLayout diagramQuickStyle
  diagramColors diagramDrawing core-properties extended-properties custom-properties extendedProperties customProperties`;

const FORMULAS = "f|formula[12]?|definedName|calculatedColumnFormula|totalsRowFormula|Fmla\\w+";
const IS_FORMULA = new RegExp(`^(${FORMULAS})$`);
const READS_OUTSIDE = /(^|\.)(WEBSERVICE|DDE|INFO|CELL|RTD|CALL|REGISTER|IMAGE)$/;

export const EXCEL_PDF: PdfRules = {
  application: "Calc",
  importFilter: "Calc MS Excel 2007 XML",
  exportFilter: "calc_pdf_Export",
  partKinds: new Set(PART_KINDS.split(/\s+/)),
  mayNeedChanges: new RegExp(`[<:](${FORMULAS}|cfvo|externalReferences)[\\s/>]`),
  manuscriptOf: excelManuscript,
  adaptPart(root) {
    root.children = root.children.filter((node) => !isElement(node) || localName(node.name) !== "externalReferences");
    walk(root, (node) => {
      if (IS_FORMULA.test(localName(node.name)) && holdsOnlyText(node)) node.children = [harmless(textOf(node))];
      if (localName(node.name) === "cfvo" && node.attributes.val) node.attributes.val = harmless(node.attributes.val);
    });
  },
  adaptPackage: (workbook, _, leftOut) => replaceNewerFunctions(workbook, leftOut),
};

function holdsOnlyText({ children }: XmlElement): boolean {
  return children.length > 0 && !children.some((node) => isElement(node) && localName(node.name) === "f");
}

/** A formula that would read a file, an address or the server's own details gives #N/A instead. */
function harmless(spelled: string): string {
  // Calc undoes this escape in a tab's name, but not in the formulas that name the tab.
  const formula = spelled.replaceAll("_x005F_", "_");
  if (!/[[|'#]|WEBSERVICE|DDE|INFO|CELL|RTD|CALL|REGISTER|IMAGE|INDIRECT/i.test(formula)) return formula;
  const tokens = tokenize(formula, { mergeRefs: true });
  return tokens.some(leavesWorkbook) ? "NA()" : guardIndirect(tokens);
}

function leavesWorkbook({ type, value }: Token): boolean {
  if (type === "func") return READS_OUTSIDE.test(functionName(value));
  if (type === "string") return false;
  // Another workbook is `[1]Sheet1!A1`, or has a path. A sheet's own name cannot hold those characters.
  return (
    type === "unknown" ||
    /[[/\\]/.test(value.slice(0, value.lastIndexOf("!") + 1)) ||
    (type.startsWith("context") && /[[/\\]/.test(value))
  );
}

/** INDIRECT could be given the name of a file by the data. Its text loses the characters that this needs. */
function guardIndirect(tokens: Token[]): string {
  const awaitsGuard: boolean[] = [];
  let previous = "";
  let text = "";
  for (const { type, value } of tokens) {
    const operator = type === "operator" ? value : "";
    if ((operator === "," || operator === ")") && awaitsGuard.at(-1)) {
      text += `,"[",""),"'#","'"),"/","")`;
      awaitsGuard[awaitsGuard.length - 1] = false;
    }
    text += value;
    if (operator === "(" || operator === "{") awaitsGuard.push(functionName(previous) === "INDIRECT");
    if (operator === "(" && awaitsGuard.at(-1)) text += "SUBSTITUTE(SUBSTITUTE(SUBSTITUTE(";
    if (operator === ")" || operator === "}") awaitsGuard.pop();
    if (value.trim()) previous = value;
  }
  return awaitsGuard.length > 0 ? "NA()" : text;
}
