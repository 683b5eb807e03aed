import { rangeText, type Formula, type RangeReference, type Reference } from "../sheetml/formula.js";
import { sheetPrefix } from "../sheetml/names.js";
import { sheetsOf } from "../template/model.js";
import { resolveName } from "./resolve-name.js";
import { asTableReference, meantSheets, resolveRange, resolveTable, type Origin, type Target } from "./resolve.js";

/** Stands for cells that are gone. It reads as blank, wherever a cell or a range may stand. */
const BLANK_CELL = "$XFD$1048576";
/** A function takes 255 arguments, and its other references need some too. */
const MOST_ARGUMENTS = 30;

/** A formula of the template as it reads at one place in a document. */
export function formulaText({ references, between }: Formula, origin: Origin): string {
  let text = between[0]!;
  for (let index = 0; index < references.length; index++)
    text += referenceText(references[index]!, origin) + between[index + 1];
  return text;
}

function referenceText(reference: Reference, origin: Origin): string {
  const { workbook } = origin;
  const isUnknownSheet = reference.sheets.length > 0 && sheetsOf(reference, undefined, workbook.template).length === 0;
  if (isUnknownSheet) return reference.text;
  if (reference.type === "range") {
    const isPlaceless = reference.sheets.length === 0 && !origin.sheet;
    return isPlaceless ? reference.text : targetsText(resolveRange(reference, origin), reference, origin);
  }
  const tableReference = asTableReference(reference, origin);
  if (tableReference) {
    const parts = resolveTable(tableReference, origin);
    return parts ? parts.map(({ text }) => text).join(",") || blankCell(reference, origin) : reference.text;
  }
  if (reference.type !== "name") return reference.text;
  const named = resolveName(reference, origin);
  if (named) return targetsText(named.targets, named.like, origin);
  if (!reference.prefix) return reference.text;
  const [sheet] = meantSheets(reference, origin);
  if (!sheet) return blankCell(reference, origin);
  return sheet.name === sheet.template.name ? reference.text : sheetPrefix(sheet.name) + reference.name;
}

function blankCell({ prefix }: Reference, { workbook, sheet, row }: Origin): string {
  if (!prefix && row > 0) return BLANK_CELL;
  const holder =
    sheet?.template.root?.name === "worksheet"
      ? sheet
      : workbook.sheets.find(({ template }) => template.root?.name === "worksheet");
  return (holder ? sheetPrefix(holder.name) : "") + BLANK_CELL;
}

export function targetText({ grid: sheet, area }: Target, like: RangeReference): string {
  const isAsTyped = !like.prefix || (like.sheets.length === 1 && sheet.name === sheet.template.name);
  return (isAsTyped ? like.prefix : sheetPrefix(sheet.name)) + rangeText(area, like);
}

function targetsText(targets: Target[], like: RangeReference, origin: Origin): string {
  const [first] = targets;
  if (!first) return blankCell(like, origin);
  if (targets.length === 1) return targetText(first, like);
  const sheets = [...new Set(targets.map(({ grid }) => grid))];
  const range = rangeText(first.area, like);
  const isAlike = sheets.length === targets.length && targets.every(({ area }) => rangeText(area, like) === range);
  const areNeighbours =
    origin.workbook.sheets.indexOf(sheets.at(-1)!) - origin.workbook.sheets.indexOf(first.grid) === sheets.length - 1;
  if (isAlike && areNeighbours && (like.sheets.length > 1 || targets.length > MOST_ARGUMENTS)) {
    const names = [first.grid.name, sheets.at(-1)!.name];
    return (names.join() === like.sheets.join() ? like.prefix : sheetPrefix(...names)) + range;
  }
  const texts = (some: Target[]): string => some.map((target) => targetText(target, like)).join(",");
  if (targets.length <= MOST_ARGUMENTS) return texts(targets);
  // In brackets, the ranges of one sheet count as one argument.
  const bySheet = sheets.map((sheet) => targets.filter(({ grid }) => grid === sheet));
  return bySheet.map((some) => (some.length > 1 ? `(${texts(some)})` : texts(some))).join(",");
}
