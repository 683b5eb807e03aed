import { strToU8, zipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { compile } from "../../../src/index.js";
import { failure, kindsOf, refusalOf, warningsOf } from "../../support/render.js";
import { fill } from "./fill.js";
import { all, attributes, textOf } from "./read-workbook.js";
import { cell, number, sheet, xlsx } from "./workbook.js";

describe("a field's kind", () => {
  it.each([
    ["#,##0.00", "NUMBER"],
    ["0%", "NUMBER"],
    ['_("$"* #,##0.00_);_("$"* \\(#,##0.00\\);_("$"* "-"??_);_(@_)', "NUMBER"],
    ["[h]:mm", "NUMBER"],
    ["[$-F800]dddd\\,\\ mmmm\\ dd\\,\\ yyyy", "DATE"],
    ['yyyy"年"m"月"d"日";@', "DATE"],
    ["dd.mm.yyyy hh:mm", "DATETIME"],
    ["@", "TEXT"],
    ["General", "TEXT"],
  ])("follows the format %s", async (format, kind) => {
    expect(await kindsOf(xlsx([[cell("${x}", format)]]))).toEqual({ x: kind });
  });

  it("follows formulas, names, tables, drop-down lists and other uses in a General cell", async () => {
    const rows = [
      ["Net"],
      ["${nets[]}"],
      ["${a}", "${b}", "${c}", "${d}", "${e}", "${e?date}"],
      ["=A3*2", "=SUM(Named)", '=C3&"x"', "=SUM(T[Net])", "=E3+30"],
    ];
    const file = xlsx(sheet(rows, { validations: { D3: '"Open, Paid"' }, tables: { T: "A1:A2" } }), {
      names: { Named: "Sheet1!$B$3" },
    });
    expect(await kindsOf(file)).toEqual({
      nets: "LIST",
      "nets[]": "NUMBER",
      a: "NUMBER",
      b: "NUMBER",
      c: "TEXT",
      d: "CHOICE",
      e: "DATE",
    });
    expect((await compile(file)).fields.find(({ path }) => path === "d").options.map(({ label }) => label)).toEqual([
      "Open",
      "Paid",
    ]);
  });

  it("names both cells of two uses that disagree", async () => {
    const [fault] = await refusalOf(xlsx([[number("${x}"), cell("${x}", "yyyy-mm-dd")]]));
    expect(fault).toMatch(/^sheet "Sheet1", cell B1: .* a date here, but as a number .* cell A1/);
  });

  it("is not demanded of a computed value", async () => {
    const { rows } = await fill(xlsx([[cell("${xs?counter}", "@"), number("${xs[]?upper_case}")]]), { xs: ["a"] });
    expect(rows).toEqual([["1", "A"]]);
  });

  it("warns of text that a formula sums", async () => {
    const rows = [
      ["${a} kg", number("${b?string('0')}"), cell("${c}", "@"), "${d}", "${e}", "=SUM(A1:E1)"],
      ["${d?keep_before('x')}", "${title}", "=SUM(B:B)"],
    ];
    const cells = (await warningsOf(xlsx(rows))).map((warning) => /^NUMBER_AS_TEXT .*?cell (\w+)/.exec(warning)[1]);
    expect(cells.sort()).toEqual(["A1", "B1", "C1", "D1"]);
  });
});

describe("a cell's value", () => {
  it("is a real number, date or boolean, and text among other text", async () => {
    const rows = [
      [
        number("${n} "),
        cell("${day}", "yyyy-mm-dd"),
        cell("${at}", "yyyy-mm-dd hh:mm"),
        "<#if ok>${ok}</#if>",
        "No. ${n}",
        "#{ok}",
        "#{not}",
      ],
    ];
    const result = await fill(
      xlsx(rows),
      { n: "1234.5", day: "2026-03-01", at: "2026-03-01T11:00:00Z", ok: true },
      { timeZone: "Europe/Berlin" },
    );
    expect(result.rows).toEqual([[1234.5, 46082, 46082.5, true, "No. 1234.5", "☑", "☐"]]);
  });

  it("is typed in the branch where its marker stands alone", async () => {
    const file = xlsx([[number("<#if xs[].known>${xs.n}<#else>n/a</#if>"), number("${xs.m!}")]]);
    expect((await fill(file, { xs: [{ known: true, n: 2, m: 3 }, { known: false }] })).rows).toEqual([[2, 3], ["n/a"]]);
  });

  it("stays text, whatever it looks like", async () => {
    const texts = ["=1+1", "007", "+cmd", "@x", "_x0041_", " a\nb ", "<b>&amp;", "TRUE"];
    const { rows, formulas } = await fill(xlsx([["${texts[]}"]]), { texts });
    expect([rows.flat(), formulas]).toEqual([texts, {}]);
  });

  it("is text where Excel would change it", async () => {
    const file = xlsx([[number("${ns[]}"), cell("${days[]}", "yyyy-mm-dd")]]);
    const { rows } = await fill(file, {
      ns: ["1234567890123456", "123456789012345", 0.1 + 0.2],
      days: ["1899-12-31", "1900-01-01", "1900-03-01"],
    });
    expect(rows).toEqual([
      ["1234567890123456", expect.stringContaining("1899")],
      [123456789012345, 1],
      [0.1 + 0.2, 61],
    ]);
  });

  it("counts days from 1904 in such a workbook", async () => {
    const file = xlsx([[cell("${day}", "yyyy-mm-dd"), "=YEAR(A1)"]], { workbook: '<workbookPr date1904="1"/>' });
    expect((await fill(file, { day: "2026-03-01" })).rows).toEqual([[44620, 2026]]);
  });

  it("gets a date format in a General cell", async () => {
    const { root, roots } = await fill(
      xlsx([["${day}"]]),
      { day: "2026-03-01" },
      { compile: { fields: [{ path: "day", kind: "DATE" }] } },
    );
    const styles = Object.values(roots).flatMap((part) => all(part, "xf"));
    expect(styles[attributes(root, "c", "s")[0]].attributes.numFmtId).toBe("14");
  });

  it("keeps the formatting of its runs, and joins a marker that they split", async () => {
    const raw = ' t="inlineStr"><is><r><t>To </t></r><r><rPr><b/></rPr><t>${na</t></r><r><t>me}!</t></r></is>';
    const { root } = await fill(xlsx([[cell(null, "General", raw)]]), { name: "Ann" });
    expect(all(root, "r").map((run) => [textOf(run), all(run, "b").length])).toEqual([
      ["To ", 0],
      ["Ann", 1],
      ["!", 0],
    ]);
  });

  it("is refused beyond 32,767 characters", async () => {
    const template = await compile(xlsx([["${x}"]]));
    expect(await template.validate({ x: "x".repeat(32_767) })).toEqual([]);
    expect(await template.validate({ x: "x".repeat(32_768) })).toMatchObject([
      { path: "x", location: 'sheet "Sheet1", cell A1' },
    ]);
  });
});

describe("bad input", () => {
  it.each([
    [[[], [null, "${open"]], "cell B2"],
    [[["<#if a>"], ["x"]], "cell A1: <#if a>"],
    [[["<#if a>yes", "<#else>no</#if>"]], "cell B1: <#else> would split its row"],
    [[["<#macro m>"], ["</#macro>"]], "must end in its own cell"],
    [[["<#columns a as b>"], ["</#columns>"]], "must end in its own row"],
    [[["${a[]}${b[]}"]], "each cell takes one list"],
    [[["${a?rich}"]], "which a cell cannot hold"],
    [[["<#sheet if a>", "<#sheet if b>"]], "is the sheet's second"],
    [[['<#include "other">']], "cannot be used here"],
  ])("%j is refused", async (rows, words) => {
    expect((await refusalOf(xlsx(rows))).join()).toContain(words);
  });

  it("warns of markers where none is filled", async () => {
    const file = xlsx(sheet([["${a}", '="${b}"']], { notes: { A1: "${c}" } }));
    expect(await warningsOf(file)).toEqual([
      expect.stringMatching(/^MARKER_NOT_FILLED .*A1, comment/),
      expect.stringMatching(/^MARKER_NOT_FILLED .*B1/),
    ]);
  });

  it.each([
    [xlsx([[1]], { parts: [["vbaProject", "application/vnd.ms-office.vbaProject", "x"]] }), "has macros"],
    [Buffer.concat([Buffer.from("d0cf11e0a1b11ae1", "hex"), Buffer.from("Workbook\0", "utf16le")]), "binary .xls"],
    [
      Buffer.from(
        zipSync({ mimetype: strToU8("application/vnd.oasis.opendocument.spreadsheet"), "content.xml": strToU8("") }),
      ),
      "OpenDocument",
    ],
    [xlsx([[1]], { type: "application/vnd.ms-excel.sheet.binary.macroEnabled.main" }), "binary .xlsb"],
    [Buffer.from('<Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet"/>'), "XML Spreadsheet 2003"],
  ])("says what to do with a file of another kind", async (file, words) => {
    const { code, message } = await failure(compile(file));
    expect([code, message.includes(words), message.includes("(.xlsx)")]).toEqual(["UNSUPPORTED_FORMAT", true, true]);
  });

  it("names the format that a workbook can give", async () => {
    const { message } = await failure((await compile(xlsx([[1]]))).render({}, { format: "DOCX" }));
    expect(message).toContain("XLSX");
  });

  it("refuses more rows or columns than Excel has", async () => {
    const last = '<row r="1048575"><c><v>1</v></c></row></sheetData>';
    const tall = await compile(xlsx([["${xs[]}"]], { edit: (xml) => xml.replace("</sheetData>", last) }));
    await tall.render({ xs: ["a", "b"] });
    expect((await failure(tall.render({ xs: ["a", "b", "c"] }))).message).toContain("1,048,576 rows");
    const wide = await compile(xlsx([["x", "<#columns 1..n as i>${i}</#columns>"]]));
    await wide.render({ n: 16_383 });
    expect((await failure(wide.render({ n: 16_384 }))).message).toContain("16,384 columns");
  });
});
