import { descendants, walk, type XmlElement } from "../../../../package/xml/tree.js";
import type { Annotated } from "../../../program/nodes.js";
import { annotationType } from "../../wordml/ranges.js";
import { cellsOf, rowsOf } from "../../wordml/structure.js";
import type { Draft } from "../draft/draft.js";

const PAGE_KINDS: Record<string, string> = { first: "first-page ", even: "even-page " };

/** Notes on every paragraph where a person finds it in Word. `prefix` names an included template. */
export function locate(draft: Draft, prefix: string): void {
  const { root } = draft.main;
  const [body] = descendants(root, "w:body");
  locateBlocks(body!, `${prefix}body`);
  for (const [name, story] of [...headersOf(draft, body!), ...notesOf(draft, body!)])
    locateBlocks(story, prefix + name);
}

function headersOf(draft: Draft, body: XmlElement): [string, XmlElement][] {
  const sections = descendants(body, "w:sectPr");
  const named = sections.flatMap((section, index) =>
    descendants(section, "w:headerReference", "w:footerReference", "w:hdr", "w:ftr").flatMap(
      (node): [string, XmlElement][] => {
        const kind = node.name.startsWith("w:h") ? "header" : "footer";
        const name = `${PAGE_KINDS[node.attributes["w:type"] ?? ""] ?? ""}${kind}`;
        const story = draft.package ? draft.partAt(node.attributes["r:id"])?.root : node;
        return story ? [[sections.length > 1 ? `${name} of section ${index + 1}` : name, story]] : [];
      },
    ),
  );
  const unused = [...draft.related("header"), ...draft.related("footer")];
  // Later entries overwrite earlier ones, and a shared header goes by the first section that shows it.
  return [...unused.map(({ kind, root }): [string, XmlElement] => [kind, root]), ...named.reverse()];
}

function notesOf(draft: Draft, body: XmlElement): [string, XmlElement][] {
  return ["footnote", "endnote"].flatMap((note) => {
    const stored = draft.related(`${note}s`).flatMap(({ root }) => descendants(root, `w:${note}`));
    const byId = new Map(stored.map((story) => [story.attributes["w:id"], story]));
    return descendants(body, `w:${note}Reference`, `w:${note}`).flatMap((node, index): [string, XmlElement][] => {
      const story = draft.package ? byId.get(node.attributes["w:id"]) : node;
      return story ? [[`${note} ${index + 1}`, story]] : [];
    });
  });
}

export function locateBlocks(container: XmlElement, name: string): void {
  let paragraphs = 0;
  let tables = 0;
  walk(container, (node) => {
    if (node.name === "w:p")
      locateParagraph(node, container.name === "w:tc" ? name : `${name}, paragraph ${++paragraphs}`);
    else if (node.name === "w:tbl") locateTable(node, `${name}, table ${++tables}`);
    return !["w:p", "w:tbl", "w:sectPr"].includes(node.name);
  });
}

function locateTable(table: XmlElement, name: string): void {
  rowsOf(table).forEach((row: Annotated, rowIndex) => {
    row.location = `${name}, row ${rowIndex + 1}`;
    cellsOf(row).forEach((cell, cellIndex) => locateBlocks(cell, `${row.location}, cell ${cellIndex + 1}`));
  });
}

function locateParagraph(paragraph: Annotated, location: string): void {
  paragraph.location = location;
  walk(paragraph, (node) => {
    if (node.name === "w:txbxContent") locateBlocks(node, `${location}, text box`);
    return node.name !== "w:txbxContent" && annotationType(node) !== "Word.Comment";
  });
}
