import iconv from "iconv-lite";
import { describe, expect, it } from "vitest";
import { compile } from "../../../../src/engine/compile.js";
import { readResult } from "../../../support/read-result.js";
import { docx, flatOpc, NAMESPACES, p, picture, PLACEHOLDER, relationships, word2003 } from "../../../support/word.js";
import { edited, failure, kindsOf, render, text } from "./render-ftl.js";

/** A Word 2003 file whose body starts on line 4. */
const lines = (...body) => word2003(`\n${body.join("\n")}\n`);
const DATA_IN_TAG =
  "Data never becomes markup, so a value may stand in a tag only within an attribute's quotes. " +
  "Choose between fixed names with <#if>.";

describe("reading an .ftl", () => {
  it.each([
    ["whitespace", "\n\n  "],
    ["comments", "<#-- a --><!-- b -->\n"],
    ["directives", '<#ftl encoding="UTF-8">\n<#assign unused = 1>\n'],
  ])("takes %s before the declaration", async (_, start) => {
    const result = await render(Buffer.concat([Buffer.from(start), word2003(text("${x}"))]), { x: "a" });
    expect([result.bytes.toString().slice(0, 5), result.text]).toEqual(["<?xml", "a"]);
  });

  it("writes UTF-8 whatever the template declares", async () => {
    const source = word2003(text("姓名 ${x}")).toString().replace("UTF-8", "GBK");
    const { bytes, text: content } = await render(iconv.encode(source, "gbk"), { x: "😀" });
    expect([/encoding="(.*?)"/.exec(bytes.toString())[1], content]).toEqual(["UTF-8", "姓名 😀"]);
  });

  it("keeps each form's default output, and guesses no rows", async () => {
    const row = `<w:tbl><w:tr><w:tc>${text("${a_b}")}</w:tc></w:tr></w:tbl>`;
    const [old, flat] = await Promise.all([word2003(row), flatOpc(row)].map((file) => compile(edited(file))));
    expect([old.defaultFormat, flat.defaultFormat, kindsOf(old)]).toEqual(["WORD_XML", "DOCX", { a_b: "TEXT!" }]);
  });

  it.each([
    ["<w:${name}/>", "line 4, column 4", `\${name}: ${DATA_IN_TAG}`],
    ["<w:p ${more!''}/>", "line 4, column 6", `\${more!''}: ${DATA_IN_TAG}`],
    ["${'<w:' + name + '/>'}", "line 4, column 1", `\${'<w:' + name + '/>'}: ${DATA_IN_TAG}`],
    ["<w:p <@more/>/><#macro more>${x}</#macro>", "line 4, column 6", `<@more/>: ${DATA_IN_TAG}`],
    [
      text("${x?merge}"),
      "line 4, column 16",
      "${x?merge}: It works only in markers typed in Word. In an .ftl, write w:vmerge or w:vMerge under an <#if>.",
    ],
    [
      text("${x?qr}"),
      "line 4, column 16",
      "${x?qr}: In an .ftl it must stand alone in a w:binData or pkg:binaryData, whose frame gives its size.",
    ],
    [
      "<#columns xs as x></#columns>",
      "line 4, column 1",
      "<#columns xs as x>: In an .ftl, put a <#list> around the w:tc.",
    ],
  ])("refuses %s", async (body, location, message) => {
    expect(await failure(compile(edited(lines(body))))).toEqual({
      code: "INVALID_TEMPLATE",
      problems: [{ code: "UNSUPPORTED_IN_FTL", location, message }],
    });
  });

  it("refuses a DOCTYPE", async () => {
    const file = edited(word2003("<w:p/>")).toString().replace("<w:wordDocument", "<!DOCTYPE w>$&");
    expect((await failure(compile(Buffer.from(file)))).problems).toEqual([
      { code: "DOCTYPE", location: "line 3, column 1", message: "A DOCTYPE is not allowed. Remove it." },
    ]);
  });

  it.each([
    word2003("<w:p/>").toString().replace("<w:wordDocument", '$& w:macrosPresent="yes"'),
    flatOpc(
      "<w:p/>",
      '<pkg:part pkg:name="/word/vbaProject.bin" pkg:contentType="application/vnd.ms-office.vbaProject"/>',
    ),
  ])("refuses macros (%#)", async (file) => {
    await expect(compile(edited(Buffer.from(file)))).rejects.toThrow("This file has macros.");
  });

  it("warns of what a .docx would lose in any branch, and of values outside text", async () => {
    const { warnings } = await compile(
      lines(
        '<#if a><w:p><w:pPr><w:jc w:val="<#if b>left<#else>right</#if>"/></w:pPr></w:p>',
        "<#else><w:p><w:subDoc/></w:p></#if>",
        "${x}",
        text("@{logo}"),
      ),
    );
    expect(warnings.map(({ code, location }) => [code, location])).toEqual([
      ["NOT_CONVERTED", "body, paragraph 2"],
      ["TYPED_MARKER_IN_FTL", "line 7, column 16"],
      ["VALUE_OUTSIDE_TEXT", "line 6, column 1"],
    ]);
  });
});

describe("output that is not well-formed", () => {
  it.each([
    [["<#if a><w:p></#if>", text("${x}")], "line 6, column 1", "</w:body> does not match <w:p> at line 4, column 8."],
    [
      [text("${x}"), "  <#if a></w:tc></#if>"],
      "line 5, column 10",
      "</w:tc> does not match <w:body> at line 3, column 290.",
    ],
    [[text("${x}"), "<#if a><w99:x/></#if>"], "line 5, column 8", "w99:x needs an xmlns:w99 on the root element."],
    [[text("${x}"), "<#if a><w:p a=1/></#if>"], "line 5, column 15", "unquoted attribute value."],
  ])("is an error that names the template's line (%#)", async (body, location, message) => {
    const template = await compile(lines(...body));
    expect(readResult(await template.render({ a: false, x: "a" })).text).toBe("a");
    expect(await failure(template.render({ a: true, x: "long\n".repeat(9) }))).toEqual({
      code: "INVALID_TEMPLATE",
      problems: [{ code: "MALFORMED_XML", location, message: `The XML is not well-formed: ${message}` }],
    });
  });

  it("is refused at upload when no data could mend it", async () => {
    const { problems } = await failure(compile(lines('<w:p><w:sym w:font="${x}"></w:p>')));
    expect(problems[0].message).toBe("The XML is not well-formed: </w:p> does not match <w:sym> at line 4, column 6.");
  });
});

describe("copies in Flat OPC", () => {
  it("gives each copy of a footnote's reference a note", async () => {
    const part = (name, type, content) =>
      `<pkg:part pkg:name="/word/${name}" pkg:contentType="application/vnd.openxmlformats-${type}+xml">` +
      `<pkg:xmlData>${content}</pkg:xmlData></pkg:part>`;
    const notes = `<w:footnotes ${NAMESPACES}><w:footnote w:id="1">${text("Note")}</w:footnote></w:footnotes>`;
    const links = [
      ["rId1", "footnotes", "footnotes.xml"],
      ["rId2", "header", "gone.xml"],
    ];
    const file = flatOpc(
      '<#list 1..2 as i><w:p><w:r><w:footnoteReference w:id="1"/></w:r></w:p></#list>' +
        '<w:sectPr><w:headerReference w:type="default" r:id="rId2"/></w:sectPr>',
      part("footnotes.xml", "officedocument.wordprocessingml.footnotes", notes) +
        part("_rels/document.xml.rels", "package.relationships", relationships(links)),
    );
    const result = await render(file);
    expect(result.values("w:footnoteReference", "w:id")).toEqual(["1", "2"]);
    expect(result.part("word/footnotes.xml").paragraphs).toEqual(["Note", "Note"]);
    expect(result.all("w:headerReference")).toEqual([]);
  });
});

describe("<#include> in an .ftl", () => {
  const BODY = `${text("Top")}<#list xs as x><#include "part"></#list>${text("End")}`;
  const including = (bytes) => ({ include: (name) => (name === "part" ? { bytes } : undefined) });

  it.each([
    ["typed Word 2003 XML", word2003, word2003(text("Item ${x}"))],
    ["an .ftl", word2003, edited(word2003(text("Item ${x}")))],
    ["a .docx", flatOpc, docx("${'Item'} ${x}")],
    ["Word 2003 XML in Flat OPC", flatOpc, word2003(text("Item ${x}"))],
  ])("brings in %s, which sees the loop's variable", async (_, file, part) => {
    const result = await render(file(BODY), { xs: ["a", "<b>"] }, including(part));
    expect(result.paragraphs).toEqual(["Top", "Item a", "Item <b>", "End"]);
  });

  it("takes only the macros of a template that is included before the root element", async () => {
    const part = word2003(`<#macro line v>${text("${v}")}</#macro>${text("Unused")}`);
    const file = Buffer.concat([Buffer.from('<#include "part">'), word2003("<@line v=x/>")]);
    expect((await render(file, { x: "a" }, including(part))).paragraphs).toEqual(["a"]);
  });

  it("brings the pictures along", async () => {
    const result = await render(flatOpc(BODY), { xs: ["a", "b"] }, including(docx(p("${x}", picture()))));
    expect(result.pictures()).toEqual([PLACEHOLDER, PLACEHOLDER]);
    expect(new Set(result.values("wp:docPr", "id")).size).toBe(2);
  });

  it("draws the QR codes of the included template", async () => {
    const result = await render(flatOpc(BODY), { xs: ["a", "b"] }, including(docx("@{x?qr}")));
    expect(new Set(result.pictures().map(String)).size).toBe(2);
  });

  it("refuses a .docx in Word 2003 XML", async () => {
    const { problems } = await failure(compile(word2003(BODY), including(docx("a"))));
    expect(problems.map(({ message }) => message)).toEqual([
      '<#include "part">: A Word 2003 XML template can include only Word 2003 XML. Save the other template in that format.',
    ]);
  });
});
