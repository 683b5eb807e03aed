import { areaText, covers, oneLine, parseArea, parseAreas, type Area } from "../../../package/spreadsheet/area.js";
import { escapeText } from "../../../package/xml/escape.js";
import { localName, textOf, walk, type XmlElement } from "../../../package/xml/tree.js";
import { formulaText } from "../filled/formula-text.js";
import type { Argument } from "../sheetml/arguments.js";
import { readFormula, shiftFormula, type Formula } from "../sheetml/formula.js";
import type { Loop, Sheet } from "../template/model.js";
import type { Job } from "./job.js";
import { ruleCopyRules } from "./rule-copies.js";
import { childNamed, listOf, type Rules, type Writer, type XmlCompiler } from "./xml-writer.js";

export const WHOLE_RANGE: Argument = { takes: "range", isNumeric: false };

/** An element whose text is a formula, written for the job's cell. `home` is the cell that it was typed for. */
export function formulaRule(node: XmlElement, xml: XmlCompiler, outermost?: Argument, home?: Area): Writer {
  const formula = readFormula(textOf(node), outermost);
  const write = xml.element(node);
  return (job) =>
    write(job, undefined, escapeText(formulaText(home ? pasted(formula, home, job, outermost) : formula, job)));
}

/** The first cell of a rule's range may be gone, and another have taken its place. */
function pasted(formula: Formula, home: Area, { sheet, row, column }: Job, outermost: Argument | undefined): Formula {
  const rows = sheet!.rows.sourceOf(row) - home.rows.first;
  const columns = sheet!.columns.sourceOf(column) - home.columns.first;
  return rows === 0 && columns === 0 ? formula : readFormula(shiftFormula(formula, rows, columns), outermost);
}

/** A conditional format, a validation or the like: a list of areas, and formulas that are written for the first cell. */
function coveringRule(node: XmlElement, xml: XmlCompiler, sheet: Sheet): Writer | undefined {
  const inner = childNamed(node, "sqref");
  const areas = parseAreas(inner ? textOf(inner) : node.attributes.sqref);
  const [home] = areas;
  if (!home) return undefined;
  const formulas: Formula[] = [];
  walk(node, (one) => {
    if (/^(f|formula[12]?)$/.test(localName(one.name))) formulas.push(readFormula(textOf(one)));
    if (one.name === "cfvo") formulas.push(readFormula(one.attributes.val ?? ""));
  });
  const outermost = node.attributes.type === "list" ? WHOLE_RANGE : undefined;
  const formula: Rules[string] = (one, compiler) =>
    childNamed(one, "f") ? undefined : formulaRule(one, compiler, outermost, home);
  let covered = "";
  const sqref: Rules[string] = (one, compiler) => (job) => compiler.element(one)(job, undefined, covered);
  const rules = { f: formula, formula, formula1: formula, formula2: formula, sqref, cfvo: thresholdRule };
  const write = xml.with(rules).element(node);
  return (job) => {
    const filled = job.sheet!;
    const group = groupOf(areas, formulas, sheet);
    const copies = (group ? filled.rows.turnsAround(group) : [undefined]).map((turn, copy) => {
      const now = areas.flatMap((area) => filled.areasOf(area, turn));
      if (!now[0]) return "";
      covered = now.map(areaText).join(" ");
      return write(
        { ...job, copy, row: now[0].rows.first, column: now[0].columns.first },
        { ...(!inner && { sqref: covered }), ...(copy > 0 && { "xr:uid": undefined }) },
      );
    });
    return copies.join("");
  };
}

/** An end of a data bar or a colour scale, which may be a formula. */
function thresholdRule(node: XmlElement, xml: XmlCompiler): Writer | undefined {
  if (!node.attributes.val) return undefined;
  const formula = readFormula(node.attributes.val);
  const write = xml.element(node);
  return (job) => write(job, { val: formulaText(formula, job) });
}

/** A rule over a group's rows that looks at another row of the group, such as its heading, is written for each group. */
function groupOf(areas: readonly Area[], formulas: readonly Formula[], { rowPlan }: Sheet): Loop | undefined {
  const references = formulas
    .flatMap((formula) => formula.references)
    .filter((one) => one.type === "range" && !one.prefix) as Area[];
  const own = areas[0]!.rows;
  const isGroup = (loop: Loop): boolean =>
    areas.every(({ rows }) => covers(loop, rows)) &&
    loop.hasInner === true &&
    references.some(({ rows }) => covers(loop, rows) && rows.first !== own.first);
  return rowPlan.loops.findLast(isGroup);
}

/** An element with one range that stretches over all copies. It goes when its cells do. */
function stretchedRule(node: XmlElement, xml: XmlCompiler): Writer | undefined {
  const area = parseArea(node.attributes.ref);
  if (!area) return undefined;
  const filterColumn: Rules[string] = (one, compiler) => {
    const write = compiler.element(one);
    return (job) => {
      const column = job.sheet!.columns.firstCopy(area.columns.first + Number(one.attributes.colId));
      return column ? write(job, { colId: column - job.sheet!.columns.firstFrom(area.columns.first) }) : "";
    };
  };
  const write = xml.with({ filterColumn }).element(node);
  return (job) => {
    const { table } = job;
    const isTableFilter = table && localName(node.name) === "autoFilter";
    if (isTableFilter && !table.hasHeading) return "";
    const now = isTableFilter
      ? { ...table, rows: { first: table.rows.first, last: table.data.last } }
      : job.sheet!.hullOf(area, table?.turn);
    return now ? write(job, { ref: areaText(now) }) : "";
  };
}

function sparklineRule(node: XmlElement, xml: XmlCompiler): Writer | undefined {
  const area = parseArea(textOf(childNamed(node, "sqref") ?? ""));
  if (!area) return undefined;
  const write = xml
    .with({
      f: (one, compiler) => formulaRule(one, compiler, WHOLE_RANGE),
      sqref: (one, compiler) => (job) =>
        compiler.element(one)(job, undefined, areaText({ rows: oneLine(job.row), columns: oneLine(job.column) })),
    })
    .element(node);
  return (job) =>
    job
      .sheet!.copiesOf(area)
      .map(({ rows, columns }) => write({ ...job, row: rows.first, column: columns.first }))
      .join("");
}

function sparklineGroupRule(node: XmlElement, xml: XmlCompiler): Writer {
  const write = xml.with({ f: (one, compiler) => formulaRule(one, compiler, WHOLE_RANGE) }).element(node);
  return (job) => {
    const text = write(job);
    return /[<:]sparklines>/.test(text) ? text : "";
  };
}

export const FILTER_RULES: Rules = {
  autoFilter: stretchedRule,
  sortState: stretchedRule,
  sortCondition: stretchedRule,
};

/** The rules for what covers cells of a sheet. */
export function rangeRules(sheet: Sheet): Rules {
  const covering: Rules[string] = (node, xml) => coveringRule(node, xml, sheet);
  const list: Rules[string] = (node, xml) => listOf(node, xml);
  return {
    ...FILTER_RULES,
    ...ruleCopyRules(sheet),
    conditionalFormatting: covering,
    dataValidation: covering,
    protectedRange: covering,
    ignoredError: covering,
    sparkline: sparklineRule,
    sparklineGroup: sparklineGroupRule,
    conditionalFormattings: list,
    dataValidations: list,
    protectedRanges: list,
    ignoredErrors: list,
    sparklines: list,
    sparklineGroups: list,
    ext: list,
    extLst: list,
  };
}
