import type { OfficePackage } from "../../package/office-package.js";
import { withPrefix } from "../../package/xml/prefixes.js";
import { child, elementsOf, textOf } from "../../package/xml/tree.js";
import { addressOf } from "../../package/spreadsheet/area.js";
import { CellError, readRows, type StoredCell } from "./sheetml/read-rows.js";

function shown({ node, value, formula }: StoredCell): string {
  if (formula !== undefined) return textOf(child(node, "v") ?? `=${formula}`);
  return value instanceof CellError ? value.code : String(value ?? "");
}

/** Each line starts with its cell's address. */
export function readLines(file: OfficePackage): string[] {
  const { main } = file;
  const [shared] = file.related(main.name, "sharedStrings");
  const strings = shared?.bytes.length ? elementsOf(withPrefix(shared.root, ""), "si") : [];
  return elementsOf(child(withPrefix(main.root, ""), "sheets"), "sheet").flatMap(({ attributes }) => {
    const link = file.relationships(main.name).find(({ id }) => id === attributes["r:id"]);
    const sheet = link && file.targetOf(main.name, link);
    const rows = sheet ? readRows(withPrefix(sheet.root, ""), strings, false) : [];
    return rows.flatMap(({ number, cells }) =>
      cells.filter(shown).map((cell) => `${attributes.name}!${addressOf(number, cell.column)}: ${shown(cell)}`),
    );
  });
}
