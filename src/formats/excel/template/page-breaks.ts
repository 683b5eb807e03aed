import { child, elementsOf } from "../../../package/xml/tree.js";
import { step } from "./actions.js";
import type { Draft, SheetDraft, Tokens } from "./draft.js";
import type { Loop } from "./model.js";
import { isContent } from "./row-blocks.js";

/** Notes on which side of its row each `<#pagebreak>` stands. */
export function findPageBreaks({ marked, pageBreaks }: SheetDraft): void {
  let filledRow = 0;
  for (const { row, cell, items } of marked) {
    const before = row.cells.filter(({ column }) => column < cell.column);
    if (before.some(({ formula, value = "" }) => formula || value !== "")) filledRow = row.number;
    for (const item of items) {
      if (isContent(item)) filledRow = row.number;
      if (item.type === "tag" && item.tag.name === "pagebreak")
        pageBreaks.set(item.tag.place, filledRow !== row.number);
    }
  }
}

/** Makes each `<#pagebreak>` record a break: beside the current row, or else after the rows so far. */
export function recordBreaks(tokens: Tokens, isInRow: boolean, { pageBreaks }: SheetDraft, draft: Draft): Tokens {
  return tokens.map((token) => {
    if (token.type !== "tag" || token.name !== "pagebreak") return token;
    const startsRow = pageBreaks.get(token.place);
    return step(draft, "pagebreak", ({ sheet, row }) => {
      if (!isInRow) sheet.breaks.add(sheet.rows.length);
      else sheet.breaks.add(startsRow ? row - 1 : row);
    });
  });
}

/**
 * The loop whose every turn ends with Excel's own break after this line. After a list of single lines that more
 * follows, the break more likely starts the next section.
 */
export function loopEndedBy(
  line: number,
  axis: "row" | "column",
  { sheet, tagRows }: Pick<SheetDraft, "sheet" | "tagRows">,
): Loop | undefined {
  if (axis === "row" && tagRows.has(line)) return undefined;
  const { loops } = axis === "row" ? sheet.rowPlan : sheet.columnPlan;
  return loops.find(({ above, last }) => last === line && (last - above.last > 1 || sheet.lastFilled[axis] <= line));
}

/** Needs the sheet's plan. */
export function reviewPageBreaks(sheetDraft: SheetDraft, { context }: Draft): void {
  const { sheet, tagRows } = sheetDraft;
  for (const { attributes } of elementsOf(child(sheet.root, "rowBreaks"))) {
    const row = Number(attributes.id);
    const endsList = !tagRows.has(row) && sheet.rowPlan.loops.some(({ last, parent }) => last === row && !parent);
    if (!endsList || loopEndedBy(row, "row", sheetDraft)) continue;
    context.warnings.push({
      code: "AMBIGUOUS_PAGE_BREAK",
      message:
        "The page break under this repeated row comes once, after the last item. For a page for each item, type <#pagebreak> at the row's end instead. Else leave an empty row above the break.",
      location: `${sheet.location}, row ${row}`,
    });
  }
}
