import { areaText } from "../../../package/spreadsheet/area.js";
import { encodeString } from "../../../package/spreadsheet/string-escapes.js";
import { child, elementsOf, type XmlElement } from "../../../package/xml/tree.js";
import { plainValue } from "../filled/filled-sheet.js";
import type { Table } from "../template/model.js";
import { FILTER_RULES, formulaRule } from "./range-rules.js";
import type { SheetCompilation } from "./site.js";
import { elementXml, listOf, XmlCompiler, type Rules, type Writer } from "./xml-writer.js";

/** Sets the writer of each table of a sheet, and returns the rules by which the sheet refers to their copies. */
export function compileTables({ sheet: { sheet }, parts, draft: { workbook } }: SheetCompilation): Rules {
  const formula: Rules[string] = (node, xml) => formulaRule(node, xml);
  for (const table of sheet.tables) {
    const rules: Rules = {
      ...FILTER_RULES,
      tableColumns: (node, xml) => columnsRule(node, xml, table),
      calculatedColumnFormula: formula,
      totalsRowFormula: formula,
    };
    const write = new XmlCompiler(rules).element(table.root);
    const writer: Writer = (job) => {
      const { id, name, hasHeading, hasTotals } = job.table!;
      const isCopy = name !== table.name;
      return write(job, {
        ref: areaText(job.table!),
        ...(isCopy && { id, name, displayName: name, "xr:uid": undefined }),
        ...(hasHeading !== table.hasHeading && { headerRowCount: 0 }),
        ...(hasTotals !== table.hasTotals && { totalsRowCount: undefined }),
      });
    };
    const hasFormulas = elementsOf(child(table.root, "tableColumns")).some((column) => column.children.length > 0);
    parts.setXmlWriter(
      table.part,
      table.root,
      writer,
      () => sheet.isDynamic || (hasFormulas && workbook.isDynamic && parts.writerOf(sheet.part!) !== undefined),
    );
  }
  return {
    tableParts: (node, xml) => listOf(node, xml),
    tablePart: ({ name, attributes: { "r:id": id = "" } }) => {
      const table = sheet.tables.find(({ part }) => part === parts.linksOf(sheet.part!.name).get(id)?.target);
      if (!table) return undefined;
      return (job) => {
        const copies = job.workbook.copiesOfTable(table).filter((copy) => copy.sheet === job.sheet);
        return copies
          .map((copy) => elementXml(name, { "r:id": job.part.follow(id, { ...job, table: copy }) }))
          .join("");
      };
    },
  };
}

function columnsRule(node: XmlElement, xml: XmlCompiler, template: Table): Writer {
  const nodes = elementsOf(node);
  const writers = nodes.map((column) => xml.element(column));
  const highestId = Math.max(...nodes.map(({ attributes }) => Number(attributes.id)));
  return listOf(node, xml, (job) => {
    const { sheet, rows, columns, data, columnNames, hasTotals } = job.table!;
    const written = columnNames.map((name, index) => {
      const column = columns.first + index;
      const offset = sheet.columns.sourceOf(column) - template.columns.first;
      const isCopy = sheet.columns.turnAt(column).index > 0;
      const slot =
        hasTotals && nodes[offset]?.attributes.totalsRowLabel ? sheet.cellAt(rows.last, column)?.slot : undefined;
      return writers[offset]?.(
        { ...job, row: data.first, column },
        {
          name: labelOf(name),
          ...(isCopy && { id: highestId + index + 1, "xr3:uid": undefined }),
          ...(slot !== undefined && {
            totalsRowLabel: labelOf(String(plainValue(sheet.recorded(rows.last, column, slot)) ?? "")),
          }),
        },
      );
    });
    return written.join("");
  });
}

function labelOf(text: string): string {
  return encodeString(text).replaceAll("\n", "_x000a_");
}
