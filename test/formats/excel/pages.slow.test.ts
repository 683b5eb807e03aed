import { afterAll, expect, it } from "vitest";
import { chart, table } from "../../../scripts/examples/deck.js";
import { PdfConverter } from "../../../src/generation/pdf/pdf-converter.js";
import { preparePdf } from "../../../src/generation/pdf/prepare-pdf.js";
import { compile } from "../../../src/index.js";
import { pdfText, withLibreOffice } from "../../generation/pdf/libreoffice.js";
import { pptx } from "../powerpoint/read-deck.js";
import { cell, number, sheet, xlsx } from "./workbook.js";
import { COLUMNS, LONG, wrapped, wrappingBook } from "./wrapping.js";

withLibreOffice("The pages of workbooks and decks", () => {
  const converter = new PdfConverter({ processes: 1 });
  afterAll(() => converter.close());

  async function printed(file, data, locale?) {
    const template = await compile(file);
    const warnings = [];
    const options = { locale, onWarning: (warning) => warnings.push(warning) };
    const prepared = await preparePdf(await template.render(data, options), undefined, {}, locale);
    const text = pdfText(await converter.convert(prepared, template.defaultFormat, {}, options.onWarning));
    return { text: text.replace(/\s+/g, " "), warnings };
  }

  it("have all of a wrapped text, merged or not", async () => {
    const file = wrappingBook(
      sheet([[wrapped("${a}")], [wrapped("${a}")], ["Total"]], { before: COLUMNS, merges: ["A2:B2"] }),
    );
    expect(await printed(file, { a: LONG })).toEqual({ text: `${LONG} ${LONG} Total`, warnings: [] });
  });

  it("have every row of a table that continues", async () => {
    const rows = Array.from({ length: 24 }, (_, index) => `${LONG.repeat(index % 3)} Row${index}`);
    const { text } = await printed(
      pptx([table([["Name"], ["${rows[]}"]], { at: [48, 120, 400, 40], alt: "<#paginate>" })]),
      { rows },
    );
    expect(text.match(/Row\d+/g)).toEqual(rows.map((_, index) => `Row${index}`));
  });

  it("follow the locale in every format that names no language", async () => {
    const rows = [
      [cell("${net}", "#,##0.00")],
      [0.5],
      [cell(46082, "d mmmm yyyy")],
      [cell(46082, "[$-409]mmmm")],
      [cell(46082, "[$-F800]dddd, mmmm dd, yyyy")],
      ["${day?date}"],
      ["=1/3>0"],
    ];
    const file = xlsx(sheet(rows, { before: COLUMNS.replace('"20"', '"40"') }));
    const data = { net: 1234.5, day: "2026-03-01" };
    expect((await printed(file, data, "de-DE")).text).toBe(
      "1.234,50 0,5 1 März 2026 March Sonntag, 1. März 2026 01.03.2026 WAHR",
    );
    expect((await printed(file, data, "en-GB")).text).toMatch(/^1,234.50 0.5 1 March 2026 .* 01\/03\/2026 TRUE$/);
    expect((await printed(file, data, "tlh")).warnings[0].message).toContain("lacks the number formats of tlh");
  });

  it("follow the locale in a chart", async () => {
    const file = pptx([
      chart([
        ["", "Share"],
        ["${xs[].name}", "${xs[].share}"],
      ]),
    ]);
    const { text } = await printed(file, { xs: [{ name: "a", share: 1.25 }] }, "de");
    expect([/\d,\d/.test(text), /\d\.\d/.test(text)]).toEqual([true, false]);
  });

  it("have the results of XLOOKUP, stored or not", async () => {
    const data = {
      xs: [
        { key: "ab", count: 1 },
        { key: "a*", count: 30 },
      ],
    };
    const rows = [
      ["${xs[].key}", cell("${xs[].count}", "0"), "=IF(TODAY()>0,B1,0)"],
      ['=_xlfn.XLOOKUP("ab",A1:A1,B1:B1)'],
      ['=IFERROR(_xlfn.XLOOKUP("a*",A1:A1,C1:C1),0)'],
      ['=_xlfn.XLOOKUP("z",A1:A1,C1:C1,_xlfn.XMATCH(30,C1:C1))'],
      ["=_xlfn.XLOOKUP(2,A7:B7,A8:B8)"],
      [],
      [1, "=IF(TODAY()>0,2,0)"],
      [5, 6],
    ];
    const labelled = rows.map((row, index) => (index > 0 && index < 5 ? [`="is:"&${row[0].slice(1)}`] : row));
    const { text, warnings } = await printed(xlsx(labelled), data);
    expect([text.match(/(?<=is:)\S+/g), warnings]).toEqual([["1", "30", "2", "6"], []]);
  });

  it("tell of any other function that Calc lacks", async () => {
    const rows = [
      [number("${xs[]}")],
      ["=IFERROR(SUM(_xlfn.UNIQUE(A1:A1)),0)"],
      ["=_xlfn.STDEV.S(A1:A1)"],
      ["=_xlfn.XLOOKUP(TODAY(),A1:A1,A1:A1,0,-1)"],
    ];
    const { warnings } = await printed(xlsx(rows), { xs: [1, 2] });
    expect(warnings.flatMap(({ message }) => /the result of (.*), unless/.exec(message)?.[1] ?? [])).toEqual([
      'UNIQUE in sheet "Sheet1", cell A3',
      'XLOOKUP in sheet "Sheet1", cell A5',
    ]);
  });
});
