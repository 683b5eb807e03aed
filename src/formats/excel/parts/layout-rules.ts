import { addressOf, areaText, LAST_COLUMN, parseArea } from "../../../package/spreadsheet/area.js";
import { decodeString, encodeString } from "../../../package/spreadsheet/string-escapes.js";
import { escapeText } from "../../../package/xml/escape.js";
import { element, elementsOf, textOf, type XmlElement } from "../../../package/xml/tree.js";
import { AFTER_FONT_SIZE } from "../../program/marks.js";
import type { FilledSheet } from "../filled/filled-sheet.js";
import type { Context } from "../template/actions.js";
import { attachText } from "../template/attach.js";
import type { Axis } from "../template/axis.js";
import { loopEndedBy } from "../template/page-breaks.js";
import { tooLarge } from "../template/recording.js";
import type { SheetCompilation } from "./site.js";
import { elementXml, listOf, type Rules, type Writer, type XmlCompiler } from "./xml-writer.js";

const MOST_BREAKS = 1023;
const TOO_MANY_BREAKS = {
  code: "AMBIGUOUS_PAGE_BREAK",
  message: "Excel allows 1,023 page breaks, too few for one after each item, so it comes once. Make several documents.",
};
const ROW_BREAK = element("brk", { max: String(LAST_COLUMN - 1), man: "1" });
const SIZE_BEFORE_DIGIT = new RegExp(`${AFTER_FONT_SIZE}(?=\\d)`, "g");
const LONGEST_HEADER = 255;

function movedCell(address: string | undefined, { rows, columns }: FilledSheet): string | undefined {
  const area = parseArea(address);
  return area && addressOf(rows.firstFrom(area.rows.first), columns.firstFrom(area.columns.first));
}

function columnsRule(node: XmlElement, xml: XmlCompiler): Writer {
  return listOf(node, xml, ({ sheet }) => {
    const copies = elementsOf(node).flatMap(({ name, attributes }) =>
      sheet!.columns
        .runs({ first: Number(attributes.min), last: Number(attributes.max) })
        .map((run) => ({ name, attributes, ...run })),
    );
    copies.sort((left, right) => left.first - right.first);
    return copies
      .map(({ name, attributes, first, last }) => elementXml(name, { ...attributes, min: first, max: last }))
      .join("");
  });
}

function paneRule(node: XmlElement, xml: XmlCompiler): Writer {
  const { xSplit, ySplit, topLeftCell, state = "" } = node.attributes;
  const write = xml.element(node);
  // A pane that is not frozen is split at a distance, not at a cell.
  const split = (lines: string | undefined, axis: Axis): string | number | undefined =>
    Number(lines) > 0 && state.startsWith("frozen") ? axis.firstFrom(Number(lines) + 1) - 1 : lines;
  return (job) => {
    const sheet = job.sheet!;
    return write(job, {
      xSplit: split(xSplit, sheet.columns),
      ySplit: split(ySplit, sheet.rows),
      topLeftCell: movedCell(topLeftCell, sheet),
    });
  };
}

/** A break between two lines of a loop is repeated with them, and so is one after each turn. */
function breaksRule(kind: "row" | "column", { sheet }: SheetCompilation): Rules[string] {
  // The writer must not hold on to the whole draft.
  const template = { sheet: sheet.sheet, tagRows: sheet.tagRows };
  return (node) => (job) => {
    const { rows, columns, record } = job.sheet!;
    const axis = kind === "row" ? rows : columns;
    const breaks = new Map<number, XmlElement>();
    for (const one of elementsOf(node)) {
      const line = Number(one.attributes.id ?? 0);
      const loop = loopEndedBy(line, kind, template);
      // A stored version took data of any length, when such a break still came once.
      const fits = loop && axis.turnsOf(loop).length < MOST_BREAKS;
      if (loop && !fits) job.workbook.reader.warn({ ...TOO_MANY_BREAKS, location: template.sheet.location });
      const turns = fits ? axis.turnsOf(loop) : axis.turnsAround({ first: line, last: line + 1 });
      for (const turn of turns) breaks.set(axis.firstFrom(line + 1, turn) - 1, one);
    }
    if (kind === "row") for (const row of record.breaks) breaks.set(row, ROW_BREAK);
    breaks.delete(0);
    if (breaks.size > MOST_BREAKS)
      throw tooLarge(job.sheet!.template, "The data needs more than the 1,023 page breaks that Excel allows.");
    const sorted = [...breaks].sort(([one], [other]) => one - other);
    const content = sorted.map(([id, { name, attributes }]) => elementXml(name, { ...attributes, id })).join("");
    const manualBreakCount = sorted.filter(([, { attributes }]) => attributes.man).length;
    return content && elementXml(node.name, { count: breaks.size, manualBreakCount }, content);
  };
}

/** In a header `&` starts a code, and a digit right after a font size would join it. */
function headerRule({ draft, sheet }: SheetCompilation, what: string): Rules[string] {
  const escapes = {
    fixed: (text: string) => text.replace(/&\d+$/, `$&${AFTER_FONT_SIZE}`),
    value: (text: string) => text.replaceAll("&", "&&"),
  };
  const finish = (marked: string, context: Context): string => {
    const text = marked.replace(SIZE_BEFORE_DIGIT, " ").replaceAll(AFTER_FONT_SIZE, "");
    if (text.length > LONGEST_HEADER)
      context.report(
        "OUT_OF_RANGE",
        `A ${what} holds at most ${LONGEST_HEADER} characters with its codes, not ${text.length}.`,
      );
    return encodeString(text);
  };
  return (node, xml) => {
    const attachment = attachText(
      decodeString(textOf(node)),
      { draft, sheet, location: `${sheet.sheet.location}, ${what}` },
      escapes,
      finish,
    );
    const write = xml.element(node);
    return attachment && ((job) => write(job, undefined, escapeText(String(job.sheet!.attached(attachment)))));
  };
}

/** The rules for how a sheet is shown and printed. */
export function layoutRules(site: SheetCompilation): Rules {
  const [header, footer] = [headerRule(site, "header"), headerRule(site, "footer")];
  return {
    dimension:
      (node) =>
      ({ sheet }) => {
        const area = parseArea(node.attributes.ref);
        const now = area && sheet!.hullOf(area);
        return elementXml(node.name, { ref: now ? areaText(now) : "A1" });
      },
    sheetPr: (node, xml) => {
      const write = xml.element(node);
      return (job) => write(job, job.sheet!.copy > 0 ? { codeName: undefined } : undefined);
    },
    sheetView: (node, xml) => {
      const write = xml.element(node);
      const { tabSelected, topLeftCell } = node.attributes;
      // Two selected tabs would make each edit go into both.
      return (job) =>
        write(job, {
          tabSelected: job.sheet!.copy > 0 ? undefined : tabSelected,
          topLeftCell: movedCell(topLeftCell, job.sheet!),
        });
    },
    pane: paneRule,
    selection:
      ({ name, attributes: { pane, activeCell = "A1" } }) =>
      ({ sheet }) => {
        const cell = movedCell(activeCell, sheet!);
        return elementXml(name, { pane, activeCell: cell, sqref: cell });
      },
    cols: columnsRule,
    mergeCells: (node, xml) => {
      const write = xml.element(node);
      return (job) => {
        const merges = job.workbook.merges.get(job.sheet!) ?? job.sheet!.template.merges;
        const content = merges.map((area) => `<mergeCell ref="${areaText(area)}"/>`).join("");
        return content && write(job, { count: merges.length }, content);
      };
    },
    rowBreaks: breaksRule("row", site),
    colBreaks: breaksRule("column", site),
    oddHeader: header,
    evenHeader: header,
    firstHeader: header,
    oddFooter: footer,
    evenFooter: footer,
    firstFooter: footer,
  };
}
