import type { Part } from "../../../package/part.js";
import { withPrefix } from "../../../package/xml/prefixes.js";
import { serialize } from "../../../package/xml/serialize.js";
import { child, clone, element, elementsOf } from "../../../package/xml/tree.js";
import { builtInFormat, readNumberFormats, type FormatKind, type NumberFormat } from "../sheetml/cell-formats.js";
import type { Cell } from "./model.js";

// The short date, and the short date with a time, of the reader's own system.
const FORMAT_IDS = { DATE: "14", DATETIME: "22" };

/** The cell styles of a workbook. */
export class CellStyles {
  readonly #formats: NumberFormat[];
  readonly #added = new Map<string, number>();

  constructor(readonly part: Part | undefined) {
    this.#formats = readNumberFormats(part && withPrefix(part.root, ""));
  }

  get count(): number {
    return this.#formats.length;
  }

  /** The code of a cell's number format, unless that is General. */
  codeOf(cell: Cell | undefined): string | undefined {
    const style = styleOf(cell);
    return this.kindOf(style) === "general" ? undefined : this.#formats[style]!.code;
  }

  /** The cell's font, as a run of its text spells it. */
  runPropertiesOf(cell: Cell): string {
    const root = this.part && withPrefix(this.part.root, "");
    const fontId = elementsOf(child(root, "cellXfs"))[styleOf(cell)]?.attributes.fontId;
    const properties = elementsOf(elementsOf(child(root, "fonts"))[Number(fontId ?? 0)]);
    return serialize(
      element(
        "rPr",
        {},
        properties.map((node) => (node.name === "name" ? { ...node, name: "rFont" } : node)),
      ),
    );
  }

  kindOf(style: number): FormatKind {
    return this.#formats[style]?.kind ?? "general";
  }

  /** A style like this one that shows a date. In a General cell it would show as a number of days. */
  dated(style: number, kind: keyof typeof FORMAT_IDS): number | undefined {
    if (!this.part || style >= this.#formats.length) return undefined;
    const key = `${style} ${kind}`;
    if (!this.#added.has(key)) {
      const root = this.part.edit();
      const list = child(root, root.name.replace("styleSheet", "cellXfs")) ?? element("");
      const format = clone(elementsOf(list)[style]!);
      Object.assign(format.attributes, { numFmtId: FORMAT_IDS[kind], applyNumberFormat: "1" });
      list.children.push(format);
      list.attributes.count = String(elementsOf(list).length);
      this.#added.set(key, this.#formats.push(builtInFormat(FORMAT_IDS[kind])) - 1);
    }
    return this.#added.get(key);
  }
}

export function styleOf(cell: Cell | undefined): number {
  return Number(/\d+/.exec(cell?.style ?? "")?.[0] ?? 0);
}
