// Reads generated decks, and finds what would make PowerPoint repair one. It shares no code with the product.
import { posix } from "node:path";
import { unzipSync } from "fflate";
import { expect } from "vitest";
import { asPptx } from "../../../scripts/examples/deck.js";
import { compile } from "../../../src/index.js";
import { all, attributes, parse, readWorkbook, textOf } from "../excel/read-workbook.js";

/** A slide is a list of shapes, or `{ shapes, notes, after }`. */
export const pptxWith = (options, ...slides) =>
  asPptx({ ...options, slides: slides.map((slide) => (Array.isArray(slide) ? { shapes: slide } : slide)) });
export const pptx = (...slides) => pptxWith({}, ...slides);

const paragraphsOf = (node) =>
  all(node, "p").map(({ children }) => children.map((inner) => (inner.name === "br" ? "\n" : textOf(inner))).join(""));
const twice = (values) => values.filter((value, index) => values.indexOf(value) !== index);
const everything = (node) => [node, ...node.children.flatMap(everything)];

/** Any package, with the faults that all kinds share. */
export function readPackage(bytes) {
  const files = Object.fromEntries(Object.entries(unzipSync(bytes)).map(([name, data]) => [name, Buffer.from(data)]));
  const xmlNames = Object.keys(files).filter((name) => /\.(xml|rels)$/.test(name));
  const roots = Object.fromEntries(xmlNames.map((name) => [name, parse(files[name].toString())]));
  const linksOf = (part) =>
    all(roots[part.replace(/[^/]*$/, "_rels/$&.rels")], "Relationship").map(
      ({ attributes: { Id, Type, Target, TargetMode } }) => ({
        id: Id,
        kind: Type.split("/").pop(),
        target: TargetMode ? Target : posix.resolve("/", posix.dirname(part), Target).slice(1),
        external: Boolean(TargetMode),
      }),
    );
  const targetOf = (part, id) => linksOf(part).find((link) => link.id === id)?.target;
  const related = (part, kind) => linksOf(part).flatMap((link) => (link.kind === kind ? [link.target] : []));

  const parts = Object.keys(files).filter((name) => !/\.rels$|^\[/.test(name));
  const inner = ["", ...parts].flatMap(linksOf).filter(({ external }) => !external);
  const declared = attributes(roots["[Content_Types].xml"], "Override", "PartName");
  const faults = [
    ...inner.filter(({ target }) => !files[target]).map(({ target }) => `${target} is missing`),
    ...parts.filter((name) => !inner.some(({ target }) => target === name)).map((name) => `nothing leads to ${name}`),
    ...declared.filter((name) => !files[name.slice(1)]).map((name) => `${name} is only declared`),
    ...twice(inner.filter(({ kind }) => /chart|package|notesSlide/.test(kind)).map(({ target }) => target)).map(
      (name) => `${name} is shared`,
    ),
    ...xmlNames.flatMap((name) =>
      everything(roots[name])
        .flatMap((node) => Object.entries(node.attributes))
        .filter(([key, id]) => key.startsWith("r:") && id && !targetOf(name, id))
        .map(([, id]) => `${name} lacks ${id}`),
    ),
  ];

  const chartsOf = (part) =>
    attributes(roots[part], "chart", "r:id").map((id) => {
      const name = targetOf(part, id);
      const points = (holder) => all(holder, "pt").map(textOf);
      const [workbook] = related(name, "package");
      return {
        xml: files[name].toString(),
        title: paragraphsOf(all(roots[name], "title")[0]).join("\n"),
        series: all(roots[name], "ser").map((series) => series.children.map(points).filter((own) => own.length > 0)),
        rows: files[workbook] && readWorkbook(files[workbook]).rows,
      };
    });
  const text = xmlNames.map((name) => files[name].toString()).join("");
  return { files, roots, targetOf, related, chartsOf, faults, text };
}

export function readDeck(bytes) {
  const file = readPackage(bytes);
  const { files, roots, targetOf, related, faults } = file;
  const [main] = related("", "officeDocument");
  const listed = all(
    roots[main].children.find(({ name }) => name === "sldIdLst"),
    "sldId",
  ).map((node) => node.attributes);
  const names = listed.map((entry) => targetOf(main, entry["r:id"]));
  faults.push(...twice(listed.map(({ id }) => id)).map((id) => `slide id ${id} is used twice`));
  const slides = names.map((name) => {
    const root = roots[name];
    faults.push(...slideFaults(root));
    const [notes] = related(name, "notesSlide");
    if (notes && related(notes, "slide")[0] !== name) faults.push(`${notes} leads to another slide`);
    const links = attributes(root, "hlinkClick", "r:id").map((id) => targetOf(name, id));
    return {
      root,
      xml: files[name].toString(),
      paragraphs: all(root, "sp").flatMap(paragraphsOf),
      rows: all(root, "tr").map((row) => all(row, "tc").map(cellText)),
      notes: notes && paragraphsOf(roots[notes]).join("\n"),
      links: links.map((target) => (names.includes(target) ? names.indexOf(target) + 1 : target)),
      pictures: attributes(root, "blip", "r:embed").map((id) => files[targetOf(name, id)]),
      charts: file.chartsOf(name),
    };
  });
  const sections = all(roots[main], "section").map((section) => [
    section.attributes.name,
    attributes(section, "sldId", "id").map((id) => listed.findIndex((entry) => entry.id === id) + 1),
  ]);
  return {
    ...file,
    ...slides[0],
    main: roots[main],
    slides,
    sections,
    texts: slides.map(({ paragraphs }) => paragraphs.join("|")),
  };
}

/** A covered cell is "<" or "^". */
function cellText(cell) {
  return cell.attributes.hMerge ? "<" : cell.attributes.vMerge ? "^" : paragraphsOf(cell).join("|");
}

function slideFaults(root) {
  const ids = attributes(root, "cNvPr", "id");
  const faults = twice(ids).map((id) => `shape id ${id} is used twice`);
  for (const { attributes: own } of everything(root))
    if (own.spid && !ids.includes(own.spid)) faults.push("an animation lacks its shape");
  if (all(root, "txBody").some((body) => all(body, "p").length === 0)) faults.push("a text has no paragraph");
  for (const table of all(root, "tbl")) {
    const grid = all(table, "tr").map((row) => all(row, "tc").map((cell) => cell.attributes));
    if (grid.length === 0 || grid.some((row) => row.length !== all(table, "gridCol").length))
      faults.push("a table is no grid");
    grid.forEach((row, top) =>
      row.forEach(({ rowSpan = 1, gridSpan = 1, vMerge, hMerge }, left) => {
        const below = grid.slice(top + 1).findIndex((other) => !other[left]?.vMerge);
        const right = row.slice(left + 1).findIndex((other) => !other.hMerge);
        const spans = [below < 0 ? grid.length - top : below + 1, right < 0 ? row.length - left : right + 1];
        if (!vMerge && !hMerge && String(spans) !== String([rowSpan, gridSpan])) faults.push("a span is wrong");
      }),
    );
  }
  return faults;
}

/** Compiles, renders and insists on a sound file. The result is the first slide, with the rest beside it. */
export async function fill(file, data = {}, options = {}) {
  const deck = readDeck(await (await compile(file)).render(data, options));
  expect(deck.faults).toEqual([]);
  return deck;
}
