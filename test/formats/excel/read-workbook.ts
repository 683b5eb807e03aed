// Reads generated workbooks, and finds what would make Excel repair one. It shares no code with the product.
import { posix } from "node:path";
import { unzipSync } from "fflate";
import { SaxesParser } from "saxes";
import { boxOf } from "./workbook.js";

/** Names lose their prefixes. Fails on XML that is not well-formed. */
export function parse(source) {
  const stack = [{ children: [], text: "" }];
  const parser = new SaxesParser({ xmlns: true });
  parser.on("opentag", ({ local, attributes }) => {
    const node = {
      name: local,
      attributes: Object.fromEntries(Object.values(attributes).map(({ name, value }) => [name, value])),
      children: [],
      text: "",
    };
    stack.at(-1).children.push(node);
    stack.push(node);
  });
  parser.on("text", (text) => (stack.at(-1).text += text));
  parser.on("closetag", () => stack.pop());
  parser.write(source).close();
  return stack[0].children[0];
}

export const all = (node, name) =>
  node?.children.flatMap((inner) => (inner.name === name ? [inner] : all(inner, name))) ?? [];
export const textOf = (node) => node.text + node.children.map(textOf).join("");
export const attributes = (node, name, attribute) => all(node, name).map((found) => found.attributes[attribute]);
const decode = (text) => text.replace(/_x([\da-f]{4})_/gi, (_, code) => String.fromCharCode(parseInt(code, 16)));

export function readWorkbook(bytes) {
  const files = Object.fromEntries(Object.entries(unzipSync(bytes)).map(([name, data]) => [name, Buffer.from(data)]));
  const roots = Object.fromEntries(
    Object.keys(files)
      .filter((name) => /\.(xml|rels|vml)$/.test(name))
      .map((name) => [name, parse(files[name].toString())]),
  );
  const linksOf = (part) =>
    all(roots[part.replace(/[^/]*$/, "_rels/$&.rels")], "Relationship").map(
      ({ attributes: { Id, Type, Target, TargetMode } }) => ({
        id: Id,
        kind: Type.split("/").pop(),
        target: TargetMode ? Target : posix.resolve("/", posix.dirname(part), Target).slice(1),
        external: Boolean(TargetMode),
      }),
    );
  const related = (part, kind) =>
    linksOf(part)
      .filter((link) => link.kind === kind)
      .map(({ target }) => target);
  const [main] = related("", "officeDocument");
  const strings = all(roots[related(main, "sharedStrings")[0]], "si").map((item) => decode(textOf(item)));
  const sheets = all(roots[main], "sheet").map((tab) => {
    const part = linksOf(main).find(({ id }) => id === tab.attributes["r:id"]).target;
    const [drawing] = related(part, "drawing");
    return {
      name: tab.attributes.name,
      part,
      ...readSheet(roots[part], strings),
      related: (kind) => related(part, kind).map((name) => roots[name]),
      links: Object.fromEntries(
        all(roots[part], "hyperlink").map(({ attributes: link }) => [
          link.ref,
          link.location ?? linksOf(part).find(({ id }) => id === link["r:id"]).target,
        ]),
      ),
      tables: Object.fromEntries(
        related(part, "table").map((name) => [
          roots[name].attributes.displayName,
          [roots[name].attributes.ref, ...attributes(roots[name], "tableColumn", "name")],
        ]),
      ),
      drawing: roots[drawing],
      charts: drawing ? related(drawing, "chart").map((name) => roots[name]) : [],
      pictures: attributes(roots[drawing], "blip", "r:embed").map(
        (id) => files[linksOf(drawing).find((link) => link.id === id).target],
      ),
    };
  });
  const names = Object.fromEntries(
    all(roots[main], "definedName").map(({ attributes: { name, localSheetId }, text }) => [
      localSheetId ? `${name}@${localSheetId}` : name,
      text,
    ]),
  );
  const text = Object.keys(roots)
    .map((name) => files[name])
    .join("");
  return {
    ...sheets[0],
    sheets,
    tabs: sheets.map(({ name }) => name),
    names,
    files,
    roots,
    linksOf,
    workbook: roots[main],
    text,
  };
}

function readSheet(root, strings) {
  const values = {};
  const formulas = {};
  const rows = [];
  for (const node of all(root, "c")) {
    const { r: address, t: type = "n" } = node.attributes;
    const [formula] = all(node, "f");
    const [stored] = [...all(node, "v"), ...all(node, "is")].map(textOf);
    if (formula) formulas[address] = `=${formula.text}`;
    if (stored === undefined) continue;
    const read = { s: () => strings[stored], b: () => stored === "1", n: () => Number(stored) }[type];
    const { top, left } = boxOf(address);
    (rows[top - 1] ??= [])[left - 1] = values[address] = read ? read() : decode(stored);
  }
  const filled = Array.from(rows, (row = []) => Array.from(row, (value = null) => value));
  return { root, values, formulas, rows: filled, merges: attributes(root, "mergeCell", "ref") };
}

const twice = (values) => values.filter((value, index) => values.indexOf(value) !== index);
const overlap = (one, other) =>
  one.top <= other.bottom && other.top <= one.bottom && one.left <= other.right && other.left <= one.right;
const LISTS = [
  "mergeCells",
  "dataValidations",
  "tableParts",
  "tableColumns",
  "rowBreaks",
  "colBreaks",
  "hyperlinks",
  "cols",
  "definedNames",
  "sheets",
  "extLst",
];

export function faultsOf(book) {
  const faults = [];
  const declared = attributes(book.roots["[Content_Types].xml"], "Override", "PartName");
  for (const name of declared) if (!book.files[name.slice(1)]) faults.push(`a content type for the missing ${name}`);
  const targets = new Set(
    ["", ...Object.keys(book.files)]
      .flatMap(book.linksOf)
      .filter(({ external }) => !external)
      .map(({ target }) => target),
  );
  for (const target of targets) if (!book.files[target]) faults.push(`a relationship to the missing ${target}`);
  for (const name of Object.keys(book.files))
    if (!targets.has(name) && !/\.rels$|^\[/.test(name)) faults.push(`nothing refers to ${name}`);
  for (const [name, root] of Object.entries(book.roots)) {
    const ids = book.linksOf(name).map(({ id }) => id);
    const named = [...book.files[name].toString().matchAll(/ r:\w+="([^"]+)"/g)].map(([, id]) => id);
    faults.push(
      ...[...twice(ids), ...named.filter((id) => !ids.includes(id))].map((id) => `${name}: relationship ${id}`),
    );
    faults.push(...twice(attributes(root, "cNvPr", "id")).map((id) => `${name}: shape id ${id} twice`));
    for (const { name: list, attributes: own, children } of LISTS.flatMap((one) => all(root, one)))
      if (children.length === 0 || Number(own.count ?? children.length) !== children.length)
        faults.push(`${name}: ${list} is empty or miscounted`);
  }
  const tables = book.sheets.flatMap((sheet) => sheet.related("table"));
  const unique = [
    book.tabs,
    attributes(book.workbook, "sheet", "sheetId"),
    tables.map((table) => table.attributes.id),
    tables.map((table) => table.attributes.name),
  ];
  faults.push(
    ...unique
      .flatMap((values) => twice(values.map((value) => value.toLowerCase())))
      .map((value) => `${value} is used twice`),
  );
  faults.push(
    ...book.tabs
      .filter((name) => !/^[^\\/?*:[\]]{1,31}$/.test(name) || /^'|'$/.test(name))
      .map((name) => `bad tab ${name}`),
  );
  return [...faults, ...book.sheets.flatMap((sheet) => sheetFaults(sheet).map((fault) => `${sheet.name}: ${fault}`))];
}

function sheetFaults({ root, merges, tables, values, formulas }) {
  const faults = [];
  const places = attributes(root, "c", "r")
    .map(boxOf)
    .map(({ top, left }) => top * 20_000 + left);
  for (const order of [places, attributes(root, "row", "r").map(Number)])
    if (order.some((place, index) => place <= order[index - 1])) faults.push("cells are out of order");
  const boxes = [...merges, ...Object.values(tables).map(([ref]) => ref)].map(boxOf);
  if (boxes.some((box, index) => boxes.slice(0, index).some((other) => overlap(box, other))))
    faults.push("merges or tables overlap");
  for (const [name, [ref, ...columns]] of Object.entries(tables)) {
    const { top, left, bottom, right } = boxOf(ref);
    const headings = Object.keys(values)
      .filter((address) => overlap(boxOf(address), { top, left, bottom: top, right }))
      .map((address) => values[address]);
    if (bottom === top || JSON.stringify(headings) !== JSON.stringify(columns.map(decode)))
      faults.push(`table ${name} does not match its cells`);
  }
  if (Object.values(formulas).some((formula) => formula.includes("#REF!"))) faults.push("a reference is lost");
  return faults;
}
