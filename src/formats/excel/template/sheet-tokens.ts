import type { Tag } from "../../../language/syntax.js";
import { holdsCell, sizeOf, type Lines } from "../../../package/spreadsheet/area.js";
import { append } from "../../../package/xml/editing.js";
import { listTag, type RepeatedList } from "../../program/repeat-each.js";
import { closingTag, step } from "./actions.js";
import { cellUnits } from "./column-tokens.js";
import { rowOf, type Draft, type SheetDraft, type Tokens, type Unit } from "./draft.js";
import { listsIn, mentionsItem, mentionsVariable } from "./each.js";
import { listOf, type Loop } from "./model.js";
import { recordBreaks } from "./page-breaks.js";
import { NO_ROW, SheetRecord } from "./recording.js";
import type { RowBlocks } from "./row-blocks.js";
import { bindUnit, buildRowTree, type NodeOf, type RowNode } from "./row-tree.js";
import { rowsBeyondSamples } from "./sample-rows.js";
import { itemCellsOf } from "./side-formulas.js";
import { makeRoomForTallItems, warnOfHiddenItems } from "./tall-items.js";

/** The tokens that record each copy of a sheet. With `dropsSamples`, the sample rows under a repeated one are left out. */
export function sheetTokens(sheetDraft: SheetDraft, blocks: RowBlocks, draft: Draft, dropsSamples: boolean): Tokens {
  const { sheet, attached } = sheetDraft;
  const units = new Map<number, Unit[]>();
  for (const [row, unit] of cellUnits(sheetDraft, draft)) append(units, row, unit);
  for (const [row, more] of attached) if (row > 0) for (const tokens of more) append(units, row, { tokens });
  const hasTallItems = makeRoomForTallItems(units, blocks, draft);
  const { loops } = sheet.rowPlan;
  const emitter = new RowEmitter(sheetDraft, draft);
  const withoutSamples = (node: RowNode): RowNode[] => {
    if (!dropsSamples || loops.length === 0 || node.type !== "fixed") return [node];
    return rowsBeyondSamples(node, sheet).map((lines) => ({ ...node, ...lines }));
  };
  const rows = buildRowTree(units, blocks, sheetDraft, hasTallItems).flatMap((node) =>
    withoutSamples(node).flatMap((kept) => emitter.node(kept, undefined)),
  );
  const end = [...units.keys()].reduce((last, row) => Math.max(last, row), 0);
  sheet.rowPlan.end = dropsSamples && loops.length > 0 ? Math.max(end, sheet.lastFilled.row) : end;
  const rest: RowNode = { type: "fixed", first: end + 1, last: sheet.rowPlan.end };
  if (rest.last > end) rows.push(...withoutSamples(rest).flatMap((kept) => emitter.node(kept, undefined)));
  const body = [
    step(draft, "sheet", (recording) => {
      recording.sheet = new SheetRecord(sheet);
      recording.sheets.push(recording.sheet);
    }),
    ...rows,
    step(draft, "sheet-end", (recording) => {
      recording.sheet.keepTablesValid(sheet.rowPlan.end + 1);
      recording.row = NO_ROW;
    }),
    ...(attached.get(0) ?? []).flat(),
  ];
  if (!sheet.tag) return body;
  const open: Tag = { ...sheet.tag, name: sheet.tag.binds.length > 0 ? "list" : "if", role: "open" };
  return [open, ...body, closingTag(open)];
}

interface FormulaSlot {
  row: number;
  slot: number;
  lists: RepeatedList[];
}

/** Turns rows into tokens, and notes the loops in the sheet's plan. */
class RowEmitter {
  private readonly variables = new Map<Loop | undefined, string[]>();

  constructor(
    private readonly sheet: SheetDraft,
    private readonly draft: Draft,
  ) {}

  node(node: RowNode, loop: Loop | undefined): Tokens {
    const { first, last } = node;
    switch (node.type) {
      case "fixed":
        return [step(this.draft, "rows", ({ sheet }) => sheet.addRows({ first, last }))];
      case "row": {
        // A row that only has something attached to it must exist too.
        rowOf(this.sheet.sheet, first);
        const start = step(this.draft, "row", (recording) => {
          recording.sheet.addRow(first);
          recording.row = recording.sheet.rows.length;
        });
        const variables = this.variables.get(loop) ?? [];
        const own = node.units.filter(({ tokens }) => mentionsVariable(tokens, variables));
        if (loop) warnOfHiddenItems(own, loop, this.sheet, this.draft);
        return [start, ...this.units(node.units)];
      }
      case "tags":
        return recordBreaks(node.tags, false, this.sheet, this.draft);
      case "block":
        return this.block(node, loop);
      case "repeat":
        return node.lists.length > 1 ? this.sideBySide(node, loop) : this.repeat(node, loop);
    }
  }

  private nodes(nodes: RowNode[], loop: Loop | undefined): Tokens {
    return nodes.flatMap((node) => this.node(node, loop));
  }

  private units(units: Unit[]): Tokens {
    return units.flatMap(({ tokens }) => recordBreaks(tokens, true, this.sheet, this.draft));
  }

  private addLoop({ first, last }: Lines, parent: Loop | undefined, tag?: Tag): Loop {
    const { tagRows, sheet } = this.sheet;
    const above = { first: first - 1, last: first - 1 };
    while (tagRows.has(above.first)) above.first--;
    while (tagRows.has(above.last + 1) && above.last < last) above.last++;
    const loop = { first, last, parent, above, list: listOf(tag) };
    sheet.rowPlan.loops.push(loop);
    this.variables.set(loop, tag?.binds ?? []);
    if (parent) parent.hasInner = true;
    return loop;
  }

  private turn(loop: Loop): Tokens[number] {
    return step(this.draft, "turn", ({ sheet }) => sheet.startTurn(loop));
  }

  private block({ first, last, branches, close }: NodeOf<"block">, outer: Loop | undefined): Tokens {
    const tokens = branches.flatMap(({ tag, nodes }) => {
      if (!["list", "items"].includes(tag.name) || tag.binds.length === 0) return [tag, ...this.nodes(nodes, outer)];
      const loop = this.addLoop(
        { first, last: branches.length > 1 ? (nodes.at(-1)?.last ?? first) : last },
        outer,
        tag,
      );
      return [tag, this.turn(loop), ...this.nodes(nodes, loop)];
    });
    return [...tokens, close];
  }

  /** An empty list leaves one blank row. */
  private repeat(node: NodeOf<"repeat">, outer: Loop | undefined): Tokens {
    const open = listTag(node.lists[0]!);
    const loop = this.addLoop(node, outer, open);
    const shown = loop.above.last + 1;
    const blank =
      shown > loop.last
        ? []
        : [this.turn(loop), step(this.draft, "blank-row", ({ sheet }) => sheet.addBlankRow(shown))];
    const otherwise: Tag = { ...closingTag(open), name: "else", role: "branch" };
    return [open, this.turn(loop), ...this.nodes(node.nodes, loop), otherwise, ...blank, closingTag(open)];
  }

  /** Each list takes its own pass over the rows, and adds those that the lists before it have not. */
  private sideBySide(node: NodeOf<"repeat">, outer: Loop | undefined): Tokens {
    const { draft } = this;
    const { lists } = node;
    const rows = node.nodes.filter((inner) => inner.type === "row");
    const usersOf = ({ tokens }: Unit): RepeatedList[] => lists.filter((list) => mentionsItem(tokens, list));
    const isTangled = (unit: Unit): boolean =>
      usersOf(unit).length > 1 || usersOf(unit).some((list) => listsIn(bindUnit(unit, list).tokens).length > 0);
    if (rows.length < node.nodes.length || rows.some(({ units }) => units.some(isTangled))) {
      const [{ place: one }, { place: other }] = lists as [RepeatedList, RepeatedList];
      const advice = "Side by side, each cell takes one list, with no list inside it and no block around the row.";
      const message = `${one.source} and ${other.source} at ${other.location} repeat the same row. ${advice}`;
      draft.context.faults.push({ code: "TWO_LISTS", message, location: one.location });
      return [];
    }
    const loop = this.addLoop(node, outer);
    const height = sizeOf(loop);
    const itemUnits = rows.flatMap(({ units }) => units).filter((unit) => usersOf(unit).length > 0);
    warnOfHiddenItems(itemUnits, loop, this.sheet, draft);
    const slots = this.endFormulas(loop, lists, itemUnits);
    const turn = step(draft, "turn", (recording) => {
      const { sheet } = recording;
      if (recording.sideStart + ++recording.sideTurn * height < sheet.rows.length) return;
      sheet.startTurn(loop);
      for (let row = loop.first; row <= loop.last; row++) sheet.addRow(row);
    });
    const passes = lists.flatMap((list) => {
      const body = rows.flatMap(({ units, first }, index) => {
        const own = slots.filter((one) => one.row === first && one.lists.includes(list));
        const start = step(draft, "row", (recording) => {
          recording.row = recording.sideStart + recording.sideTurn * height + index + 1;
          for (const { slot } of own) recording.store(slot, true);
        });
        const filled = units.filter((unit) => (usersOf(unit)[0] ?? list) === list);
        return [start, ...this.units(filled.map((unit) => bindUnit(unit, list)))];
      });
      const open = listTag(list);
      const start = step(draft, "side", (recording) => {
        recording.sideTurn = -1;
      });
      return [start, open, turn, ...body, closingTag(open)];
    });
    const blank = step(draft, "blank-row", ({ sheet, sideStart }) => {
      if (sheet.rows.length > sideStart) return;
      sheet.startTurn(loop);
      sheet.addBlankRow(loop.first);
    });
    const start = step(draft, "side-by-side", (recording) => {
      recording.sheet.keepTablesValid(loop.first);
      recording.sideStart = recording.sheet.rows.length;
    });
    return [start, ...passes, blank];
  }

  /** A formula ends with the lists that it reads. Each of them records in the returned slot that it has an item there. */
  private endFormulas(loop: Loop, lists: RepeatedList[], units: Unit[]): FormulaSlot[] {
    const { sheet, marked } = this.sheet;
    const slots: FormulaSlot[] = [];
    for (let number = loop.first; number <= loop.last; number++) {
      const row = rowOf(sheet, number);
      for (const cell of row.cells.filter(({ formula }) => formula)) {
        const read = itemCellsOf(cell, loop, sheet, this.draft.workbook);
        const isRead = ({ area }: Unit): boolean =>
          marked.some((one) => read.has(one.cell) && area && holdsCell(area, one.row.number, one.cell.column));
        const own = lists.filter((list) => units.some((unit) => isRead(unit) && mentionsItem(unit.tokens, list)));
        if (own.length === 0 || own.length === lists.length) continue;
        cell.itemSlot = row.slots++;
        slots.push({ row: number, slot: cell.itemSlot, lists: own });
      }
    }
    return slots;
  }
}
