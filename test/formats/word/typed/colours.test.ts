import { describe, expect, test } from "vitest";
import { failure, refusalOf, render } from "../../../support/render.js";
import { cellWith, docx, p, run, table, word2003, xml } from "../../../support/word.js";

const SHADED = '<w:shd w:val="clear" w:color="auto" w:fill="EEEEEE"/><w:vAlign w:val="center"/>';

describe("?color and ?fill", () => {
  test("colour the text and the cell of each row, and an empty colour keeps the template's", async () => {
    const marker = run("${risks[].name?color(risks[].ink)?fill(risks[].paper)}", '<w:b/><w:color w:val="111111"/>');
    const risks = [
      { name: "High", ink: "White", paper: "#c00" },
      { name: "Low", ink: "", paper: "" },
    ];
    const result = await render(docx(table([cellWith(SHADED, p(marker))]), ""), { risks });
    expect(result.rows).toEqual([["High"], ["Low"]]);
    expect(result.values("w:color")).toEqual(["FFFFFF", "111111"]);
    expect(result.values("w:shd", "w:fill")).toEqual(["CC0000", "EEEEEE"]);
  });

  test("fill the paragraph outside a table, and only where the marker is printed", async () => {
    const file = docx("<#list xs as x>", "Due <#if x gt 1>${x?fill('red')}</#if>", "</#list>");
    const result = await render(file, { xs: [2, 1] });
    expect(result.all("w:pPr").map(({ children }) => children.length)).toEqual([1, 0]);
  });

  test.each(["?merge?fill(c)?color(c)", "?fill(c)?merge?color(c)", "?color(c)?fill(c)?merge"])(
    "chain: %s",
    async (chain) => {
      const result = await render(docx(table([`\${xs[].a${chain}}`]), ""), { xs: [{ a: "1" }, { a: "1" }], c: "navy" });
      expect(result.merges(0)).toEqual(["restart", "continue"]);
      expect(result.all("w:tcPr")[0].children.map(({ name }) => name)).toEqual(["w:vMerge", "w:shd"]);
      expect(result.values("w:color")).toEqual(["000080"]);
    },
  );

  test("work in Word 2003 XML, and with the sample data", async () => {
    const result = await render(word2003(p("${a?color(b)?fill(c)}").markup));
    expect([...result.values("w:color"), ...result.values("w:shd", "w:fill")]).toEqual(["1F4E79", "DDEBF7"]);
  });

  test.each(['"/>', "bad", "constructor", "#12345"])("refuse %s with its path", async (ink) => {
    const { code, problems } = await failure(render(docx("${a?color(ink)}"), { a: "x", ink }));
    expect([code, problems[0].path]).toEqual(["INVALID_DATA", "ink"]);
  });

  test("refuse at upload what cannot work", async () => {
    expect(String(await refusalOf(docx("${a?color('gren')}")))).toMatch(/not a colour.*green/);
    expect(String(await refusalOf(docx("${a?rich?color('red')}")))).toMatch(/plain text only/);
    expect(String(await refusalOf(docx("${a?fill('red')} ${b?rich}")))).toMatch(/table of one cell/);
  });
});

describe('?merge("left")', () => {
  test("joins repeated columns while the value is equal, and adds their widths", async () => {
    const years = "<#columns ms as m>${m.year?merge('left')?fill('silver')}</#columns>";
    const ms = ["2025", "2025", "2025", "2026"].map((year, name) => ({ year, name }));
    const result = await render(docx(table([years], ["<#columns ms as m>${m.name}</#columns>"]), ""), { ms });
    expect(result.rows).toEqual([
      ["2025", "2026"],
      ["0", "1", "2", "3"],
    ]);
    expect(result.values("w:gridSpan")).toEqual(["3"]);
    expect(result.values("w:tcW", "w:w").slice(0, 2)).toEqual(["1500", "500"]);
    expect(result.values("w:shd", "w:fill")).toEqual(["C0C0C0", "C0C0C0"]);
  });

  test("joins any left neighbour, within its row, and keeps bookmarks", async () => {
    const marked = p(
      xml('<w:bookmarkStart w:id="1" w:name="b"/>'),
      "${b?merge('left')}",
      xml('<w:bookmarkEnd w:id="1"/>'),
    );
    const file = docx(table(["${a}", marked, "${a}"], ["${a?merge('left')}", "y", "z"]), "");
    const result = await render(file, { a: "x", b: "x" });
    expect(result.rows).toEqual([
      ["x", "x"],
      ["x", "y", "z"],
    ]);
    expect(result.values("w:bookmarkStart", "w:name")).toEqual(["b"]);
  });

  test("refuses another direction, and a marker outside a table", async () => {
    expect(String(await refusalOf(docx(table(["${a?merge('right')}"]), "")))).toMatch(/\?merge\("left"\)/);
    expect(String(await refusalOf(docx("${a?merge('left')}")))).toMatch(/must stand in a table/);
  });
});
