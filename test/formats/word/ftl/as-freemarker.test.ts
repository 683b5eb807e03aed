import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { compile } from "../../../../src/index.js";
import { all, readResult } from "../../../support/read-result.js";
import { failure, render, warningsOf } from "../../../support/render.js";
import { faultsOf } from "../../../support/soundness.js";
import { docx, docxFiles, docxWith, flatOpc, NAMESPACES, word2003, xml, zip } from "../../../support/word.js";
import { edited, kindsOf, text } from "./render-ftl.js";

const SWITCH = { asFreeMarker: true };
const switched = (body, data) => render(word2003(body), data, { compile: SWITCH, format: "DOCX" });
const textOf = async (content, data) => (await switched(text(content), data)).text;
const cell = (content) => `<w:tbl><w:tblPr/><w:tblGrid/><w:tr><w:tc>${content}</w:tc></w:tr></w:tbl><w:p/>`;
const included = (files) => ({ include: (name) => files[name] && { bytes: Buffer.from(files[name]) } });

describe("asFreeMarker", () => {
  it.each([
    ["${a}", { a: "1<w:br/>2" }, "1\n2"],
    ["${a}", { a: "1</w:t></w:r><w:r><w:rPr><w:b/></w:rPr><w:t>2" }, "12"],
    ["${a}", { a: "R&amp;D &#x41; &nbsp; & <b> a<b" }, "R&D A &nbsp; & <b> a<b"],
    ["${a}", { a: "<![CDATA[<w:p>&amp;]]>" }, "<w:p>&amp;"],
    ["${a?html} ${a}", { a: "<w:tab/>&amp;" }, "<w:tab/>&amp; \t&"],
    ["<#escape x as x?xml>${a}</#escape>", { a: "<w:fldChar/>" }, "<w:fldChar/>"],
    ['<#outputformat "XML">${a}${a?no_esc}</#outputformat>', { a: "&amp;" }, "&amp;&"],
    ["${a?replace('\\n', '<w:br/>')}", { a: "1\n2" }, "1\n2"],
    ["${n} ${s} ${n?c}", { n: 1234.56789, s: "1000" }, "1,234.568 1000 1234.56789"],
    ["${a + b} ${c + d}", { a: 1, b: 2, c: "1", d: "2" }, "3 12"],
    ["[${a}${b.c}${d?trim}<#list e as x>${x}</#list>]", { a: null, other: 1 }, "[]"],
    ["<#if a == ''>1</#if><#if b gt 0>2</#if><#if c>3</#if>${(d?trim)!'4'}", {}, "14"],
    ["<#if a??>yes</#if>", { a: { any: ["thing"] } }, "yes"],
    ["${d?string('yyyy-MM-dd HH:mm')}", { d: 86_400_000 }, "1970-01-02 00:00"],
    ["${m[k]}", { m: { x: "map" }, k: "x" }, "map"],
    ["${m[k]}", { m: ["a", "list"], k: 1 }, "list"],
  ])("gives FreeMarker's text for %s with %j", async (content, data, expected) => {
    expect(await textOf(content, data)).toBe(expected);
  });

  it("makes markup of the texts that the template does not escape", async () => {
    const template = await compile(word2003(text("${a} ${b?html} ${c * 2}")), SWITCH);
    expect(kindsOf(template)).toEqual({ a: "WORD_XML", b: "TEXT", c: "NUMBER" });
  });

  it("takes paragraphs and rows, and offers them as samples", async () => {
    const body = cell("${notes}").replace("</w:tr>", "</w:tr>${rows}");
    const rows = `\n<w:tr wsp:rsidR="1">\n <w:tc>${text("row")}</w:tc>\n</w:tr>`;
    expect((await switched(body, { notes: text("1") + text("2"), rows })).rows).toEqual([["12"], ["row"]]);
    expect((await switched(body)).rows).toEqual([["A sample paragraph"], ["A sample paragraph"]]);
  });

  it("is named where a template seems to need it", async () => {
    expect(await warningsOf(edited(word2003(cell("${x?default('<w:p/>')}"))))).toEqual([
      expect.stringContaining("asFreeMarker"),
    ]);
    expect((await failure(render(edited(word2003("")), { other: 1 }))).message).toContain("asFreeMarker");
  });
});

describe("markup in data", () => {
  const fields = [{ path: "x", kind: "WORD_XML" }];

  it("is text unless its own field says otherwise", async () => {
    const result = await render(
      edited(word2003(text("${y + x}"))),
      { x: "<w:br/>", y: "<w:br/>" },
      { compile: { fields } },
    );
    expect(result.text).toBe("<w:br/>\n");
  });

  it("is not for a typed template", async () => {
    expect((await failure(compile(docx("${x}"), { fields }))).message).toContain("does not allow the kind WORD_XML");
  });

  it.each([
    ['<w:fldSimple w:instr="DATE"/>', "<w:fldSimple> is not allowed"],
    ["<w:r><w:instrText>DATE</w:instrText></w:r>", "<w:instrText> is not allowed in <w:r>"],
    ['<w:altChunk r:id="rId1"/>', "<w:altChunk> is not allowed"],
    ["<w:p><w:pPr><w:sectPr/></w:pPr></w:p>", "<w:sectPr> is not allowed"],
    ["<v:shape/>", "<v:shape> is not allowed"],
    ['<w:p r:id="rId1"/>', "the attribute r:id is not allowed"],
    ['<w:r><w:rPr><w:color w:val="red"/></w:rPr></w:r>', "must be a colour"],
    ["<w:p>", "<w:p> is never closed"],
    ["</w:t>", "does not start again"],
    ["</w:body><w:body>", "</w:body> ends nothing here"],
  ])("refuses %s with its path", async (x, message) => {
    const { code, problems } = await failure(render(edited(flatOpc(text("${x}"))), { x }, { compile: { fields } }));
    expect([code, problems]).toMatchObject([
      "INVALID_DATA",
      [{ path: "x", message: expect.stringContaining(message) }],
    ]);
  });

  it("gives a sound file or a refusal, whatever it holds", async () => {
    const pieces = [
      ..."p r t tc tr tbl pPr rPr tcPr".split(" ").flatMap((name) => [`<w:${name}>`, `</w:${name}>`, `<w:${name}/>`]),
      ...["<w:br/>", "<w:b/>", '<w:jc w:val="center"/>', "</w:t></w:r><w:r><w:t>", text("p"), cell(text("c"))],
      ...["<w:fldChar/>", "<w:instrText>", "<", ">", "&", "&lt;", "&#0;", '"', "]]>", "<!--", "-->", "\n", "a", "\x10"],
    ];
    const body =
      text("${x}") +
      "${x}" +
      cell("${x}") +
      '<w:p><w:bookmarkStart w:id="1" w:name="${x}"/><w:bookmarkEnd w:id="1"/></w:p>';
    const template = await compile(flatOpc(body), SWITCH);
    let accepted = 0;
    const property = fc.asyncProperty(fc.array(fc.constantFrom(...pieces), { maxLength: 5 }), async (parts) => {
      const outcome = await template.render({ x: parts.join("") }).catch((error) => error);
      if (outcome instanceof Error) {
        expect([outcome.code, outcome.problems[0].path]).toEqual(["INVALID_DATA", "x"]);
        return;
      }
      accepted++;
      expect(faultsOf(outcome)).toEqual([]);
      expect(["w:fldChar", "w:instrText"].flatMap((name) => all(readResult(outcome).root, name))).toEqual([]);
    });
    await fc.assert(property, { seed: 11, numRuns: 600 });
    expect(accepted).toBeGreaterThan(100);
  });
});

describe("an .ftl that is not one whole file", () => {
  const mainPart = (body) =>
    Buffer.from(`<?xml version="1.0"?>\n<w:document ${NAMESPACES}><w:body>${body}</w:body></w:document>`);
  const WITH_HEADER = `${text("${x}")}<w:sectPr><w:headerReference w:type="default" r:id="rIdheader"/></w:sectPr>`;

  it("is a bare document.xml, with its base or with a warning", async () => {
    const base = docxWith({ parts: { header: text("Letterhead") } }, "Old");
    const bytes = await (await compile(mainPart(WITH_HEADER), { base })).render({ x: "New" });
    expect([readResult(bytes).text, readResult(bytes, "word/header.xml").text]).toEqual(["New", "Letterhead"]);
    expect((await render(mainPart(WITH_HEADER), { x: "Alone" })).text).toBe("Alone");
    expect(await warningsOf(mainPart(WITH_HEADER))).toEqual([expect.stringMatching(/^MISSING_BASE line 2/)]);
    expect((await failure(compile(base, { base }))).message).toContain("Only a bare document.xml");
  });

  it("is a .docx whose parts were edited, and names the part of a fault", async () => {
    const file = (body) => zip(docxFiles({}, xml(body)));
    expect((await render(file(`<#list xs as x>${text("${x}")}</#list>`), { xs: [1, 2] })).text).toBe("1\n2");
    expect((await failure(compile(file("<#if>")))).problems[0].location).toMatch(/^word\/document.xml, line/);
  });

  it("is put together from fragments, found by their file names", async () => {
    const [head, tail] = word2003("|").toString().split("|");
    const files = { head, "parts-item-row": `<w:tr><w:tc>${text("${x_index}${x}")}</w:tc></w:tr>`, tail };
    const file =
      '<#include "head.ftl"><w:tbl><#list xs as x><#include "/parts/itemRow.ftl"></#list></w:tbl><#include "/a/tail.ftl">';
    const result = await render(Buffer.from(file), { xs: ["a", "b"] }, { compile: included(files) });
    expect(result.rows).toEqual([["0a"], ["1b"]]);
    for (const fragment of Object.values(files)) await compile(Buffer.from(fragment));
    expect((await failure(render(Buffer.from(head), {}))).message).toContain("alone it generates nothing");
    const broken = included({ ...files, tail: `\n\${a b}${tail}` });
    expect((await failure(compile(Buffer.from(file), broken))).problems[0].location).toBe(
      'included "/a/tail.ftl", line 2, column 1',
    );
  });

  it("imports macros, functions and variables", async () => {
    const lib = `<#assign unit="kg"><#function twice n><#return n * 2></#function><#macro weight n>${text("${twice(n)}${unit}")}</#macro>ignored`;
    const body = `<#import "lib.ftl" as l><@l.weight n=a/>${text("${l.twice(1)} ${l.unit} ${unit}")}`;
    expect((await render(word2003(body), { a: 4, unit: "own" }, { compile: included({ lib }) })).text).toBe(
      "8kg\n2 kg own",
    );
  });
});

describe("what real templates rely on", () => {
  const picture =
    '<w:p><w:r><w:pict><w:binData w:name="wordml://a.png">${photo}</w:binData><v:shape alt="${photo}"><v:imagedata src="wordml://a.png"/></v:shape></w:pict></w:r></w:p>';

  it('takes "" for no picture, and its marker in the alt text', async () => {
    expect(all((await render(word2003(picture), { photo: "" })).root, "v:imagedata")).toEqual([]);
    expect(all((await render(word2003(picture))).root, "v:shape")[0].attributes.alt).toBe("");
  });

  it("drops a property in the wrong parent, and knows Word's prefixes", async () => {
    const body =
      '<w:p wsp:rsidR="1" wp14:editId="1"><w:r><w:rPr><w:jc w:val="left"/><w:b/></w:rPr><w:t>${x}</w:t></w:r></w:p>';
    const { root } = await render(edited(flatOpc(body)), { x: "a" });
    expect(all(root, "w:rPr")[0].children.map(({ name }) => name)).toEqual(["w:b"]);
  });

  it("keeps a run that stands among a paragraph's properties", async () => {
    expect(
      (await render(edited(flatOpc("<w:p><w:pPr><w:r><w:t>${x}</w:t></w:r></w:pPr></w:p>")), { x: "a" })).text,
    ).toBe("a");
  });

  it("keeps such a run when Word 2003 XML becomes a .docx", async () => {
    const file = word2003("<#if true><w:p><w:pPr><w:r><w:t>${x}</w:t></w:r></w:pPr></w:p></#if>");
    expect((await render(file, { x: "a" }, { format: "DOCX" })).text).toBe("a");
  });

  it("has a sample that numbers a chart's points", async () => {
    const file = edited(
      flatOpc(
        '<w:p><#list points as p><c:pt xmlns:c="http://schemas.openxmlformats.org/drawingml/2006/chart" idx="${p.id}"/></#list></w:p>',
      ),
    );
    expect(await (await compile(file)).sampleData()).toEqual({ points: [{ id: "0" }, { id: "1" }, { id: "2" }] });
  });

  it("has a sample that generates when only a list of one is well-formed", async () => {
    const result = await render(word2003("<w:p><#list xs as x><w:r><w:t>${x}</w:t></w:r></w:p></#list>"));
    expect(all(result.root, "w:p")).toHaveLength(1);
  });
});
