import { describe, expect, it } from "vitest";
import { all, textOf } from "../../../support/read-result.js";
import { failure, render } from "../../../support/render.js";
import { docx, flatOpc, p, png, run, table, xml } from "../../../support/word.js";

const names = (node) => node.children.map(({ name }) => name.replace("w:", "")).join(" ");

describe("<#columns>", () => {
  const file = docx(table(["Day", "<#columns days as d>${d}</#columns>"], ["Sum", "0"]), "");
  const days = (length) => ({ days: Array.from({ length }, (_, day) => String(day)) });

  it("makes up to 63 columns", async () => {
    expect((await render(file, days(62))).rows.map((row) => row.length)).toEqual([63, 2]);
  });

  it("refuses more, and says where", async () => {
    const { code, message } = await failure(render(file, days(63)));
    expect(code).toBe("LIMIT_EXCEEDED");
    expect(message).toMatch(/table 1, row 1.*<#columns days as d> makes a table of 64 columns/);
  });
});

describe("a value in a right-to-left run", () => {
  it.each([
    ["Sample Works Ltd.", [["Sample Works Ltd.", "b bCs"]]],
    ["12.50", [["12.50", "bCs rtl"]]],
    ["+44 20 7946 0000", [["+44 20 7946 0000", "b bCs"]]],
    ["1234-5678", [["1234-5678", "b bCs"]]],
    [
      "טלפון (03) 123 4567 או 10 - 20",
      [
        ["טלפון ", "bCs rtl"],
        ["(03) 123 4567", "b bCs"],
        [" או 10 - 20", "bCs rtl"],
      ],
    ],
    [
      "חברת Works 24, חיפה",
      [
        ["חברת ", "bCs rtl"],
        ["Works 24", "b bCs"],
        [", חיפה", "bCs rtl"],
      ],
    ],
  ])("%s has the direction of its letters", async (name, expected) => {
    const result = await render(docx(p(run("${name}", "<w:bCs/><w:rtl/>"))), { name });
    const runs = result.all("w:r").filter(textOf);
    expect(runs.map((node) => [textOf(node), names(all(node, "w:rPr")[0])])).toEqual(expected);
  });
});

describe.each([
  ["typed", (marker) => docx(p(marker))],
  ["hand-edited", (marker) => flatOpc(`<#if true>${p(marker).markup}</#if>`)],
])("a value in a %s template", (_, template) => {
  it.each([
    ["नमस्ते दुनिया", [["नमस्ते दुनिया", "b bCs sz szCs cs"]]],
    [
      "Mr สมชาย",
      [
        ["Mr ", "b sz"],
        ["สมชาย", "b bCs sz szCs cs"],
      ],
    ],
    [
      "חשבון 123 456 789",
      [
        ["חשבון ", "b bCs sz szCs rtl"],
        ["123 456 789", "b sz"],
      ],
    ],
  ])("%s has its marker's weight and size, and its own direction", async (name, expected) => {
    const result = await render(template(run("${name}", '<w:b/><w:sz w:val="40"/>')), { name });
    const runs = result.all("w:r").filter(textOf);
    expect(runs.map((node) => [textOf(node), names(all(node, "w:rPr")[0])])).toEqual(expected);
  });
});

describe("rich text", () => {
  it("shares one numbering among its bullets, and none among its numbers", async () => {
    const notes = Array(3).fill("<ul><li>a<ul><li>b</ul></ul><ol><li>c</ol>");
    const result = await render(docx("<#list notes as n>", "${n?rich}", "</#list>"), { notes });
    expect(result.values("w:numId").join("")).toBe("112113114");
  });

  it("gives a picture both the sizes that it states", async () => {
    const notes = `<img width="100" height="100" src="data:image/png;base64,${png(40, 20).toString("base64")}">`;
    expect((await render(docx("${notes?rich}"), { notes })).frames()).toEqual([[952500, 952500]]);
  });
});

it("breaks the line at a vertical tab", async () => {
  const result = await render(docx("${a}", "${b?rich}"), { a: "Main Street\vCork", b: "Main Street&#11;Cork" });
  expect(result.paragraphs).toEqual(["Main Street\nCork", "Main Street\nCork"]);
});

it("keeps a watermark's washout, but not the old picture's crop", async () => {
  const shape = xml(
    '<w:r><w:pict><v:shape alt="@{mark}" style="width:300pt;height:300pt">' +
      '<v:imagedata r:id="rIdPicture" gain="19661f" blacklevel="22938f" croptop="100f"/></v:shape></w:pict></w:r>',
  );
  const [image] = (await render(docx(p(shape)), { mark: png(8, 8) })).all("v:imagedata");
  expect(image.attributes).toEqual({ "r:id": expect.any(String), gain: "19661f", blacklevel: "22938f" });
});
