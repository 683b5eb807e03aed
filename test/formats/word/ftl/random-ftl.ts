// A random hand-edited template, whose directives stand between elements. It takes `randomData`.
import { Ooxml, Word2003 } from "../../../support/random-markup.js";
import { blocks, p, run, xml } from "../../../support/word.js";
import { randomOf } from "../../excel/random.js";

const DEEPEST = 2;

export function randomFtl(seed) {
  const random = randomOf(seed);
  const markup = seed % 2 ? new Word2003() : new Ooxml();
  let ids = 0;

  /** Puts what `make` returns for an item into a loop, a condition or neither. */
  function directed(item, make) {
    const inner = `i${++ids}`;
    return random.pick([
      () => make(item),
      () => `<#if ${item}.flag>${make(item)}</#if>`,
      () => `<#list ${item}.items as ${inner}>${make(inner)}</#list>`,
    ])();
  }

  function paragraph(item) {
    const id = ++ids;
    const text = xml(directed(item, (seen) => run(`\${${seen}.text}`).markup));
    return random.pick([
      () => p(text),
      () => p(markup.numbered, text),
      () => p(markup.bookmarkStart(id), text, markup.bookmarkEnd(id)),
      () => p(markup.picture(id), text),
      () => p(markup.textBox(id, [p(text)])),
    ])().markup;
  }

  function table(item, depth) {
    const cell = (seen) => `<w:tc>${flow(seen, depth + 1)}</w:tc>`;
    const row = (seen) => `<w:tr>${cell(seen)}${directed(seen, cell)}</w:tr>`;
    const grid = '<w:gridCol w:w="2000"/>'.repeat(2);
    return `<w:tbl><w:tblPr/><w:tblGrid>${grid}</w:tblGrid>${directed(item, row)}</w:tbl>`;
  }

  function flow(item, depth) {
    const block = (seen) => (depth < DEEPEST && random.chance(0.4) ? table(seen, depth) : paragraph(seen));
    return Array.from({ length: depth === 0 ? 6 : 1 }, () => directed(item, block)).join("");
  }

  return markup.file(["Header"], [xml(`<#-- edited -->${flow("root", 0)}${blocks(["End"])}`)]);
}
