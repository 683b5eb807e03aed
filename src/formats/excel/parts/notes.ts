import type { Part } from "../../../package/part.js";
import { decodeXml } from "../../../package/xml/decode.js";
import { textOf } from "../../../package/xml/tree.js";
import { formulaText } from "../filled/formula-text.js";
import { areaText, cellArea, parseArea } from "../../../package/spreadsheet/area.js";
import { readFormula } from "../sheetml/formula.js";
import { escapeText, unescapeXml } from "../../../package/xml/escape.js";
import { cellLocation } from "../template/draft.js";
import type { Job } from "./job.js";
import { WHOLE_RANGE } from "./range-rules.js";
import type { SheetCompilation } from "./site.js";
import { XmlCompiler, type Changes, type Rules } from "./xml-writer.js";

const CONTROL_FORMULAS = ["fmlaLink", "fmlaRange", "fmlaGroup", "fmlaTxbx"];

/** Sets the writers of a sheet's notes, threaded comments and form controls, and of the VML that draws them. */
export function compileNotes(site: SheetCompilation): void {
  const {
    draft,
    parts,
    sheet: { sheet },
  } = site;
  const { workbook } = draft;
  const related = (kind: string): Part[] => draft.package.related(sheet.part!.name, kind);
  const xml = new XmlCompiler({ comment: commentRule(site), threadedComment: commentRule(site) });
  for (const part of [...related("comments"), ...related("threadedComment")])
    parts.setXmlWriter(part, part.root, xml.node(part.root), () => sheet.isDynamic);
  for (const part of related("vmlDrawing")) {
    const text = decodeXml(part.bytes, part.name).replace(/^<\?xml[^>]*>/, "");
    parts.setWriter(
      part,
      undefined,
      (job) => [moveShapes(text, job)],
      () => sheet.isDynamic || (text.includes("Fmla") && workbook.isDynamic),
    );
  }
  for (const part of related("ctrlProp")) {
    const { root } = part;
    const write = xml.element(root);
    const names = CONTROL_FORMULAS.filter((name) => root.attributes[name]);
    const changes = (job: Job): Changes =>
      Object.fromEntries(names.map((name) => [name, controlFormula(name, root.attributes[name]!, job)]));
    parts.setXmlWriter(
      part,
      root,
      (job) => write(job, changes(job)),
      () => names.length > 0 && workbook.isDynamic,
    );
  }
}

function controlFormula(name: string, text: string, job: Job): string {
  return formulaText(readFormula(text, /range/i.test(name) ? WHOLE_RANGE : undefined), job);
}

/** Excel pairs a thread with its note by an id. Copies are plain notes, which hold the thread's text. */
function commentRule({ draft, sheet: { sheet } }: SheetCompilation): Rules[string] {
  return (node, xml) => {
    const area = parseArea(node.attributes.ref);
    if (!area) return undefined;
    if (/\$\{.*\}/.test(textOf(node))) {
      const location = `${cellLocation(sheet, area.rows.first, area.columns.first)}, comment`;
      draft.context.warnings.push({
        code: "MARKER_NOT_FILLED",
        message: "Markers are not filled in comments. Put the marker in a cell or a text box.",
        location,
      });
    }
    const isThread = node.name.endsWith("threadedComment");
    const write = xml.element(node);
    return (job) => {
      const copies = job.sheet!.copiesOf(area).map((copy, index) => {
        const isFirst = index === 0 && job.sheet!.copy === 0;
        return isThread && !isFirst
          ? ""
          : write(job, { ref: areaText(copy), ...(!isFirst && { "xr:uid": undefined }) });
      });
      return copies.join("");
    };
  };
}

/** VML is not always well-formed, so it is changed as text. */
function moveShapes(vml: string, job: Job): string {
  const sheet = job.sheet!;
  let lastId = [...vml.matchAll(/_x0000_s(\d+)/g)].reduce((most, [, id]) => Math.max(most, Number(id)), 1024);
  return vml.replace(/<(\w+:)shape\b(?:[^>]*\/>|[^]*?<\/\1shape>)/g, (shape) => {
    const [row, column] = ["Row", "Column"].map(
      (name) => Number(new RegExp(`:${name}>\\s*(\\d+)`).exec(shape)?.[1]) + 1,
    ) as [number, number];
    if (!row || !column) return movedControl(shape, job);
    const copies = sheet.copiesOf(cellArea(row, column)).map(({ rows, columns }, index) => {
      const moved = shifted(shape, () => [rows.first - row, columns.first - column])
        .replace(/(:Row>)\s*\d+/, (_, start) => start + (rows.first - 1))
        .replace(/(:Column>)\s*\d+/, (_, start) => start + (columns.first - 1));
      if (index > 0) lastId++;
      return index === 0 ? moved : moved.replace(/(\s(?:o:sp)?id=)(["']).*?\2/g, `$1"_x0000_s${lastId}"`);
    });
    return copies.join("");
  });
}

function movedControl(shape: string, job: Job): string {
  const { rows, columns } = job.sheet!;
  const moved = shifted(shape, (row, column) => [rows.firstFrom(row) - row, columns.firstFrom(column) - column]);
  return moved.replace(
    /(<\w+:(Fmla(?:Link|Range|Group|Txbx))>)([^<]+)/g,
    (_, start, name, text) => start + escapeText(controlFormula(name, unescapeXml(text), job)),
  );
}

/** An anchor lists the column, its offset, the row and its offset of two corners. */
function shifted(shape: string, distanceOf: (row: number, column: number) => [rows: number, columns: number]): string {
  return shape.replace(/(<\w+:Anchor>)([^<]+)/, (_, start: string, list: string) => {
    const numbers = list.split(",").map(Number);
    const [rows, columns] = distanceOf((numbers[2] ?? 0) + 1, (numbers[0] ?? 0) + 1);
    return start + numbers.map((number, index) => Math.max(0, number + [columns, 0, rows, 0][index % 4]!)).join(", ");
  });
}
