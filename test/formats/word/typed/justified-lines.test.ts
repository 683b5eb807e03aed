import { describe, expect, it } from "vitest";
import { render } from "../../../support/render.js";
import { docx, docxWith, p, word2003, xml } from "../../../support/word.js";

const names = (node) => node.children.map(({ name }) => name.replace("w:", "")).join(" ");

describe("lines in justified text", () => {
  const JUSTIFIED = '<w:pPr><w:jc w:val="both"/></w:pPr>';
  const styles =
    `<w:style w:type="paragraph" w:default="1" w:styleId="Normal">${JUSTIFIED}</w:style>` +
    '<w:style w:type="paragraph" w:styleId="Body"><w:basedOn w:val="Normal"/></w:style>';
  const settings = "<w:zoom/><w:compat><w:ulTrailSpace/><w:useFELayout/></w:compat>";
  const settingsOf = async (file) => (await render(file, { a: "x\ny" })).part("word/settings.xml");

  it.each([
    [{}, p(xml(JUSTIFIED), "${a}")],
    [{ styles }, "${a}"],
    [{ styles }, p(xml('<w:pPr><w:pStyle w:val="Body"/></w:pPr>'), "${a}")],
    [{}, "${a?rich}"],
  ])("are not stretched (%#)", async (parts, paragraph) => {
    const result = await settingsOf(docxWith({ parts: { ...parts, settings } }, paragraph));
    expect(names(result.all("w:compat")[0])).toBe("ulTrailSpace doNotExpandShiftReturn useFELayout");
  });

  it("are not stretched in a file that lacks the options", async () => {
    const paragraph = p(xml(JUSTIFIED), "${a}");
    const some = await settingsOf(docxWith({ parts: { settings: "<w:zoom/><w:rsids/>" } }, paragraph));
    expect(names(some.root)).toBe("zoom compat rsids");
    expect((await settingsOf(docx(paragraph))).all("w:doNotExpandShiftReturn")).toHaveLength(1);
    const old = await render(word2003(paragraph.markup), { a: "x\ny" });
    expect(old.all("w:compat").map(names)).toEqual(["doNotExpandShiftReturn"]);
  });

  it("stay as the author has them where no value is justified", async () => {
    const left = p(xml('<w:pPr><w:jc w:val="left"/></w:pPr>'), "${a}");
    const result = await settingsOf(docxWith({ parts: { styles, settings } }, "Fixed text", left));
    expect(result.all("w:doNotExpandShiftReturn")).toEqual([]);
  });
});
