import { describe, expect, it } from "vitest";
import { compile } from "../../../../src/index.js";
import { kindsOf, render } from "../../../support/render.js";
import { blocks, box, docx, p, run, table, word2003, xml } from "../../../support/word.js";

const control = (checked) =>
  xml(
    `<w:sdt><w:sdtPr><w:tag w:val="own"/><w14:checkbox><w14:checked w14:val="${checked}"/>` +
      '<w14:checkedState w14:val="2612" w14:font="MS Gothic"/><w14:uncheckedState w14:val="2610" w14:font="MS Gothic"/>' +
      `</w14:checkbox></w:sdtPr><w:sdtContent>${run(checked ? "☒" : "☐").markup}</w:sdtContent></w:sdt>`,
  );
const legacy = (data) =>
  xml(
    `<w:r><w:fldChar w:fldCharType="begin">${data}</w:fldChar></w:r><w:r><w:instrText> FORMCHECKBOX </w:instrText></w:r>` +
      '<w:r><w:fldChar w:fldCharType="end"/></w:r>',
  );

describe("a checkbox marker", () => {
  it.each([
    ["Wingdings 2", box("00A3"), "[0052]", "[00A3]"],
    ["a ticked Wingdings 2", box("F052"), "[F052]", "[F0A3]"],
    ["Wingdings", box("F0A8", "Wingdings"), "[F0FE]", "[F0A8]"],
    ["the other Wingdings", box("006F", "Wingdings"), "[00FE]", "[006F]"],
    ["a symbol typed as text", run("\uf0a3", '<w:rFonts w:ascii="Wingdings 2"/>'), "\uf052", "\uf0a3"],
    ["☐", "☐", "☑", "☐"],
    ["☒", "☒", "☒", "☐"],
    ["□", "□", "☑", "□"],
    ["a content control", control(0), "☒", "☐"],
    ["no", "", "☑", "☐"],
  ])("keeps the kind of %s box", async (_, glyph, ticked, empty) => {
    const file = docx(p("a ", glyph, "#{ok} b"));
    expect(await kindsOf(file)).toEqual({ ok: "BOOLEAN" });
    const texts = [{ ok: true }, { ok: false }, {}].map(async (data) => (await render(file, data)).text);
    expect(await Promise.all(texts)).toEqual([`a ${ticked} b`, `a ${empty} b`, `a ${empty} b`]);
  });

  it("sets the state of a content control and of a legacy box", async () => {
    const ffData =
      '<w:ffData><w:name w:val="Check1"/><w:checkBox><w:sizeAuto/><w:default w:val="0"/></w:checkBox></w:ffData>';
    const file = docx(p(control(1), "#{g}A ", legacy(ffData), "#{g}B"));
    expect(await kindsOf(file)).toEqual({ g: "CHOICES" });
    const result = await render(file, { g: ["B"] });
    expect([result.values("w14:checked", "w14:val"), result.values("w:checked")]).toEqual([["0"], ["1"]]);
  });

  it("sets the state of a Word 2003 legacy box", async () => {
    const structure = Buffer.concat([Buffer.from("ffffffff65000000", "hex"), Buffer.alloc(40)]);
    const file = word2003(blocks([p(legacy(`<w:fldData>${structure.toString("base64")}</w:fldData>`), "#{ok}")]));
    const resultBits = async (ok) =>
      Buffer.from((await render(file, { ok })).all("w:fldData")[0].text, "base64")[4] >> 2;
    expect([await resultBits(true), await resultBits(false)]).toEqual([1, 0]);
  });

  it("ends its label at a semicolon, a box, a marker, a tab or the paragraph's end", async () => {
    const file = docx(
      p(
        "☐#{g} One ; x ☐#{g}Two；☐#{g}Th",
        run("ree", "<w:b/>"),
        " ☐ ☐#{g}Four ${v} ☐#{g}Five",
        xml("<w:r><w:tab/></w:r>"),
        "x",
      ),
      "☐#{g}Six",
    );
    const { fields } = await compile(file);
    expect(fields[0].options.map(({ label }) => label)).toEqual(["One", "Two", "Three", "Four", "Five", "Six"]);
  });

  it("matches labels whole", async () => {
    const file = docx("☑#{g}Fire; ☐#{g}Fire damp");
    expect((await render(file, { g: ["Fire damp"] })).text).toBe("☐Fire; ☑Fire damp");
  });

  it("takes its box along into a condition that stands between them", async () => {
    const file = docx("☐<#list xs as x>#{x.done}</#list>");
    expect((await render(file, { xs: [{ done: true }, {}] })).text).toBe("☑☐");
  });

  it("takes a legacy box along, with all of its field", async () => {
    const file = docx(p(legacy("<w:ffData><w:checkBox/></w:ffData>"), "<#list xs as x>#{x.done}</#list>"));
    expect(await kindsOf(file)).toEqual({ xs: "LIST", "xs[].done": "BOOLEAN" });
    const result = await render(file, { xs: [{ done: true }, {}] });
    expect([result.values("w:checked"), result.values("w:fldChar", "w:fldCharType")]).toEqual([
      ["1", "0"],
      ["begin", "end", "begin", "end"],
    ]);
    expect((await render(file, { xs: [] })).all("w:fldChar")).toEqual([]);
  });

  it("belongs to the item of a repeated row", async () => {
    const file = docx(table(["${items.text}", p(box(), "#{items.done}")]));
    const { rows } = await render(file, { items: [{ text: "a", done: true }, { text: "b" }] });
    expect(rows).toEqual([
      ["a", "[0052]"],
      ["b", "[00A3]"],
    ]);
  });
});
