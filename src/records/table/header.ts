import { didYouMean } from "../../errors/did-you-mean.js";
import { DocgateError, type Problem } from "../../errors/docgate-error.js";
import type { FieldNode } from "../../fields/field-tree.js";
import { ignoredNearName, isMisspelling } from "../../fields/near-names.js";
import { quote, shorten } from "../../fields/quote.js";
import { lettersOf } from "../../package/spreadsheet/area.js";
import { allRoutes, fieldMatcher, type Route } from "../field-matcher.js";
import { noRecords, unreadable, type ReaderContext } from "../record-file.js";
import { cellText, filledCells, isBlankCell, type Row } from "./cell.js";
import { MappedHeadings } from "./mapped-headings.js";

/** How far down a header is looked for, in rows that hold something. */
const HEADER_WINDOW = 30;
const LAST_HEADER_ROW = 100;
const LONGEST_HEADING = 200;
const FIELDS_IN_MESSAGE = 10;
const ITEM_NUMBER = /\[(\d*)\]|[./](\d+)(?=[./]|$)/g;

/** A member's name, or the number that a heading gives an item. */
export type Step = string | number;

export interface Column {
  index: number;
  /** Such as `column C (Email)`. */
  name: string;
  steps: Step[];
  /** Where among the steps the heading leaves an item's number open. Past the last for `tags[]`. */
  unnumbered: number[];
  node: FieldNode;
}

export interface Table {
  /** Of a header that is several rows tall, it has the number of the last. */
  header: Row;
  columns: Column[];
  /** The place of a row, such as `row 7`. */
  at(row: number): string;
  /** The separator of a text file. A workbook has none. */
  separator?: string;
}

export interface Header {
  row: Row;
  /** How many of its cells name a field. */
  matches: number;
}

export function columnName(index: number, heading = ""): string {
  return `column ${lettersOf(index + 1)}${heading && ` (${shorten(heading.replace(/\s+/g, " "))})`}`;
}

export function pathOf(steps: readonly Step[]): string {
  return steps
    .map((step, index) => (typeof step === "number" ? `[${step}]` : index === 0 ? step : `.${step}`))
    .join("");
}

/** Matches the headings of a table to a template's fields. */
export class HeaderReader {
  /** How many of a table's first rows `find` needs. */
  readonly window: number;
  private readonly paths: string[];
  private readonly match: (heading: string) => Route[];
  private readonly mapped: MappedHeadings;

  constructor(private readonly context: ReaderContext) {
    const { headerRow } = context;
    if (headerRow !== undefined && !(Number.isInteger(headerRow) && headerRow >= 1 && headerRow <= LAST_HEADER_ROW)) {
      throw unreadable("NO_HEADER", `The header row must be a whole number from 1 to ${LAST_HEADER_ROW}.`);
    }
    this.window = HEADER_WINDOW + (headerRow ?? 0);
    const routes = allRoutes(context.tree);
    this.paths = routes.map((route) => route.at(-1)!.field.path);
    this.match = fieldMatcher(routes);
    this.mapped = new MappedHeadings(context.columns);
  }

  /** The chosen row, or else the first of those that name the most fields. What stands above it is a title. */
  find(rows: readonly Row[]): Header | undefined {
    const { headerRow, onTable } = this.context;
    const rated = rows.map((row) => this.rate(row));
    if (headerRow !== undefined) return rated.find(({ row }) => row.number === headerRow);
    const best = rated.find(({ matches }) => rated.every((other) => other.matches <= matches));
    return best && onTable ? headerToMap(best, rated) : best;
  }

  rate(row: Row): Header {
    return { row, matches: row.cells.filter((cell, index) => this.namesField(cellText(cell), index)).length };
  }

  /** Why a file in which `find` found nothing is refused. */
  noTable(): DocgateError {
    const { sheet, headerRow } = this.context;
    if (headerRow === undefined)
      return sheet === undefined ? noRecords() : unreadable("NO_RECORDS", "The sheet holds no records.");
    return unreadable(
      "NO_HEADER",
      "This row is empty or has no records below it. Choose another header row.",
      `row ${headerRow}`,
    );
  }

  /** Exports that were joined may bring their columns in another order, or under other names. */
  asLaterHeader(row: Row): Header | undefined {
    const texts = filledCells(row);
    if (texts.length < 2 || !texts.every((cell) => typeof cell === "string")) return undefined;
    // This spares most records the matching.
    if (!texts.every((text) => /\p{L}/u.test(text))) return undefined;
    const named = new Set<string>();
    let others = 0;
    for (const [index, text] of row.cells.entries()) {
      if (typeof text !== "string" || isBlankCell(text)) continue;
      if (text.length <= LONGEST_HEADING && this.namesField(text, index))
        named.add(`${text}\n${this.mapped.spelling(text, index)}`);
      else if (++others > (this.context.ignoreUnknown ? texts.length - 2 : (texts.length - 1) / 2)) return undefined;
    }
    const isHeader = named.size > 1 && named.size + others === texts.length;
    // Words such as "Email" are values too, but hardly ever in every column that the template requires.
    return isHeader && this.isComplete(row) ? { row, matches: named.size } : undefined;
  }

  /** True when the row names all required fields. */
  isComplete({ cells }: Row): boolean {
    const columns = cells.flatMap((cell, index) => this.targets(cellText(cell), index));
    return missing(this.context.tree, columns).length === 0;
  }

  /** What stands above a header is skipped as a title, so tell where it has the shape of records. */
  checkTitles(rows: readonly Row[], { row: header }: Header, at: (row: number) => string): void {
    if (this.context.headerRow !== undefined) return;
    const above = rows.filter(({ number }) => number < header.number);
    const shape = ({ cells }: Row): string => cells.flatMap((cell, index) => (isBlankCell(cell) ? [] : index)).join();
    const isHeading = (row: Row): boolean => this.rate(row).matches === filledCells(row).length;
    const unread = above.find((row, index) => {
      const before = above[index - 1];
      if (before && isHeading(before) && filledCells(row).length <= filledCells(before).length) return true;
      return (
        filledCells(row).length > 1 &&
        row.number === header.number - 1 &&
        shape(row) === shape(header) &&
        !isHeading(row)
      );
    });
    if (!unread) return;
    const message = `The rows above the header in row ${header.number} are not read. If they are records, move them below it, or choose the header row.`;
    this.context.warnings.add({ code: "UNREAD_RECORDS", message, location: at(unread.number) });
  }

  namesField(heading: string, index: number): boolean {
    return this.meanings(this.mapped.spelling(heading, index)).length > 0;
  }

  /** The one field that a column names, spelled as in a mapping. */
  pathOfColumn(heading: string, index: number): string | undefined {
    const [only, other] = this.targets(heading, index);
    if (!only || other) return undefined;
    const steps = only.steps.map((step, depth) => (only.unnumbered.includes(depth) ? "[]" : step));
    return pathOf(steps).replaceAll(".[]", "[]");
  }

  /** Refuses a faulty header once, rather than once for each record. */
  columns({ row, matches }: Header, place: (row: number) => string): Column[] {
    const at = place(row.number);
    const columns: Column[] = [];
    const problems: Problem[] = [];
    const ignored: { heading: string; location: string }[] = [];
    const headings = Array.from(row.cells, (cell) => cellText(cell));
    this.mapped.refuseMoved(headings, at);
    if (matches === 0 && this.paths.length > 0) throw this.noHeader(headings, at);

    for (const [index, heading] of headings.entries()) {
      const spelling = this.mapped.spelling(heading, index);
      if (spelling === "") continue;
      const name = columnName(index, heading);
      const refuse = (code: string, message: string): number =>
        problems.push({ code, message, location: `${at}, ${name}` });
      const meanings = this.targets(heading, index);
      const [meaning] = meanings;
      const twin = meaning && columns.find(({ steps }) => overlap(steps, meaning.steps));
      if (meanings.length > 1) {
        refuse(
          "AMBIGUOUS",
          `The heading may mean ${meanings.map(({ steps }) => pathOf(steps)).join(" or ")}. Write one of these.`,
        );
      } else if (twin) refuse("DUPLICATE_FIELD", `The field ${pathOf(twin.steps)} already has ${twin.name}.`);
      else if (meaning) columns.push({ index, name, ...meaning });
      else if (this.context.ignoreUnknown) ignored.push({ heading, location: `${at}, ${name}` });
      else {
        refuse(
          "UNKNOWN_FIELD",
          `The template has no such field.${didYouMean(spelling, this.paths) || " Remove the column, or ask to ignore unknown fields."}`,
        );
      }
    }
    for (const { field } of missing(this.context.tree, columns)) {
      problems.push({
        code: "REQUIRED",
        message: "No column holds this required field.",
        path: field.path,
        location: at,
      });
    }
    if (problems.length > 0) throw DocgateError.fromProblems("INVALID_DATA", problems);
    for (const { heading, location } of ignored) this.warnIfMisspelled(heading, location, columns);
    return columns;
  }

  private warnIfMisspelled(heading: string, location: string, columns: readonly Column[]): void {
    if (heading.length > LONGEST_HEADING) return;
    const isMeant = (path: string): boolean =>
      [path, path.split(".").at(-1)!].some((name) => isMisspelling(heading, name)) &&
      !columns.some(({ node }) => node.field.path.replaceAll("[]", "").startsWith(path.replaceAll("[]", "")));
    const meant = this.paths.find(isMeant);
    if (meant) this.context.warnings.add({ ...ignoredNearName(meant), location });
  }

  private targets(heading: string, index: number): Pick<Column, "steps" | "unnumbered" | "node">[] {
    const spelling = this.mapped.spelling(heading, index);
    return this.meanings(spelling).map((route) => target(route, spelling));
  }

  private meanings(heading: string): Route[] {
    const bare = heading.replace(ITEM_NUMBER, "");
    const numbers = heading.match(ITEM_NUMBER)?.length ?? 0;
    const fitting = this.match(bare).filter((route) => numbers <= listDepth(route));
    return fitting.length > 0 || numbers === 0
      ? fitting
      : this.match(heading).filter((route) => listDepth(route) === 0);
  }

  private noHeader(headings: string[], at: string): DocgateError {
    const { paths } = this;
    const listed = paths.slice(0, FIELDS_IN_MESSAGE).join(", ") + (paths.length > FIELDS_IN_MESSAGE ? ", …" : "");
    const first = quote(headings.filter(Boolean).join(", "));
    const message =
      this.context.headerRow === undefined
        ? `No row names the template's fields (${listed}). The first row is ${first}; add a header above the records.`
        : `The row ${first} names none of the template's fields (${listed}). Map its columns, or choose another row.`;
    return unreadable("NO_HEADER", message, at);
  }
}

/** Headings that are yet to be mapped may name no field, while a record below them holds a word such as "Paid". */
function headerToMap(best: Header, rated: readonly Header[]): Header {
  const width = ({ row }: Header): number => filledCells(row).length;
  if (best.matches === 0) return rated.find((header) => rated.every((other) => width(other) <= width(header)))!;
  if (best.matches * 2 > width(best)) return best;
  const isAllText = ({ row }: Header): boolean => filledCells(row).every((cell) => typeof cell === "string");
  return rated.find((header) => header === best || (width(header) >= width(best) && isAllText(header)))!;
}

function listDepth(route: Route): number {
  const depth = (node: FieldNode | undefined): number => (node?.field.kind === "LIST" ? 1 + depth(node.item) : 0);
  return route.reduce((sum, node) => sum + depth(node), 0);
}

/** A heading that gives no number for a list on its way means the first item, to which later rows may add others. */
function target(route: Route, heading: string): Pick<Column, "steps" | "unnumbered" | "node"> {
  const numbers = [...heading.matchAll(ITEM_NUMBER)].map(([, bracketed, dotted]) => bracketed ?? dotted!);
  const steps: Step[] = [];
  const unnumbered: number[] = [];
  let node = route.at(-1)!;
  for (const each of route) {
    steps.push(each.name);
    if (each === node || each.field.kind !== "LIST") continue;
    if (!numbers[0]) unnumbered.push(steps.length);
    steps.push(Number(numbers.shift() ?? 0));
  }
  while (node.field.kind === "LIST" && numbers[0]) {
    steps.push(Number(numbers.shift()));
    node = node.item ?? { ...node, field: { ...node.field, kind: node.children.length > 0 ? "OBJECT" : "TEXT" } };
  }
  if (node.field.kind === "LIST" && numbers[0] === "") unnumbered.push(steps.length);
  return { steps, unnumbered, node };
}

function overlap(a: readonly Step[], b: readonly Step[]): boolean {
  return a.every((step, index) => index >= b.length || step === b[index]);
}

function missing(
  nodes: readonly FieldNode[],
  columns: readonly Pick<Column, "steps">[],
  above: Step[] = [],
): FieldNode[] {
  return nodes.flatMap((node) => {
    const steps = [...above, node.name];
    const own = columns.filter((column) => overlap(column.steps, steps));
    if (!node.field.required) return [];
    const inner = node.field.kind === "OBJECT" ? missing(node.children, own, steps) : [];
    return inner.length > 0 || own.length > 0 ? inner : [node];
  });
}
