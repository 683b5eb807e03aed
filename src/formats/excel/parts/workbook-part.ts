import { encodeString } from "../../../package/spreadsheet/string-escapes.js";
import { escapeText } from "../../../package/xml/escape.js";
import { withPrefix } from "../../../package/xml/prefixes.js";
import { serialize } from "../../../package/xml/serialize.js";
import { child, element, type XmlElement } from "../../../package/xml/tree.js";
import type { FilledSheet } from "../filled/filled-sheet.js";
import { formulaText } from "../filled/formula-text.js";
import type { Draft } from "../template/draft.js";
import { sheetsOf, type DefinedName, type Workbook } from "../template/model.js";
import type { Job } from "./job.js";
import type { TemplateParts } from "./template-parts.js";
import { elementXml, listOf, withChild, XmlCompiler, type Rules, type Writer } from "./xml-writer.js";

const AFTER_CALCULATION =
  "oleSize customWorkbookViews pivotCaches smartTagPr smartTagTypes webPublishing fileRecoveryPr webPublishObjects extLst";

/** Sets the writers of the workbook's own part, and of the list of its sheets in the file's properties. */
export function compileWorkbookPart({ package: source, workbook }: Draft, parts: TemplateParts): void {
  const own = withPrefix(source.main.root, "");
  const hasFormulas = workbook.sheets.some((sheet) => sheet.hasFormulas);
  const root = hasFormulas && !child(own, "calcPr") ? withChild(own, element("calcPr"), AFTER_CALCULATION) : own;
  const write = new XmlCompiler({
    sheets: (node, xml) => listOf(node, xml, tabsWriter(workbook)),
    workbookView: viewRule(workbook),
    definedNames: (node, xml) => listOf(node, xml, (job) => workbook.names.map((name) => nameXml(name, job)).join("")),
    // With manual calculation, a formula without a stored result would stay empty.
    calcPr: ({ name, attributes }) =>
      hasFormulas ? () => elementXml(name, { ...attributes, fullCalcOnLoad: 1, calcMode: undefined }) : undefined,
    customWorkbookViews: (node) => () => (workbook.isDynamic ? "" : serialize(node)),
  }).node(root);
  parts.setXmlWriter(source.main, root, write, () => workbook.isDynamic || hasFormulas);
  for (const part of ["extended-properties", "extendedProperties"].flatMap((kind) => source.related("", kind))) {
    const changesTabs = (): boolean => workbook.sheets.some(({ tag, nameSlot }) => tag || nameSlot !== undefined);
    if (changesTabs()) parts.setXmlWriter(part, part.root, new XmlCompiler(TITLE_RULES).node(part.root), changesTabs);
  }
}

function tabsWriter({ sheets }: Workbook): Writer {
  const highestId = sheets.reduce((most, { tab }) => Math.max(most, Number(tab.attributes.sheetId) || 0), 0);
  return (job) => {
    const tabs = job.workbook.sheets.map((sheet, index) => {
      const { name, attributes } = sheet.template.tab;
      const sheetId = sheet.copy > 0 ? highestId + index : attributes.sheetId;
      const id = attributes["r:id"] && job.part.follow(attributes["r:id"], { ...job, sheet });
      return elementXml(name, { ...attributes, name: encodeString(sheet.name), sheetId, "r:id": id });
    });
    return tabs.join("");
  };
}

function viewRule({ sheets }: Workbook): Rules[string] {
  return (node, xml) => {
    const write = xml.element(node);
    const active = sheets[Number(node.attributes.activeTab ?? 0)];
    return (job) => {
      const now = job.workbook.sheets;
      if (now.length === sheets.length && now.every(({ template }, index) => template === sheets[index]))
        return write(job);
      const index = now.findIndex(({ template }) => template === active);
      return write(job, {
        activeTab: index < 0 ? now.findIndex(({ template }) => template.isVisible) : index,
        firstSheet: undefined,
      });
    };
  };
}

/** As when Excel copies a sheet, each later copy gets its own local name for a global one that points into it. */
function nameXml({ name, node, scope, formula }: DefinedName, job: Job): string {
  const { workbook } = job;
  const write = (sheet: FilledSheet | undefined): string => {
    const text = formulaText(formula, { ...job, sheet });
    // A print area, or a filter, of cells that are gone would be one of the last cell.
    if (name.startsWith("_xlnm.") && text.includes("$XFD$1048576") && !text.includes(":$XFD$1048576")) return "";
    return elementXml(
      node.name,
      { ...node.attributes, localSheetId: sheet && workbook.sheets.indexOf(sheet) },
      escapeText(text),
    );
  };
  if (scope) return workbook.copiesOf(scope).map(write).join("");
  const named = new Set(
    formula.references.flatMap((reference) =>
      reference.sheets.length === 1 ? sheetsOf(reference, undefined, workbook.template) : [],
    ),
  );
  const isHidden = (sheet: FilledSheet): boolean =>
    workbook.template.names.some(
      (other) => other.scope === sheet.template && other.name.toLowerCase() === name.toLowerCase(),
    );
  const later = [...named].flatMap((sheet) => workbook.copiesOf(sheet).slice(1)).filter((sheet) => !isHidden(sheet));
  return [undefined, ...later].map(write).join("");
}

function vectorRule(baseType: string, itemsOf: (titles: string[]) => string[]): Rules[string] {
  return (node: XmlElement) => {
    const prefix = /^(.*:)?/.exec((node.children[0] as XmlElement | undefined)?.name ?? "")![0];
    return ({ workbook }) => {
      const items = itemsOf(workbook.sheets.map(({ name }) => escapeText(encodeString(name))));
      const vector = elementXml("vector", { size: items.length, baseType }, items.join(""));
      return prefix && elementXml(node.name, node.attributes, vector.replace(/<\/?/g, `$&${prefix}`));
    };
  };
}

const TITLE_RULES: Rules = {
  HeadingPairs: vectorRule("variant", ({ length }) => [
    "<variant><lpstr>Worksheets</lpstr></variant>",
    `<variant><i4>${length}</i4></variant>`,
  ]),
  TitlesOfParts: vectorRule("lpstr", (titles) => titles.map((title) => `<lpstr>${title}</lpstr>`)),
};
