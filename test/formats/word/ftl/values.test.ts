import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { compile } from "../../../../src/engine/compile.js";
import { readResult } from "../../../support/read-result.js";
import { flatOpc, word2003 } from "../../../support/word.js";
import { edited, failure, render, text } from "./render-ftl.js";

const cell = (properties, content) => `<w:tc><w:tcPr>${properties}</w:tcPr>${content}</w:tc>`;
const NASTY = `</w:t>&amp; "'<![CDATA[ ]]> --> \${x}`;

describe.each(
  [
    ["Word 2003 XML", word2003, "WORD_XML", "w:vmerge"],
    ["Word 2003 XML", word2003, "DOCX", "w:vmerge"],
    ["Flat OPC", flatOpc, "DOCX", "w:vMerge"],
    ["Flat OPC", flatOpc, "WORD_XML", "w:vMerge"],
  ].map(([name, file, format, merge]) => [name, format, file, merge]),
)("an .ftl in %s, written as %s", (_, format, file, merge) => {
  const fill = (body, data) => render(file(body), data, { format });

  it.each([
    ["text", text("${x}"), NASTY, [NASTY]],
    ["line breaks and tabs", text("${x}"), "a\r\nb\nc\td", ["a\nb\nc\td"]],
    ["a value in CDATA", text("<![CDATA[<${x}>]]>"), NASTY, [`<${NASTY}>`]],
    ["a value in a comment", `<!-- \${x} -->${text("a")}`, NASTY, ["a"]],
    ["a value within indentation", text("\n    ${x}\n  "), " a ", [" a "]],
    ["a value from a macro", `<#macro line v>${text("${v}")}</#macro><@line v=x/>`, "a\n<b>", ["a\n<b>"]],
    ["captured output", `<#assign saved>${text("${x}")}</#assign>\${saved}\${saved}`, "a\n&", ["a\n&", "a\n&"]],
    ["a string that holds a break", text("${x?replace(';', '<w:br/>')}"), "a;<w:br/>", ["a\n<w:br/>"]],
    ["a string that ends the paragraph", text("${x?replace(';', '<w:p/>')}"), "a;b", ["a", "b"]],
    ["a value that the template escapes itself", text("${x?replace('&', '&amp;')}"), "a&b", ["a&b"]],
    ["a default that holds XML", `\${x?default('${text("none")}')}`, undefined, ["none"]],
    ["a value between elements", "${x?default('<w:p/>')}", "<w:p/>", ["<w:p/>"]],
    [
      "a marker that Word split",
      text("$</w:t></w:r><w:r><w:t>{</w:t></w:r>\n<w:r><w:rPr><w:b/></w:rPr><w:t>x}!"),
      "a",
      ["a!"],
    ],
    ["square directives", `[#if x??]${text("${x}")}[/#if]`, "a", ["a"]],
  ])("writes %s", async (name, body, x, expected) => {
    const source = name === "square directives" ? file(body) : edited(file(body));
    const result = readResult(await (await compile(source)).render({ x }, { format }));
    expect(result.paragraphs).toEqual(expected);
  });

  it("keeps the outer spaces of a value", async () => {
    expect((await fill(text("${x}"), { x: " a" })).values("w:t", "xml:space")).toEqual(["preserve"]);
  });

  it("gives right-to-left text a run of its own", async () => {
    const result = await fill("<w:p><w:r><w:rPr><w:b/></w:rPr><w:t>Name: ${x}</w:t></w:r></w:p>", { x: "שלום\nעולם" });
    const turned = result.all("w:r").filter((run) => run.children[0].children.some(({ name }) => name === "w:rtl"));
    expect([result.text, turned.map((run) => run.children[1].text)]).toEqual(["Name: שלום\nעולם", ["שלום", "עולם"]]);
    expect(result.all("w:b")).toHaveLength(result.all("w:r").length);
  });

  it("writes values and directives in attributes", async () => {
    const body = `<w:p><w:r><w:sym w:font='\${font}' w:char="<#if on>0052<#else>00A3</#if>"/></w:r></w:p>`;
    const result = await fill(body, { font: `${NASTY}\n`, on: true });
    expect(result.all("w:sym")[0].attributes).toEqual({ "w:font": `${NASTY}\n`, "w:char": "0052" });
  });

  it.each([
    `<#if r_index == 0><${merge} w:val="restart"/><#else><${merge}/></#if>`,
    `<${merge} <#if r?is_first>w:val="restart"</#if>/>`,
    `<${merge} w:val="<#if r?is_first>restart</#if>"/>`,
    `<${merge} \${r?is_first?then('w:val="restart"', '')}/>`,
    `<#assign m = r?is_first?string('w:val="restart"', '')><${merge} \${m}/>`,
  ])("merges cells by %s", async (properties) => {
    const body = `<w:tbl><#list rows as r><w:tr>${cell(properties, text("${r}"))}</w:tr></#list></w:tbl>`;
    expect((await fill(body, { rows: ["a", "b", "c"] })).merges(0)).toEqual(["restart", "continue", "continue"]);
  });

  it("mends what empty lists leave", async () => {
    const rows = `<w:tbl><#list xs as x><w:tr>${cell("", text("${x}"))}</w:tr></#list></w:tbl>`;
    const result = await fill(`<w:tbl><w:tr>${cell("", rows)}</w:tr></w:tbl>`, { xs: [] });
    expect([result.all("w:tbl").length, result.paragraphs]).toEqual([1, [""]]);
  });

  it("writes rich text as paragraphs and lists", async () => {
    const body = `<#list xs as x>${text("${x?rich}")}</#list>\${note?markdown}`;
    const result = await fill(body, { xs: ["<p>One <b>bold</b></p><ol><li>item</li></ol>"], note: "# End" });
    expect([result.paragraphs, result.all("w:ilvl").length]).toEqual([["One bold", "item", "End"], 1]);
  });

  it("writes a page break", async () => {
    expect((await fill(`${text("a")}<#pagebreak>`)).values("w:br", "w:type")).toEqual(["page"]);
  });

  it("gives back any text as it was", async () => {
    const template = await compile(edited(file(text("[${x}]"))));
    const printable = fc.string({
      unit: fc.oneof(fc.constantFrom(..."<>&\"' \n\t]-"), fc.string({ unit: "grapheme", minLength: 1, maxLength: 1 })),
    });
    const roundTrip = async (x) => {
      expect(readResult(await template.render({ x: `${x}.` }, { format })).text).toBe(`[${x}.]`);
    };
    await fc.assert(fc.asyncProperty(printable, roundTrip), { seed: 3, numRuns: 25 });
  });
});

describe("attributes that Word is strict about", () => {
  const file = flatOpc(
    `<w:tbl><w:tr>${cell('<w:tcW w:w="${9000 / n}"/><w:shd w:val="clear" w:fill="${fill}"/>', "")}</w:tr></w:tbl>`,
  );

  it("rounds a width and takes a colour with a hash", async () => {
    const result = await render(file, { n: 7, fill: "#FFEEDD" });
    expect([result.values("w:tcW", "w:w"), result.values("w:shd", "w:fill")]).toEqual([["1286"], ["FFEEDD"]]);
  });

  it("refuses data that does not fit", async () => {
    expect(await failure(render(file, { n: 1, fill: "red" }))).toMatchObject({
      code: "INVALID_DATA",
      problems: [
        {
          path: "fill",
          message: expect.stringContaining(
            'The value must be a colour of six hexadecimal digits, such as 1F4E79, not "red".',
          ),
        },
      ],
    });
  });

  it("makes sample data that fits", async () => {
    expect(await (await compile(file)).sampleData()).toMatchObject({ fill: "808080" });
  });
});

describe("links", () => {
  const link = (target) => word2003(`<w:p><w:hlink w:dest="${target}"><w:r><w:t>a</w:t></w:r></w:hlink></w:p>`);

  it.each([
    ["https://example.com/?q=${x}", "a&b c", "https://example.com/?q=a%26b%20c"],
    ["mailto:${x}", "sales@example.com", "mailto:sales@example.com"],
    ["${x}", "https://example.com/?a=1&b=2", "https://example.com/?a=1&b=2"],
  ])("fills %s", async (target, x, expected) => {
    expect((await render(link(target), { x })).values("w:hlink", "w:dest")).toEqual([expected]);
  });

  it("refuses an address of another scheme", async () => {
    const { code, problems } = await failure(render(link("${x}"), { x: "file:///etc/hosts" }));
    expect([code, problems[0].path]).toEqual(["INVALID_DATA", "x"]);
  });

  it("keeps a value within a field's argument", async () => {
    const result = await render(word2003('<w:p><w:r><w:instrText>QUOTE "${x}"</w:instrText></w:r></w:p>'), {
      x: 'a" \\b',
    });
    expect(result.all("w:instrText")[0].text).toBe('QUOTE "a\\" \\\\b"');
  });
});
