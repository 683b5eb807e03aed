import { describe, expect, it } from "vitest";
import { failure, kindsOf, refusalOf, render } from "../../../support/render.js";
import { blocks, cell, docx, docxWith, p, table, word2003, xml } from "../../../support/word.js";

const XS = { xs: ["1", "2"] };

describe("what a block covers", () => {
  it.each([
    [["a<#if x>b</#if>c"], { x: false }, ["ac"]],
    [["<#if x>b</#if>", "c"], { x: false }, ["", "c"]],
    [["a", " <#if x> ", "b", "<#else>", "c", "</#if>", "d"], { x: false }, ["a", "c", "d"]],
    [["<#list xs as x>a${x}", "b</#list>"], XS, ["a1", "b", "a2", "b"]],
    [["a<#if x>b", "c", "d</#if>e"], { x: true }, ["ab", "c", "de"]],
    [["a<#if x>b", "c", "d</#if>e"], { x: false }, ["ae"]],
    [["a<#if x>b", "c</#if>", "d"], { x: false }, ["a", "d"]],
    [["a<#list xs as x>b${x}", "c</#list>d"], XS, ["ab1", "c", "b2", "cd"]],
    [["<#list xs as x>", "${x}<#sep>, ", "</#list>", "z"], XS, ["1, ", "2", "z"]],
    [["<#assign t=0>", "<#list xs as x><#assign t=t+x></#list>", "${t}"], { xs: [1, 2] }, ["3"]],
    [["a<#-- b", "${c}", "d -->e", "<#-- gone -->"], {}, ["a", "e"]],
    [["<#noparse>${a}", "${b}</#noparse>"], {}, ["${a}", "${b}"]],
    [["<#switch k>", "<#case 'a'>", "A", "<#break>", "<#default>", "Z", "</#switch>"], { k: "a" }, ["A"]],
    [["<#list xs as x>", "a${x}<#if x == '1'><#break></#if>b", "c", "</#list>", "z"], XS, ["a1", "z"]],
    [["<#if x>", "a", "</#if>"], { x: false }, [""]],
    [["a<#compress> b   ${x}  </#compress>c"], { x: " d " }, ["ab dc"]],
    [["<#assign s>a & ${x}</#assign>", "${s?upper_case}"], { x: "<b>" }, ["A & <B>"]],
    [["a<#pagebreak>b"], {}, ["a\nb"]],
  ])("%j with %j", async (body, data, paragraphs) => {
    expect((await render(docx(...body), data)).paragraphs).toEqual(paragraphs);
    expect((await render(word2003(`<wx:sect>${blocks(body)}</wx:sect>`), data)).paragraphs).toEqual(paragraphs);
  });

  it("is whole rows when its tags are in different cells", async () => {
    const file = docx(
      table(["H", "H"], ["<#assign n=0><#list xs as x><#assign n=n+1>${x}", "a"], ["b", "${n}</#list>"], ["F", "F"]),
    );
    expect((await render(file, XS)).rows.map((row) => row.join(""))).toEqual(["HH", "1a", "b1", "2a", "b2", "FF"]);
  });

  it("drops rows that hold only tags", async () => {
    const file = docx(table(["<#list xs as x>", ""], ["${x}", "a"], ["<#else>", ""], ["none", ""], ["", "</#list>"]));
    expect((await render(file, XS)).rows).toEqual([
      ["1", "a"],
      ["2", "a"],
    ]);
    expect((await render(file, { xs: [] })).rows).toEqual([["none", ""]]);
  });

  it("lets a row break its loop", async () => {
    const before = docx(table(["<#list xs as x><#if x == '2'><#break></#if>${x}", "a</#list>"]));
    const after = docx(table(["<#list xs as x>${x}", "a<#if x == '1'><#break></#if></#list>"]));
    for (const file of [before, after]) expect((await render(file, XS)).rows).toEqual([["1", "a"]]);
  });

  it("keeps a last paragraph in a cell and a header", async () => {
    const conditional = ["<#if x>", "a", "</#if>"];
    const file = docxWith(
      { parts: { header: blocks(conditional) } },
      table([cell(...conditional), cell(table(["b"]), "<#assign y=1>")]),
    );
    const result = await render(file, { x: false });
    expect([result.paragraphs, result.part("word/header.xml").paragraphs]).toEqual([["", "b", ""], [""]]);
  });

  it("reaches out of a content control", async () => {
    const control = xml(`<w:sdt><w:sdtPr/><w:sdtContent>${blocks(["a", "<#if x>", "b"])}</w:sdtContent></w:sdt>`);
    expect((await render(docx(control, "c", "</#if>", "d"), { x: false })).paragraphs).toEqual(["a", "d"]);
  });

  it("keeps a section break whose paragraph holds only a tag", async () => {
    const file = docx("<#if x>", "a", p(xml("<w:pPr><w:sectPr/></w:pPr>"), "</#if>"), "b");
    expect((await render(file, { x: false })).all("w:sectPr")).toHaveLength(2);
  });

  it.each([
    [
      ["<#if x>", table(["</#if>"])],
      "body, paragraph 1: <#if x> cannot reach its </#if> at body, table 1, row 1, cell 1. " +
        "Put both in one paragraph, in the same cell or body, or in the cells of one table.",
    ],
    [
      [table(["<#if x>a", "b<#else>c</#if>"])],
      "body, table 1, row 1, cell 2: <#else> divides a block of whole rows, so it must stand at the start or the end of a row.",
    ],
    [
      [table(["<#if x>a", "b</#if>", "<#if y>c", "d</#if>"])],
      "body, table 1, row 1, cell 3: <#if y> shares its row with </#if> at body, table 1, row 1, cell 2, " +
        "but each covers whole rows. Give each a row of its own.",
    ],
    [
      ["<#list xs as x>", table(["<#break>a"]), "</#list>"],
      "body, table 1, row 1, cell 1: <#break> cannot leave its table to end <#list xs as x> at body, paragraph 1.",
    ],
  ])("is refused for %j", async (body, fault) => {
    expect(await refusalOf(docx(...body))).toEqual([fault]);
  });

  it("is refused when it cuts a Word field", async () => {
    const mark = (type) => xml(`<w:r><w:fldChar w:fldCharType="${type}"/></w:r>`);
    const file = docx(
      p(
        mark("begin"),
        xml("<w:r><w:instrText>PAGE</w:instrText></w:r>"),
        mark("separate"),
        "<#if x>1",
        mark("end"),
        "</#if>",
      ),
    );
    expect((await refusalOf(file))[0]).toContain("<#if x> covers only a part of a Word field (PAGE).");
  });
});

describe("a field in a branch", () => {
  it("is demanded in the same answer as the other faults, but only where the branch is taken", async () => {
    const file = docx("${n * 2}<#list xs as x><#if x.company>${x.vat}<#else>${x.born}</#if></#list>");
    const { problems } = await failure(render(file, { n: "x", xs: [{ company: true }, { company: "maybe" }] }));
    expect(problems.map(({ path }) => path)).toEqual(["n", "xs[1].company", "xs[0].vat"]);
  });

  it("is not demanded by a branch that only a faulty value's absence would take", async () => {
    const { problems } = await failure(render(docx("<#if n??>${n * 2}<#else>${why}</#if>"), { n: "x" }));
    expect(problems.map(({ path }) => path)).toEqual(["n"]);
  });
});

describe("a macro", () => {
  it.each([
    [["<#macro m who>Hi ${who}</#macro>", "a <@m who=x/> b"], ["a Hi X b"]],
    [
      ["<#macro m>", "1", "2", "</#macro>", "a<@m/>b", "<#if x??><@m/></#if>"],
      ["a", "1", "2", "b", "1", "2"],
    ],
    [
      ["<#macro m>", "[<#nested>]", "z", "</#macro>", "<@m>${x}</@m>"],
      ["[X]", "z"],
    ],
    [
      ["<#macro m>[<#nested>]</#macro>", "<@m>", "${x}", "2", "</@m>"],
      ["[", "X", "2", "]"],
    ],
    [[table(["<#macro m v>${v}", "b</#macro>"], ["<@m v=x/>", ""], ["<@m v='y'/>", ""])], ["X", "b", "y", "b"]],
  ])("writes text, paragraphs or rows: %j", async (body, paragraphs) => {
    expect((await render(docx(...body), { x: "X" }, { ignoreUnknown: true })).paragraphs).toEqual(paragraphs);
  });
});

describe("an include", () => {
  const library = {
    terms: { bytes: docx("Terms for ${buyer}", '<#include "sign">') },
    sign: { bytes: docx(table(["${a_name}"]), ""), fields: [{ path: "a_name", kind: "TEXT", label: "Signer" }] },
    old: { bytes: word2003(blocks(["Old ${buyer}"])) },
    loop: { bytes: docx('<#include "loop">') },
    broken: { bytes: docx("ok", "${") },
  };
  const compile = { include: (name) => library[name] };

  it("brings in bodies, with their fields and settings, to any depth", async () => {
    const file = docx("Top", '<#if x><#include "terms"></#if>', 'a<#include "old">b');
    expect(await kindsOf(file, compile)).toEqual({ x: "BOOLEAN", buyer: "TEXT", a_name: "TEXT" });
    const { paragraphs } = await render(file, { x: true, buyer: "B", a_name: "N" }, { compile });
    expect(paragraphs).toEqual(["Top", "Terms for B", "N", "", "a", "Old B", "b"]);
  });

  it("sees the variables of the loop around it", async () => {
    const file = docx("<#list xs as buyer>", '<#include "old">', "</#list>");
    expect((await render(file, XS, { compile })).paragraphs).toEqual(["Old 1", "Old 2"]);
  });

  it.each([
    ["missing", 'body, paragraph 1: There is no template named "missing" to include.'],
    ["loop", 'included "loop", body, paragraph 1: A template cannot include itself: this template → loop → loop.'],
    ["broken", 'included "broken", body, paragraph 2: '],
  ])("is refused for %s", async (name, fault) => {
    expect(await refusalOf(docx(`<#include "${name}">`), compile)).toEqual([expect.stringContaining(fault)]);
  });
});
