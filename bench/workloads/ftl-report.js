// A table dictionary, hand-edited as such templates are: indented, with tags between elements and inside one.
const FONT = '<w:rPr>\n  <w:rFonts w:ascii="Arial" w:h-ansi="Arial"/>\n  <w:sz w:val="20"/>\n</w:rPr>\n';
const SIDES = ["top", "left", "bottom", "right"];
const BORDERS = SIDES.map((side) => `  <w:${side} w:val="single" w:sz="4" w:space="0" w:color="auto"/>\n`).join("");
const COLUMNS = [
  "${row?counter}",
  "${row.name}",
  "${row.type!}",
  "<#if row.required>yes<#else>no</#if>",
  "${row.note!'-'}",
];

const paragraph = (text) => `<w:p>\n<w:pPr>\n${FONT}</w:pPr>\n<w:r>\n${FONT}<w:t>${text}</w:t>\n</w:r>\n</w:p>\n`;
const cell = (text, merge = "") =>
  `<w:tc>\n<w:tcPr>\n<w:tcW w:w="1500" w:type="dxa"/>\n${merge}<w:tcBorders>\n${BORDERS}</w:tcBorders>\n</w:tcPr>\n${paragraph(text)}</w:tc>\n`;

const cells =
  cell("${group.title}", '<w:vmerge <#if row?is_first>w:val="restart"</#if>/>\n') +
  COLUMNS.map((text) => cell(text)).join("");
const grid = '<w:gridCol w:w="1500"/>\n'.repeat(COLUMNS.length + 1);
const table = `<w:tbl>\n<w:tblPr/>\n<w:tblGrid>\n${grid}</w:tblGrid>\n<#list group.rows as row>\n<w:tr>\n${cells}</w:tr>\n</#list>\n</w:tbl>\n`;

export const FTL_REPORT = `<?xml version="1.0" encoding="UTF-8"?>
<w:wordDocument xmlns:w="http://schemas.microsoft.com/office/word/2003/wordml"><w:body>
${paragraph("${title}")}${paragraph("A line that every report has.").repeat(60)}<#list groups as group>
${paragraph("${group.title}")}${table}</#list>
<w:p/></w:body></w:wordDocument>`;

export function ftlData(groups, rows) {
  const row = (_, index) => ({
    name: `column_${index}`,
    type: "varchar(20)",
    required: index % 2 === 0,
    note: `Note ${index}`,
  });
  const group = (_, index) => ({ title: `Table ${index}`, rows: Array.from({ length: rows }, row) });
  return { title: "Tables", groups: Array.from({ length: groups }, group) };
}
