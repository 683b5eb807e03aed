import type { Part } from "../../../package/part.js";
import { oneLine, type Area } from "../../../package/spreadsheet/area.js";
import { NAMESPACES, STRICT_NAMESPACES } from "../../../package/xml/namespaces.js";
import { withPrefix } from "../../../package/xml/prefixes.js";
import { child, clone, descendants, elementsOf, textOf, type XmlElement } from "../../../package/xml/tree.js";
import type { Copy, FilledSheet } from "../filled/filled-sheet.js";
import { formulaText } from "../filled/formula-text.js";
import { readFormula } from "../sheetml/formula.js";
import { attachText, type Attachment, type TextSite } from "../template/attach.js";
import type { Axis } from "../template/axis.js";
import { compileChart } from "./chart-part.js";
import { drawnText } from "./drawn-text.js";
import { cornerXml, coveredLines, readCorner, sizeBetween, type Corner, type LineOffset } from "./geometry.js";
import type { Job } from "./job.js";
import { targetWriter } from "./links.js";
import {
  cellPictures,
  findPlaceholder,
  fittedAnchor,
  pictureOf,
  placeholderRules,
  sizeOf,
  type Placeholder,
} from "./pictures.js";
import type { SheetCompilation } from "./site.js";
import { childNamed, XmlCompiler, type Rules, type Writer } from "./xml-writer.js";

interface Drawing extends SheetCompilation {
  part: Part;
  freshId(job: Job): number;
}

/** Sets the writers of a sheet's drawing and of the charts in it. */
export function compileDrawing(part: Part, site: SheetCompilation): void {
  const {
    draft,
    parts,
    sheet: { sheet },
  } = site;
  const { workbook } = draft;
  const root = clone(withPrefix(part.root, "xdr"));
  root.attributes["xmlns:a"] ??= draft.package.isStrict ? STRICT_NAMESPACES.a! : NAMESPACES.a;
  const highestId = descendants(root, "xdr:cNvPr").reduce(
    (most, { attributes }) => Math.max(most, Number(attributes.id) || 0),
    1,
  );
  const drawing: Drawing = { ...site, part, freshId: (job) => highestId + ++job.part.counter };
  const anchor: Rules[string] = (node, xml) => anchorRule(node, xml, drawing);
  const xml = new XmlCompiler({ twoCellAnchor: anchor, oneCellAnchor: anchor, absoluteAnchor: anchor });
  const [own, added] = [xml.nodes(root.children), cellPictures(site, drawing.freshId)];
  const write = xml.element(root, (job) => own(job) + added(job));
  const namesCells = descendants(root, "xdr:sp", "a:hlinkClick").some(
    ({ name, attributes }) => name === "a:hlinkClick" || attributes.textlink,
  );
  parts.setXmlWriter(
    part,
    root,
    (job) => write(job),
    () => sheet.isDynamic || (namesCells && workbook.isDynamic),
  );
}

/** A drawing that lies wholly on repeated rows, or whose markers have `[]`, is copied with them. Any other moves. */
function anchorRule(node: XmlElement, outer: XmlCompiler, drawing: Drawing): Writer {
  const { draft, sheet } = drawing;
  const [from, to] = [readCorner(child(node, "xdr:from")), readCorner(child(node, "xdr:to"))];
  const area = from && coveredArea(from, to, drawing);
  const name = descendants(node, "xdr:cNvPr")[0]?.attributes.name ?? "";
  const site: TextSite = { draft, sheet, rows: area?.rows, location: `${sheet.sheet.location}, shape "${name}"` };
  const note = ({ repeats, row }: Attachment): void => {
    if (repeats && area) area.rows = oneLine(row);
  };
  const placeholders = new Map<XmlElement, Placeholder>();
  for (const picture of descendants(node, "xdr:pic")) {
    const placeholder = findPlaceholder(picture, site);
    if (placeholder) note(placeholders.set(picture, placeholder).get(picture)!.attachment);
  }
  const xml = outer.with(shapeRules(drawing, site, placeholders, note));
  const content = xml.nodes(elementsOf(node).filter((inner) => !/^xdr:(from|to|ext)$/.test(inner.name)));
  const extent = xml.nodes(elementsOf(node, "xdr:ext"));
  const write = xml.element(node, () => "");
  const placeholder = placeholders.get(child(node, "xdr:pic")!);
  if (!from || !area)
    return (job) =>
      placeholder && !pictureOf(placeholder, job)
        ? ""
        : write(job, undefined, content(job).replace("/>", `/>${extent(job)}`));
  // A frame or a line is drawn around cells, but a picture or a chart would be ruined by growing with a list.
  const stretches =
    (node.attributes.editAs ?? "twoCell") === "twoCell" &&
    descendants(node, "xdr:pic", "xdr:graphicFrame").length === 0;

  const writeCopy = (copy: Copy, job: Job): string => {
    const filled = job.sheet!;
    const start = { row: { ...from.row, line: copy.rows.first }, column: { ...from.column, line: copy.columns.first } };
    const end = to && {
      row: movedEnd(from.row, to.row, start.row, stretches ? copy.rows.last : undefined, filled.rows),
      column: movedEnd(from.column, to.column, start.column, stretches ? copy.columns.last : undefined, filled.columns),
    };
    if (!placeholder)
      return write(
        job,
        undefined,
        `<xdr:from>${cornerXml(start)}</xdr:from>${end ? `<xdr:to>${cornerXml(end)}</xdr:to>` : extent(job)}${content(job)}`,
      );
    const picture = pictureOf(placeholder, job);
    const frame = sizeOf(child(node, "xdr:ext")) ?? placeholder.frame ?? sizeBetween(filled, start, end ?? start);
    return picture ? fittedAnchor(picture, start, frame, job, () => content({ ...job, frame })) : "";
  };
  return (job) =>
    job
      .sheet!.copiesOf(area)
      .map((copy, index) => writeCopy(copy, { ...job, rowTurn: copy.rowTurn, copy: index }))
      .join("");
}

/** One that lies only on rows of tags belongs to the row after them. */
function coveredArea(from: Corner, to: Corner | undefined, { sheet: { tagRows } }: Drawing): Area {
  const rows = coveredLines(from.row, to?.row);
  while (tagRows.has(rows.first)) rows.last = Math.max(rows.last, ++rows.first);
  return { rows, columns: coveredLines(from.column, to?.column) };
}

function movedEnd(
  from: LineOffset,
  to: LineOffset,
  start: LineOffset,
  lastCovered: number | undefined,
  { size }: Axis,
): LineOffset {
  const line =
    lastCovered === undefined ? start.line + to.line - from.line : lastCovered + to.line - coveredLines(from, to).last;
  return { line: Math.min(line, size), offset: to.offset };
}

function shapeRules(
  drawing: Drawing,
  site: TextSite,
  placeholders: ReadonlyMap<XmlElement, Placeholder>,
  note: (attachment: Attachment) => void,
): Rules {
  return {
    pic: (node, xml) => {
      const placeholder = placeholders.get(node);
      if (!placeholder) return undefined;
      const write = xml.with(placeholderRules(placeholder)).element(node);
      return (job) => (pictureOf(placeholder, job) ? write(job) : "");
    },
    cNvPr: (node, xml) => {
      const texts = ["descr", "title"].flatMap((name) => {
        const attachment = attachText(node.attributes[name] ?? "", site);
        if (attachment) note(attachment);
        return attachment ? [{ name, attachment }] : [];
      });
      const write = xml.element(node);
      return (job) => {
        const changes = Object.fromEntries(
          texts.map(({ name, attachment }) => [name, String(job.sheet!.attached(attachment, job.rowTurn) ?? "")]),
        );
        return write(job, job.copy ? { ...changes, id: drawing.freshId(job) } : changes);
      };
    },
    hlinkClick: (node, xml) => {
      const [target, write] = [targetWriter(node, drawing.part, drawing, site), xml.element(node)];
      return (job) => {
        const changes = target(job);
        return changes ? write(job, changes) : "";
      };
    },
    sp: (node, xml) => {
      const formula = node.attributes.textlink && readFormula(node.attributes.textlink);
      const name = xml.nodes(elementsOf(node).slice(0, 1));
      const others = elementsOf(node).slice(1);
      const rest = drawnText(others, site, note, drawing.parts.linksOf(drawing.part.name)) ?? xml.nodes(others);
      const write = xml.element(node, (job) => name(job) + rest(job));
      return (job) => write(job, formula ? { textlink: formulaText(formula, job) } : undefined);
    },
    chart: ({ attributes }) => {
      const target = drawing.parts.linksOf(drawing.part.name).get(attributes["r:id"] ?? "")?.target;
      if (target?.contentType.endsWith(".chart+xml")) compileChart(target, drawing, site, note);
      else if (target && /\$\{.*\}/.test(textOf(target.root))) {
        const message = "Markers are not filled in this type of chart. It follows its cells, so put them there.";
        drawing.draft.context.warnings.push({ code: "MARKER_NOT_FILLED", message, location: site.location });
      }
      return undefined;
    },
  };
}

/** The corners of a form control or an embedded object, which moves with its first cell. */
export function controlAnchorRule(node: XmlElement, xml: XmlCompiler): Writer | undefined {
  const from = readCorner(childNamed(node, "from"));
  if (!from) return undefined;
  const corner: Rules[string] = (inner, compiler) => {
    const own = readCorner(inner)!;
    const prefix = /^(.*:)?/.exec(elementsOf(inner)[0]?.name ?? "")![0];
    const write = compiler.element(inner);
    const moved = ({ rows, columns }: FilledSheet): Corner => ({
      row: { ...own.row, line: own.row.line + rows.firstFrom(from.row.line) - from.row.line },
      column: { ...own.column, line: own.column.line + columns.firstFrom(from.column.line) - from.column.line },
    });
    return (job) => write(job, undefined, cornerXml(moved(job.sheet!), prefix));
  };
  const write = xml.with({ from: corner, to: corner }).element(node);
  return (job) => write(job);
}
