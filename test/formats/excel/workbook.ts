// Builds small workbooks in a compact notation. A cell is null, a text, "=formula", a number, a boolean or `cell()`.
import { strToU8, zipSync } from "fflate";
import { escape, REL } from "../../support/word.js";

const OOXML = "http://schemas.openxmlformats.org";
const TYPE = "application/vnd.openxmlformats-officedocument";
export const MAIN = `xmlns="${OOXML}/spreadsheetml/2006/main" xmlns:r="${REL}"`;
const DRAWING = `xmlns:a="${OOXML}/drawingml/2006/main" xmlns:r="${REL}"`;
const CHART = `${OOXML}/drawingml/2006/chart`;

export const quote = (text) => escape(text).replaceAll('"', "&quot;");
export const letters = (column) =>
  column ? letters(Math.floor((column - 1) / 26)) + String.fromCharCode(65 + ((column - 1) % 26)) : "";

/** `raw` is the markup after the cell's style. */
export const cell = (value, format?, raw?) => ({ value, format, raw });
export const number = (value) => cell(value, "0.00");

export function boxOf(ref) {
  const [from, to = from] = ref.replaceAll("$", "").split(":");
  const column = (address) =>
    [.../[A-Z]+/.exec(address)[0]].reduce((total, letter) => total * 26 + letter.charCodeAt(0) - 64, 0);
  const row = (address) => Number(/\d+/.exec(address)[0]);
  return { top: row(from), left: column(from), bottom: row(to), right: column(to) };
}

/** `before` and `after` are markup around the rows. `parts` are [kind, content type's middle, content] of the sheet's own. */
export const sheet = (rows, options = {}) => ({ rows, ...options });

export function xlsx(
  sheets,
  { names = {}, workbook = "", parts = [], files: more = {}, edit = String, type = "spreadsheetml.sheet.main" } = {},
) {
  const list = (Array.isArray(sheets) && !Array.isArray(sheets[0]) ? sheets : [sheets]).map((one) =>
    Array.isArray(one) ? sheet(one) : one,
  );
  const book = new Book();
  const tabs = list.map((one, index) => {
    const id = book.add("xl/workbook.xml", "worksheet", "spreadsheetml.worksheet", (name) =>
      edit(book.sheet(name, one)),
    );
    return `<sheet name="${quote(one.name ?? `Sheet${index + 1}`)}" sheetId="${index + 1}"${one.hidden ? ' state="hidden"' : ""} r:id="${id}"/>`;
  });
  const defined = Object.entries(names).map(([key, formula]) => {
    const [name, scope] = key.split("@");
    return `<definedName name="${name}"${scope ? ` localSheetId="${scope}"` : ""}>${escape(formula)}</definedName>`;
  });
  book.add("xl/workbook.xml", "styles", "spreadsheetml.styles", () => book.styles());
  book.add(
    "xl/workbook.xml",
    "sharedStrings",
    "spreadsheetml.sharedStrings",
    () => `<sst ${MAIN}>${book.strings.join("")}</sst>`,
  );
  for (const [kind, type, content] of parts) book.add("xl/workbook.xml", kind, type, () => content);
  book.put(
    "xl/workbook.xml",
    type,
    `<workbook ${MAIN}>${workbook}<sheets>${tabs.join("")}</sheets>${wrap("definedNames", defined)}</workbook>`,
  );
  book.link("", "officeDocument", "xl/workbook.xml");
  for (const [name, [kind, type, content]] of Object.entries(more)) book.link("", kind, book.put(name, type, content));
  return book.zip();
}

const wrap = (name, items, counted = false) =>
  items.length ? `<${name}${counted ? ` count="${items.length}"` : ""}>${items.join("")}</${name}>` : "";

class Book {
  files = {};
  types = [];
  links = {};
  strings = [];
  formats = ["General"];
  count = 0;

  put(name, type, content) {
    this.files[name] = content;
    this.types.push(
      `<Override PartName="/${name}" ContentType="${type.includes("/") ? type : `${TYPE}.${type}+xml`}"/>`,
    );
    return name;
  }

  link(owner, kind, target, external = false) {
    const links = (this.links[owner.replace(/[^/]*$/, "_rels/$&.rels")] ??= []);
    const id = `rId${links.length + 1}`;
    links.push(
      `<Relationship Id="${id}" Type="${REL}/${kind}" Target="${external ? `${quote(target)}" TargetMode="External` : `/${target}`}"/>`,
    );
    return id;
  }

  add(owner, kind, type, write, extension = "xml") {
    const name = `xl/${kind}s/${kind}${++this.count}.${extension}`;
    return this.link(owner, kind, this.put(name, type, write(name)));
  }

  cell(item, address) {
    const { value, format = "General", raw } = typeof item === "object" && item !== null ? item : cell(item);
    if (!this.formats.includes(format)) this.formats.push(format);
    const start = `<c r="${address}" s="${this.formats.indexOf(format)}"`;
    if (raw) return `${start}${raw}</c>`;
    if (value === null || value === undefined) return format === "General" ? "" : `${start}/>`;
    if (typeof value !== "string")
      return `${start}${typeof value === "boolean" ? ' t="b"' : ""}><v>${Number(value)}</v></c>`;
    // Every formula comes with a stale result.
    if (value.startsWith("=")) return `${start}><f>${escape(value.slice(1))}</f><v>999</v></c>`;
    return `${start} t="s"><v>${this.strings.push(`<si><t xml:space="preserve">${escape(value)}</t></si>`) - 1}</v></c>`;
  }

  sheet(
    name,
    {
      rows,
      before = "",
      filter,
      merges = [],
      conditions = {},
      validations = {},
      links = {},
      after = "",
      drawings = {},
      notes = {},
      tables = {},
      parts = [],
      last = "",
    },
  ) {
    const data = rows.map(
      (cells, row) =>
        `<row r="${row + 1}">${cells.map((item, column) => this.cell(item, letters(column + 1) + (row + 1))).join("")}</row>`,
    );
    const each = (object, write) => Object.entries(object).map(([key, value], index) => write(key, value, index));
    const target = (address) =>
      address.startsWith("#")
        ? `location="${quote(address.slice(1))}"`
        : `r:id="${this.link(name, "hyperlink", address, true)}"`;
    for (const [kind, type, content] of parts) this.add(name, kind, type, () => content);
    return [
      `<worksheet ${MAIN}>${before}<sheetData>${data.join("")}</sheetData>`,
      filter ? `<autoFilter ref="${filter}"/>` : "",
      wrap(
        "mergeCells",
        merges.map((ref) => `<mergeCell ref="${ref}"/>`),
        true,
      ),
      ...each(
        conditions,
        (ref, test, index) =>
          `<conditionalFormatting sqref="${ref}"><cfRule type="expression" priority="${index + 1}"><formula>${escape(test)}</formula></cfRule></conditionalFormatting>`,
      ),
      wrap(
        "dataValidations",
        each(
          validations,
          (ref, source) =>
            `<dataValidation type="list" sqref="${ref}"><formula1>${escape(source)}</formula1></dataValidation>`,
        ),
        true,
      ),
      wrap(
        "hyperlinks",
        each(links, (ref, address) => `<hyperlink ref="${ref}" ${target(address)}/>`),
      ),
      after,
      Object.keys(drawings).length
        ? `<drawing r:id="${this.add(name, "drawing", "drawing", (own) => this.drawing(own, drawings))}"/>`
        : "",
      Object.keys(notes).length ? this.notes(name, notes) : "",
      wrap(
        "tableParts",
        each(
          tables,
          (table, ref) =>
            `<tablePart r:id="${this.add(name, "table", "spreadsheetml.table", () => this.table(table, ref, rows))}"/>`,
        ),
        true,
      ),
      `${last}</worksheet>`,
    ].join("");
  }

  table(name, ref, rows) {
    const { top, left, right } = boxOf(ref);
    const columns = rows[top - 1]
      .slice(left - 1, right)
      .map((item, index) => `<tableColumn id="${index + 1}" name="${quote(item.value ?? item)}"/>`);
    return `<table ${MAIN} id="${this.count}" name="${name}" displayName="${name}" ref="${ref}"><autoFilter ref="${ref}"/>${wrap("tableColumns", columns, true)}</table>`;
  }

  notes(owner, notes) {
    const comments = Object.entries(notes).map(
      ([ref, text]) => `<comment ref="${ref}" authorId="0"><text><t>${escape(text)}</t></text></comment>`,
    );
    this.add(
      owner,
      "comments",
      "spreadsheetml.comments",
      () => `<comments ${MAIN}><authors><author/></authors>${wrap("commentList", comments)}</comments>`,
    );
    const shapes = Object.keys(notes)
      .map(boxOf)
      .map(({ top, left }, index) => {
        const data = `<x:Anchor>${left}, 15, ${top}, 2, ${left + 2}, 15, ${top + 3}, 2</x:Anchor><x:Row>${top - 1}</x:Row><x:Column>${left - 1}</x:Column>`;
        return `<v:shape id="_x0000_s${1025 + index}"><x:ClientData ObjectType="Note">${data}</x:ClientData></v:shape>`;
      });
    const vml = `<xml xmlns:v="urn:schemas-microsoft-com:vml" xmlns:x="urn:schemas-microsoft-com:office:excel">${shapes.join("")}</xml>`;
    return `<legacyDrawing r:id="${this.add(owner, "vmlDrawing", `${TYPE}.vmlDrawing`, () => vml, "vml")}"/>`;
  }

  /** Each drawing is { picture, alt }, { text } or { series, title }. */
  drawing(owner, drawings) {
    const corner = (name, row, column) =>
      `<${name}><col>${column}</col><colOff>0</colOff><row>${row}</row><rowOff>0</rowOff></${name}>`;
    const anchors = Object.entries(drawings).map(([ref, { picture, alt = "", text, series, title }], index) => {
      const { top, left, bottom, right } = boxOf(ref);
      const label = `<cNvPr id="${index + 2}" name="Shape ${index + 1}" descr="${quote(alt)}"/>`;
      let shape = `<sp><nvSpPr>${label}<cNvSpPr/></nvSpPr><spPr/><txBody>${paragraphs(text ?? "")}</txBody></sp>`;
      if (picture) {
        const blip = `<a:blip r:embed="${this.add(owner, "image", "image/png", () => picture, "png")}"/>`;
        shape = `<pic><nvPicPr>${label}<cNvPicPr/></nvPicPr><blipFill>${blip}<a:stretch/></blipFill><spPr><a:prstGeom prst="rect"/></spPr></pic>`;
      } else if (series) {
        const chart = `<c:chart xmlns:c="${CHART}" r:id="${this.add(owner, "chart", "drawingml.chart", () => chartXml(series, title))}"/>`;
        const frame = '<xfrm><a:off x="0" y="0"/><a:ext cx="0" cy="0"/></xfrm>';
        shape = `<graphicFrame><nvGraphicFramePr>${label}<cNvGraphicFramePr/></nvGraphicFramePr>${frame}<a:graphic><a:graphicData uri="${CHART}">${chart}</a:graphicData></a:graphic></graphicFrame>`;
      }
      return `<twoCellAnchor>${corner("from", top - 1, left - 1)}${corner("to", bottom, right)}${shape}<clientData/></twoCellAnchor>`;
    });
    return `<wsDr xmlns="${OOXML}/drawingml/2006/spreadsheetDrawing" ${DRAWING}>${anchors.join("")}</wsDr>`;
  }

  styles() {
    const codes = this.formats
      .slice(1)
      .map((code, index) => `<numFmt numFmtId="${165 + index}" formatCode="${quote(code)}"/>`);
    const styles = this.formats.map((_, index) => `<xf numFmtId="${index && 164 + index}" applyNumberFormat="1"/>`);
    return `<styleSheet ${MAIN}>${wrap("numFmts", codes)}<fonts><font/></fonts><fills><fill/></fills><borders><border/></borders>${wrap("cellXfs", styles, true)}</styleSheet>`;
  }

  zip() {
    const files = { ...this.files };
    const links = '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>';
    files["[Content_Types].xml"] =
      `<Types xmlns="${OOXML}/package/2006/content-types">${links}${this.types.join("")}</Types>`;
    for (const [name, list] of Object.entries(this.links))
      files[name] = `<Relationships xmlns="${OOXML}/package/2006/relationships">${list.join("")}</Relationships>`;
    return Buffer.from(
      zipSync(
        Object.fromEntries(
          Object.entries(files).map(([name, content]) => [
            name,
            typeof content === "string" ? strToU8(content) : content,
          ]),
        ),
      ),
    );
  }
}

const paragraphs = (text) =>
  `<a:bodyPr/>${text
    .split("\n")
    .map((line) => `<a:p><a:r><a:rPr b="1"/><a:t>${escape(line)}</a:t></a:r></a:p>`)
    .join("")}`;

/** A bar chart. Each series is the ranges of its name, categories and values. */
export function chartXml(series, title?) {
  const data = (holder, kind, range) =>
    `<c:${holder}><c:${kind}Ref><c:f>${escape(range)}</c:f><c:${kind}Cache><c:ptCount val="1"/><c:pt idx="0"><c:v>999</c:v></c:pt></c:${kind}Cache></c:${kind}Ref></c:${holder}>`;
  const look = '<c:spPr><a:solidFill><a:srgbClr val="112233"/></a:solidFill></c:spPr>';
  const bars = series.map(
    ([name, categories, values], index) =>
      `<c:ser><c:idx val="${index}"/><c:order val="${index}"/>${data("tx", "str", name)}${look}${data("cat", "str", categories)}${data("val", "num", values)}</c:ser>`,
  );
  const axis = (name, id) =>
    `<c:${name}><c:axId val="${id}"/><c:scaling/><c:axPos val="b"/><c:crossAx val="${3 - id}"/></c:${name}>`;
  const plot = `<c:barChart><c:barDir val="col"/>${bars.join("")}<c:axId val="1"/><c:axId val="2"/></c:barChart>${axis("catAx", 1)}${axis("valAx", 2)}`;
  const heading = title ? `<c:title><c:tx><c:rich>${paragraphs(title)}</c:rich></c:tx></c:title>` : "";
  return `<c:chartSpace xmlns:c="${CHART}" ${DRAWING}><c:chart>${heading}<c:plotArea>${plot}</c:plotArea></c:chart></c:chartSpace>`;
}
