import { describe, expect, it } from "vitest";
import { Includes } from "../../../../src/engine/includes.js";
import { DEFAULT_LIMITS } from "../../../../src/errors/limits.js";
import { readWord } from "../../../../src/formats/word/read-word.js";
import { compile } from "../../../../src/index.js";
import { all, readResult, textOf } from "../../../support/read-result.js";
import { faultsOf } from "../../../support/soundness.js";
import { flatOpc, word2003 } from "../../../support/word.js";
import { edited, text } from "./render-ftl.js";

const table = (rows) => `<w:tbl><w:tblPr/><w:tblGrid><w:gridCol w:w="900"/></w:tblGrid>${rows}</w:tbl><w:p/>`;
const list = (content) => `<#list xs as x>\n${content}\n</#list>`;
// A macro may be called anywhere, so its template is parsed for each document.
const parsedEachTime = (body) => `${body}<#macro unused></#macro>`;

async function isPremended(file) {
  const context = new Includes({}, DEFAULT_LIMITS).context([]);
  const source = await readWord(file, context);
  return (await source.sourceFor("DOCX", context)) !== undefined;
}

const shapeOf = (node) => [
  node.name,
  node.attributes["w:val"],
  node.attributes["w:w"],
  ...(node.name === "w:r" ? [textOf(node)] : node.children.map(shapeOf)),
];

describe.each([
  ["Word 2003", word2003, "w:vmerge"],
  ["Flat OPC", flatOpc, "w:vMerge"],
])("mending in advance, in %s", (_, wrap, merge) => {
  it.each([
    ["paragraphs", list(text("${x}"))],
    ["a loop within a text", text("<#list xs as x>${x}</#list>")],
    ["indented text", list(text("\n  <#if x_has_next>\n ${x}\n </#if>\n"))],
    ["breaks in a literal", list(text("${x?replace('b', '</w:t><w:br/><w:t>')}"))],
    [
      "rows that merge",
      table(
        list(
          `<w:tr><w:tc><w:tcPr><${merge} <#if x?is_first>w:val="restart"</#if>/><w:tcW w:w="\${x_index}"/></w:tcPr>${text("${x}")}</w:tc></w:tr>`,
        ),
      ),
    ],
    [
      "a cell's borders",
      table(
        list(
          `<w:tr><w:tc><w:tcPr><w:tcBorders><w:right/><#if x?is_first><w:top/></#if></w:tcBorders></w:tcPr><w:p/></w:tc></w:tr>`,
        ),
      ),
    ],
    ["cells", table(`<w:tr>${list(`<w:tc>${text("${x}")}</w:tc>`)}</w:tr>`)],
    ["a cell's paragraphs", table(`<w:tr><w:tc>${list(text("${x}"))}</w:tc></w:tr>`)],
    ["grid columns", table(`<w:tr><w:tc><w:p/></w:tc></w:tr>`).replace(/<w:gridCol[^>]*>/, list("$&"))],
    [
      "runs with a jump",
      `<w:p>${list("<#if x_index == 2><#break></#if><w:r><w:t>${x}</w:t></w:r><#sep><w:r><w:tab/></w:r>")}</w:p>`,
    ],
  ])("gives what parsing each document gives, for %s", async (_, body) => {
    const files = [body, parsedEachTime(body)].map((each) => edited(wrap(each)));
    expect(await Promise.all(files.map(isPremended))).toEqual([true, false]);
    const templates = await Promise.all(files.map((file) => compile(file)));
    for (const xs of [[], ["a"], [" a<b & c ", "1\n2\t3", "", "z"], ["שלום", "b"]]) {
      for (const format of ["DOCX", "WORD_XML"]) {
        const results = await Promise.all(templates.map((template) => template.render({ xs }, { format })));
        const [quick, plain] = results.map((bytes) => all(readResult(bytes).root, "w:body").map(shapeOf));
        expect(quick).toEqual(plain);
        expect(faultsOf(results[0])).toEqual([]);
      }
    }
  });

  it.each([
    ["a block across elements", "<#if a><w:p></#if><#if a></w:p></#if>"],
    ["a value between elements", "${a}"],
    ["properties in a block", "<w:p><#if a><w:pPr/></#if></w:p>"],
    ["a page border in a block", "<w:p/><w:sectPr><w:pgBorders><#if a><w:top/></#if></w:pgBorders></w:sectPr>"],
    ["a jump out of an element", list("<w:p><#break></w:p>")],
    ["a section in a loop", list("<w:p><w:pPr><w:sectPr/></w:pPr></w:p>")],
  ])("is not tried for %s", async (_, body) => {
    expect(await isPremended(edited(wrap(body)))).toBe(false);
  });
});
