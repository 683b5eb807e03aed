import { getOrAdd } from "../../collections/get-or-add.js";
import type { Problem } from "../../errors/docgate-error.js";
import type { FieldNode } from "../../fields/field-tree.js";
import type { FieldKind, Json } from "../../fields/field.js";
import { quote } from "../../fields/quote.js";
import { isRecord } from "../../fields/readers/reading.js";
import type { Layout } from "../place.js";
import type { ReaderContext, ReadRecord } from "../record-file.js";
import { Doubt, type Typing } from "../typing.js";
import { cellText, cellValue, isBlankCell, type Row } from "./cell.js";
import { columnName, pathOf, type Column, type Step, type Table } from "./header.js";
import { placeCells, type Level } from "./row-groups.js";

type Container = Record<Step, Json>;

const BLANKS: Partial<Record<FieldKind, () => Json>> = { BOOLEAN: () => false, LIST: () => [], OBJECT: () => ({}) };

/** The columns' paths, with the items of each list numbered from 0 without a gap. */
export function closeGaps<Each extends Pick<Column, "steps">>(columns: readonly Each[]): Each[] {
  const numbers = new Map<string, Set<number>>();
  const listAt = (steps: Step[], depth: number): Set<number> =>
    getOrAdd(numbers, pathOf(steps.slice(0, depth)), () => new Set());
  for (const { steps } of columns)
    steps.forEach((step, depth) => typeof step === "number" && listAt(steps, depth).add(step));
  if (numbers.size === 0) return [...columns];
  const ranks = new Map<Set<number>, Map<number, number>>();
  for (const list of numbers.values()) {
    ranks.set(list, new Map([...list].sort((a, b) => a - b).map((number, rank) => [number, rank])));
  }
  return columns.map((column) => {
    const steps = column.steps.map((step, depth) =>
      typeof step === "number" ? ranks.get(listAt(column.steps, depth))!.get(step)! : step,
    );
    return { ...column, steps };
  });
}

export function layoutOf(columns: readonly Column[]): Layout {
  return columns.map(({ steps, name }) => [pathOf(steps), name]);
}

/** Turns the rows of one pass over a table into records. */
export class RowReader {
  private readonly headings: string[];
  /** Each column's steps without the numbers of items. */
  private readonly names: Step[][];

  /** `hasFileLayout` is false below a later header. */
  constructor(
    private readonly level: Level,
    private readonly table: Table,
    private readonly hasFileLayout: boolean,
    private readonly context: ReaderContext,
  ) {
    this.headings = Array.from(table.header.cells, (cell) => cellText(cell));
    this.names = table.columns.map(({ steps }) => steps.filter((step) => typeof step === "string"));
  }

  read(rows: readonly Row[]): ReadRecord {
    const { table } = this;
    const data: Container = {};
    const problems = rows.flatMap((row) => this.strayCells(row, table.at(row.number)));
    const filled = placeCells(this.level, rows);
    const cells = closeGaps(filled);
    for (const { index, name, steps, node, row } of cells) {
      const location = `${table.at(row.number)}, ${name}`;
      const value = cellValue(row.cells[index]!, node, this.typing(node, location));
      if (value instanceof Doubt)
        problems.push({ code: value.code, message: value.message, path: pathOf(steps), location });
      put(data, steps, value instanceof Doubt ? null : value);
    }
    complete(data, this.context.tree, this.names);

    const at = table.at(rows[0]!.number);
    const moved = cells.some(({ steps }, index) => steps.some((step, depth) => step !== filled[index]!.steps[depth]));
    if (rows.length === 1 && !moved && this.hasFileLayout) return { data, problems, place: { at } };
    const layout: Layout = cells.map(({ steps, name, row }) => [pathOf(steps), name, table.at(row.number)]);
    const blank = layoutOf(table.columns.filter(({ steps }) => steps.every((step) => typeof step === "string")));
    return { data, problems, place: { at, layout: [...layout, ...blank] } };
  }

  private typing({ field }: FieldNode, location: string): Typing {
    const { context, table } = this;
    return {
      context,
      warn: (warning) => context.warnings.add({ ...warning, path: field.path, location }, field.path),
      suggestsDecimalComma: () => table.separator === ";" || context.signs.showsComma,
    };
  }

  private strayCells({ cells }: Row, at: string): Problem[] {
    const named = this.headings.findLastIndex(Boolean);
    return cells.flatMap((cell, index) => {
      if (isBlankCell(cell) || this.headings[index]) return [];
      const text = cellText(cell);
      const spilled = index > named && this.table.separator !== undefined;
      // pandas and R number their rows in a first column that has no heading.
      if (!spilled && (this.context.ignoreUnknown || (index === 0 && /^\d+$/.test(text)))) return [];
      const advice = spilled ? ` Put quotes around a value that holds ${quote(this.table.separator!)}.` : "";
      const message = `${quote(text)} stands in a column that has no heading.${advice}`;
      return { code: "UNKNOWN_FIELD", message, location: `${at}, ${columnName(index)}` };
    });
  }
}

/** Plain assignment would take the name `__proto__` for the prototype. */
export function setMember(container: object, name: Step, value: Json): void {
  if (name === "__proto__") Object.defineProperty(container, name, { value, enumerable: true, writable: true });
  else (container as Container)[name] = value;
}

function put(container: Container, [step, ...rest]: Step[], value: Json): void {
  if (rest.length === 0) {
    if (!Object.hasOwn(container, step!)) return setMember(container, step!, value);
    // A later row adds to a list of plain values.
    const earlier = container[step!]!;
    const list = Array.isArray(earlier) ? earlier : [earlier];
    for (const item of Array.isArray(value) ? value : [value]) list.push(item);
    return setMember(container, step!, list);
  }
  if (!Object.hasOwn(container, step!)) setMember(container, step!, typeof rest[0] === "number" ? [] : {});
  put(container[step!] as Container, rest, value);
}

/** Blank cells say no to a required yes-or-no, and nothing to a required list. `columns` lie below `data`. */
function complete(data: Json | undefined, nodes: readonly FieldNode[], columns: readonly Step[][]): void {
  if (Array.isArray(data)) return data.forEach((item) => complete(item, nodes, columns));
  if (!isRecord(data)) return;
  for (const { name, field, children } of nodes) {
    const blank = field.required ? BLANKS[field.kind]?.() : undefined;
    if (blank === undefined && children.length === 0) continue;
    const own = columns.filter(([first]) => first === name).map((names) => names.slice(1));
    if (own.length === 0) continue;
    if (blank !== undefined && !Object.hasOwn(data, name)) setMember(data, name, blank);
    if (Object.hasOwn(data, name)) complete(data[name], children, own);
  }
}
