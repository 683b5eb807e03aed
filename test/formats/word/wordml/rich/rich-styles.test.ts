import { expect, it } from "vitest";
import { STRICT, TRANSITIONAL, WORD_2003 } from "../../../../../src/formats/word/wordml/dialect.js";
import { listDefinition } from "../../../../../src/formats/word/wordml/rich/list-definition.js";
import { ensureRichStyles } from "../../../../../src/formats/word/wordml/rich/rich-styles.js";
import { parseFragment } from "../../../../../src/package/xml/parse.js";
import { serialize } from "../../../../../src/package/xml/serialize.js";
import { elementsOf, valueAt } from "../../../../../src/package/xml/tree.js";

const style = (id, name, extra = "") =>
  `<w:style w:type="paragraph" w:styleId="${id}"${extra}><w:name w:val="${name}"/></w:style>`;
const german = () =>
  parseFragment(
    `<w:styles>${style("Standard", "Normal", ' w:default="1"')}${style("berschrift1", "Heading 1")}` +
      `${style("quote", "Price quote")}</w:styles>`,
  )[0];

it("finds the template's styles by name, and adds the others under unused ids", () => {
  const styles = german();
  const idOf = ensureRichStyles(styles, TRANSITIONAL);
  expect(["heading 1", "heading 2", "Quote", "Table Grid"].map(idOf)).toEqual([
    "berschrift1",
    "Heading2",
    "Quote0",
    "TableGrid",
  ]);
  const added = elementsOf(styles).slice(3);
  expect(added.map((node) => valueAt(node, "w:name"))).not.toContain("heading 1");
  expect([valueAt(added[0], "w:basedOn"), valueAt(added.at(-1), "w:basedOn")]).toEqual(["Standard", undefined]);
});

it("adds nothing the second time", () => {
  const styles = german();
  ensureRichStyles(styles, TRANSITIONAL);
  const once = serialize(styles);
  ensureRichStyles(styles, TRANSITIONAL);
  expect(serialize(styles)).toBe(once);
});

it.each([
  [TRANSITIONAL, "w:abstractNum", '<w:numFmt w:val="lowerLetter"/><w:lvlText w:val="%9."/><w:lvlJc w:val="left"/>'],
  [STRICT, "w:abstractNum", '<w:lvlJc w:val="start"/><w:pPr><w:ind w:start="3600" w:hanging="360"/>'],
  [WORD_2003, "w:listDef", '<w:nfc w:val="4"/><w:lvlText w:val="%9."/>'],
])("defines a list of nine levels (%#)", (dialect, name, lastLevel) => {
  const [definition] = parseFragment(listDefinition("lowerLetter", 7, dialect));
  expect([definition.name, ...Object.values(definition.attributes)]).toEqual([name, "7"]);
  expect(serialize(elementsOf(definition, "w:lvl")[8])).toContain(lastLevel);
});
