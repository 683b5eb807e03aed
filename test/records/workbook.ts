import { strToU8, zipSync } from "fflate";
import { escapeAttribute } from "../../src/package/xml/escape.js";

const RELATIONSHIPS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

/** A cell is a shared string, a number, `[number, format or its id]`, or `{xml}` for what follows `<c r="…"`. */
export function workbook(sheets, { properties = "", after = "", level = 6, table = "", hiddenRow = 0 } = {}) {
  const strings = [];
  const formats = [0];
  const cell = (value) => {
    if (typeof value === "string") return ` t="s"><v>${strings.push(value) - 1}</v>`;
    if (Array.isArray(value)) return ` s="${formats.push(value[1]) - 1}"><v>${value[0]}</v>`;
    return value.xml ?? `><v>${value}</v>`;
  };
  const row = (cells, index) =>
    `<row r="${index + 1}"${index + 1 === hiddenRow ? ' hidden="1"' : ""}>${cells.map((value, at) => (value === null ? "" : `<c r="${"ABCDEF"[at]}${index + 1}"${cell(value)}</c>`)).join("")}</row>`;
  const links = (entries) =>
    `<Relationships>${entries.map(([type, target]) => `<Relationship Id="${target}" Type="${RELATIONSHIPS}/${type}" Target="${target}"/>`).join("")}</Relationships>`;
  const names = Object.keys(sheets);
  const parts = Object.fromEntries(
    names.map((name) => [
      `xl/${name}.xml`,
      `<worksheet><sheetData>${sheets[name].map(row).join("")}</sheetData>${after}</worksheet>`,
    ]),
  );
  const custom = formats.map((code, id) =>
    typeof code === "string" ? `<numFmt numFmtId="${164 + id}" formatCode="${escapeAttribute(code)}"/>` : "",
  );
  const styles = formats.map((code, id) => `<xf numFmtId="${typeof code === "string" ? 164 + id : code}"/>`);
  const tabs = names.map(
    (name) => `<sheet name="${name}" r:id="${name}.xml"${name === "Hidden" ? ' state="hidden"' : ""}/>`,
  );
  Object.assign(parts, {
    "_rels/.rels": links([["officeDocument", "/xl/workbook.xml"]]),
    "xl/_rels/workbook.xml.rels": links([
      ["styles", "styles.xml"],
      ["sharedStrings", "strings.xml"],
      ...names.map((name) => ["worksheet", `${name}.xml`]),
    ]),
    "xl/workbook.xml": `<workbook xmlns:r="${RELATIONSHIPS}"><workbookPr ${properties}/><sheets>${tabs.join("")}</sheets></workbook>`,
    "xl/styles.xml": `<styleSheet><numFmts>${custom.join("")}</numFmts><cellStyleXfs><xf numFmtId="9"/></cellStyleXfs><cellXfs>${styles.join("")}</cellXfs></styleSheet>`,
    "xl/strings.xml": `<sst>${strings.map((text) => `<si><t>${text}</t></si>`).join("")}</sst>`,
  });
  if (table) {
    parts[`xl/_rels/${names[0]}.xml.rels`] = links([["table", "table.xml"]]);
    parts["xl/table.xml"] = `<table ${table}/>`;
  }
  return Buffer.from(
    zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)])), { level }),
  );
}
