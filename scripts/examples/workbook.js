import { strToU8, zipSync } from "fflate";

const OOXML = "http://schemas.openxmlformats.org";
const MAIN = `xmlns="${OOXML}/spreadsheetml/2006/main"`;
const RELATIONSHIPS = `${OOXML}/officeDocument/2006/relationships`;
const DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';

const escape = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll('"', "&quot;");
const counted = (name, items) => `<${name} count="${items.length}">${items.join("")}</${name}>`;

/** The place of an item in a list, to which it is added if it is new. */
function placeIn(list, item) {
  return list.includes(item) ? list.indexOf(item) : list.push(item) - 1;
}

class Styles {
  codes = [];
  fonts = [];
  fills = ["none", "gray125"].map((pattern) => `<fill><patternFill patternType="${pattern}"/></fill>`);
  borders = [];
  formats = [];

  idOf({
    format,
    bold,
    size = 10,
    colour = "1F2933",
    fill,
    above,
    below,
    align = "general",
    vertical = "center",
    wrap,
  } = {}) {
    const line = (side, rgb) => (rgb ? `<${side} style="thin"><color rgb="FF${rgb}"/></${side}>` : `<${side}/>`);
    const font = `<font>${bold ? "<b/>" : ""}<sz val="${size}"/><color rgb="FF${colour}"/><name val="Arial"/></font>`;
    const solid = `<fill><patternFill patternType="solid"><fgColor rgb="FF${fill}"/></patternFill></fill>`;
    const ids = [
      `numFmtId="${format ? 164 + placeIn(this.codes, format) : 0}" fontId="${placeIn(this.fonts, font)}"`,
      `fillId="${fill ? placeIn(this.fills, solid) : 0}"`,
      `borderId="${placeIn(this.borders, `<border><left/><right/>${line("top", above)}${line("bottom", below)}</border>`)}"`,
      'xfId="0" applyNumberFormat="1" applyFont="1" applyFill="1" applyBorder="1" applyAlignment="1"',
    ];
    const alignment = `<alignment horizontal="${align}" vertical="${vertical}"${wrap ? ' wrapText="1"' : ""}/>`;
    return placeIn(this.formats, `<xf ${ids.join(" ")}>${alignment}</xf>`);
  }

  get xml() {
    const codes = this.codes.map((code, index) => `<numFmt numFmtId="${164 + index}" formatCode="${escape(code)}"/>`);
    return [
      `<styleSheet ${MAIN}>${counted("numFmts", codes)}${counted("fonts", this.fonts)}${counted("fills", this.fills)}`,
      counted("borders", this.borders),
      counted("cellStyleXfs", ['<xf numFmtId="0" fontId="0" fillId="0" borderId="0"/>']),
      counted("cellXfs", this.formats),
      counted("dxfs", ["<dxf><font><b/></font></dxf>"]),
      "</styleSheet>",
    ].join("");
  }
}

/** A workbook of one sheet. A row is `{ cells, height }`, and a cell a text, `"=formula"` or `[either, style]`. */
export function asXlsx({ name, widths, rows, merges = [], highlight, footer = "", titleRows }) {
  const styles = new Styles();
  const strings = [];
  styles.idOf();
  const cell = (item, address) => {
    const [text, style] = [item].flat();
    const start = `<c r="${address}" s="${styles.idOf(style)}"`;
    if (!text) return style ? `${start}/>` : "";
    if (typeof text === "number") return `${start}><v>${text}</v></c>`;
    if (text.startsWith("=")) return `${start}><f>${escape(text.slice(1))}</f></c>`;
    return `${start} t="s"><v>${placeIn(strings, `<si><t xml:space="preserve">${escape(text)}</t></si>`)}</v></c>`;
  };
  const lines = rows.map(({ cells = [], height }, row) => {
    const content = cells.map((item, column) => cell(item, String.fromCharCode(65 + column) + (row + 1)));
    return `<row r="${row + 1}"${height ? ` ht="${height}" customHeight="1"` : ""}>${content.join("")}</row>`;
  });
  const sheet = [
    `<worksheet ${MAIN}><sheetPr><pageSetUpPr fitToPage="1"/></sheetPr>`,
    '<sheetViews><sheetView showGridLines="0" tabSelected="1" workbookViewId="0"/></sheetViews>',
    `<cols>${widths.map((width, index) => `<col min="${index + 1}" max="${index + 1}" width="${width}" customWidth="1"/>`).join("")}</cols>`,
    `<sheetData>${lines.join("")}</sheetData>`,
    merges.length > 0
      ? counted(
          "mergeCells",
          merges.map((ref) => `<mergeCell ref="${ref}"/>`),
        )
      : "",
    highlight
      ? `<conditionalFormatting sqref="${highlight.cells}"><cfRule type="expression" dxfId="0" priority="1"><formula>${escape(highlight.test)}</formula></cfRule></conditionalFormatting>`
      : "",
    '<pageMargins left="0.7" right="0.7" top="0.8" bottom="0.9" header="0.3" footer="0.45"/><pageSetup paperSize="9" fitToHeight="0"/>',
    `<headerFooter><oddFooter>${escape(footer)}</oddFooter></headerFooter></worksheet>`,
  ];
  const titles = titleRows
    ? `<definedNames><definedName name="_xlnm.Print_Titles" localSheetId="0">'${name}'!${titleRows}</definedName></definedNames>`
    : "";
  const tabs = `<bookViews><workbookView/></bookViews><sheets><sheet name="${name}" sheetId="1" r:id="worksheet"/></sheets>`;
  return zipped(`<workbook ${MAIN} xmlns:r="${RELATIONSHIPS}">${tabs}${titles}</workbook>`, [
    ["worksheet", "worksheets/sheet1.xml", sheet.join("")],
    ["styles", "styles.xml", styles.xml],
    ["sharedStrings", "sharedStrings.xml", `<sst ${MAIN}>${strings.join("")}</sst>`],
  ]);
}

function zipped(workbook, parts) {
  const links = (list) =>
    `<Relationships xmlns="${OOXML}/package/2006/relationships">` +
    list.map(([kind, to]) => `<Relationship Id="${kind}" Type="${RELATIONSHIPS}/${kind}" Target="${to}"/>`).join("") +
    "</Relationships>";
  const overrides = [["sheet.main", "workbook.xml"], ...parts].map(
    ([kind, name]) =>
      `<Override PartName="/xl/${name}" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.${kind}+xml"/>`,
  );
  const files = [
    [
      "[Content_Types].xml",
      `<Types xmlns="${OOXML}/package/2006/content-types"><Default Extension="xml" ContentType="application/xml"/>` +
        `<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>${overrides.join("")}</Types>`,
    ],
    ["_rels/.rels", links([["officeDocument", "xl/workbook.xml"]])],
    ["xl/workbook.xml", workbook],
    ["xl/_rels/workbook.xml.rels", links(parts)],
    ...parts.map(([, name, content]) => [`xl/${name}`, content]),
  ];
  // A fixed date, so that building again gives the same bytes.
  return Buffer.from(
    zipSync(Object.fromEntries(files.map(([name, xml]) => [name, strToU8(DECLARATION + xml)])), {
      mtime: "2026-01-01T12:00",
    }),
  );
}
