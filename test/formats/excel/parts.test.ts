import { strToU8, zipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { compile } from "../../../src/index.js";
import { kindsOf } from "../../support/render.js";
import { png } from "../../support/word.js";
import { fill } from "./fill.js";
import { all, attributes, readWorkbook, textOf } from "./read-workbook.js";
import { cell, MAIN, sheet, xlsx } from "./workbook.js";

const ROWS = [
  ["Item", "Net"],
  ["${xs[].name}", "${xs[].net}"],
  ["Total", "=SUM(B2)"],
];
const XS = { xs: ["a", "b", "c"].map((name, index) => ({ name, net: index + 1 })) };
const texts = (node, name) => all(node, name).map(textOf);
const withRows = (options, book?) => fill(xlsx(sheet(ROWS, options), book), XS);

describe("what names cells", () => {
  it("moves and grows with them", async () => {
    const { root, merges, names, links } = await withRows(
      {
        before:
          '<dimension ref="A1:B3"/><sheetViews><sheetView workbookViewId="0"><pane ySplit="3" topLeftCell="A4" state="frozen"/></sheetView></sheetViews>',
        filter: "A1:B2",
        merges: ["C1:C2", "D2:E2", "C3:D3"],
        conditions: { "B2 B3": "B2>$B$3" },
        validations: { A9: "$A$2" },
        links: { A1: "#Sheet1!B3", A2: "https://example.com/" },
        after: '<rowBreaks count="2"><brk id="2" man="1"/><brk id="3" man="1"/></rowBreaks>',
      },
      { names: { Total: "Sheet1!$B$3", Nets: "Sheet1!$B$2:$B$2", "_xlnm.Print_Titles@0": "Sheet1!$1:$1" } },
    );
    expect(merges).toEqual(["C1:C4", "D2:E2", "D3:E3", "D4:E4", "C5:D5"]);
    expect([
      attributes(root, "dimension", "ref"),
      attributes(root, "autoFilter", "ref"),
      attributes(root, "pane", "ySplit"),
      attributes(root, "brk", "id"),
    ]).toEqual([["A1:B5"], ["A1:B4"], ["5"], ["4", "5"]]);
    expect([attributes(root, "conditionalFormatting", "sqref"), texts(root, "formula")]).toEqual([
      ["B2:B4 B5"],
      ["B2>$B$5"],
    ]);
    expect([attributes(root, "dataValidation", "sqref"), texts(root, "formula1")]).toEqual([["A11"], ["$A$2:$A$4"]]);
    expect(names).toEqual({ Total: "Sheet1!$B$5", Nets: "Sheet1!$B$2:$B$4", "_xlnm.Print_Titles@0": "Sheet1!$1:$1" });
    expect([links.A1, links.A4]).toEqual(["Sheet1!B5", "https://example.com/"]);
  });

  it("is copied with each group", async () => {
    const rows = [["<#list gs as g>"], ["Net", "${g.limit}"], ["${g.nets[]}"], ["=SUM(T[Net])"], ["</#list>"]];
    const file = xlsx(
      sheet(rows, {
        tables: { T: "A2:A3" },
        conditions: { A3: "A3>B$2" },
        after: '<rowBreaks><brk id="4" man="1"/></rowBreaks>',
      }),
    );
    const { tables, root, values } = await fill(file, {
      gs: [
        { limit: "1", nets: [1, 2] },
        { limit: "2", nets: [5] },
      ],
    });
    expect([tables, values.A7]).toEqual([{ T: ["A1:A3", "Net"], T_2: ["A5:A6", "Net"] }, 5]);
    expect([texts(root, "formula"), attributes(root, "brk", "id")]).toEqual([
      ["A2>B$1", "A6>B$5"],
      ["4", "7"],
    ]);
  });

  it("goes with them", async () => {
    const options = {
      merges: ["A1:B1"],
      conditions: { A1: "A1>1" },
      validations: { A1: '"a"' },
      links: { A1: "https://example.com/gone" },
      notes: { A1: "gone" },
      drawings: { A1: { text: "gone" } },
    };
    const { root, text } = await fill(xlsx(sheet([["<#if a>x", null, "</#if>"], ["y"]], options)), { a: false });
    expect([root.children.map(({ name }) => name), text.includes("gone")]).toEqual([
      ["sheetData", "drawing", "legacyDrawing"],
      false,
    ]);
  });

  it("includes notes, sparklines and pivot sources", async () => {
    const sparkline =
      "<sparklineGroups><sparklineGroup><sparklines><sparkline><f>Sheet1!A2:B2</f><sqref>C2</sqref></sparkline><sparkline><f>Sheet1!B2</f><sqref>C3</sqref></sparkline></sparklines></sparklineGroup></sparklineGroups>";
    const cache = `<pivotCacheDefinition ${MAIN}><cacheSource type="worksheet"><worksheetSource ref="A1:B2" sheet="Sheet1"/></cacheSource></pivotCacheDefinition>`;
    const { root, related, roots } = await withRows(
      { notes: { A2: "each", B3: "total" }, last: `<extLst><ext>${sparkline}</ext></extLst>` },
      { parts: [["pivotCacheDefinition", "spreadsheetml.pivotCacheDefinition", cache]] },
    );
    expect(texts(root, "sparkline")).toEqual(["Sheet1!A2:B2C2", "Sheet1!A3:B3C3", "Sheet1!A4:B4C4", "Sheet1!B2:B4C5"]);
    expect(attributes(related("comments")[0], "comment", "ref")).toEqual(["A2", "A3", "A4", "B5"]);
    const [vml] = related("vmlDrawing");
    expect([texts(vml, "Row"), new Set(attributes(vml, "shape", "id")).size]).toEqual([["1", "2", "3", "4"], 4]);
    const pivot = Object.values(roots).find(({ name }) => name === "pivotCacheDefinition");
    expect([pivot.attributes.refreshOnLoad, attributes(pivot, "worksheetSource", "ref")]).toEqual(["1", ["A1:B4"]]);
  });
});

describe("a table", () => {
  it("names its columns after headings with markers, in formulas too", async () => {
    const { tables, formulas, values } = await fill(
      xlsx(sheet([["${a}", "${b}"], [1, 2], ["=SUM(T[[${b}]])"]], { tables: { T: "A1:B2" } })),
      { a: "2026", b: "2026" },
    );
    expect([tables.T, formulas.A3, values.A3]).toEqual([["A1:B2", "2026", "20262"], "=SUM(T[20262])", 2]);
  });

  it("keeps a row when a block removes all", async () => {
    const { tables, rows } = await fill(
      xlsx(sheet([["Net"], ["<#list xs as x>"], ["${x}"], ["</#list>"], ["=SUM(T[Net])"]], { tables: { T: "A1:A4" } })),
      { xs: [] },
    );
    expect([tables.T, rows]).toEqual([
      ["A1:A2", "Net"],
      [["Net"], [], [0]],
    ]);
  });
});

describe("markers outside cells", () => {
  it("fill headers, text boxes and alt text", async () => {
    const drawings = { "A2:B4": { text: "To ${name}\n<#if vip>VIP\nonly</#if>", alt: "For ${name}" } };
    const file = xlsx(
      sheet([["x"]], {
        after: "<headerFooter><oddFooter>&amp;L&amp;12${n}&amp;R${name} &amp;P</oddFooter></headerFooter>",
        drawings,
      }),
    );
    const { root, drawing } = await fill(file, { name: "A&B <c>", n: "5", vip: false });
    expect([texts(root, "oddFooter"), texts(drawing, "p"), attributes(drawing, "cNvPr", "descr")]).toEqual([
      ["&L&12 5&RA&&B <c> &P"],
      ["To A&B <c>"],
      ["For A&B <c>"],
    ]);
  });

  it("fill the addresses of links", async () => {
    const file = xlsx(
      sheet([["${xs[].id}", "${xs.url?link('Open')}"], ["Home"]], {
        links: { A1: "https://example.com/$%7bxs%5b%5d.id%7d", A2: "${home}" },
      }),
    );
    const data = { xs: [{ id: "a/b", url: "mailto:a@example.com" }], home: "https://example.com/?a=1&b=2" };
    expect((await fill(file, data)).links).toEqual({
      A1: "https://example.com/a%2Fb",
      B1: "mailto:a@example.com",
      A2: data.home,
    });
    expect(await (await compile(file)).validate({ ...data, home: "file:///secret" })).toMatchObject([
      { code: "INVALID_FORMAT" },
    ]);
  });
});

describe("pictures", () => {
  const [wide, tall] = [png(8, 4), png(4, 8)];
  const ratios = (drawing) =>
    all(drawing, "oneCellAnchor").map(
      ({
        children: [
          ,
          {
            attributes: { cx, cy },
          },
        ],
      }) => Math.round((10 * cx) / cy) / 10,
    );

  it("replace a placeholder, in each copy of its row", async () => {
    const file = xlsx(
      sheet([["${xs[].name}"]], {
        drawings: {
          B1: { picture: png(1, 1), alt: "@{xs[].photo!}" },
          "A3:B9": { picture: png(1, 1), alt: "Logo @{logo}" },
        },
      }),
    );
    const { pictures, drawing, files } = await fill(file, {
      xs: [{ name: "a", photo: wide }, { name: "b" }, { name: "c", photo: tall }],
      logo: wide,
    });
    expect([pictures, ratios(drawing), attributes(drawing, "cNvPr", "descr")]).toEqual([
      [wide, tall, wide],
      [2, 0.5, 2],
      ["", "", "Logo"],
    ]);
    expect(Object.keys(files).filter((name) => name.endsWith(".png"))).toHaveLength(2);
  });

  it("fit a cell or merged cells", async () => {
    const { drawing, pictures, rows } = await fill(
      xlsx(sheet([["@{logo}", "@{logo}", "${url?qr}"]], { merges: ["B1:B2"] })),
      { logo: tall, url: "x" },
    );
    expect([
      pictures.length,
      rows,
      all(drawing, "oneCellAnchor").map(({ children }) => children[1].attributes.cy),
    ]).toEqual([3, [], ["190500", "381000", "190500"]]);
  });
});

describe("a chart", () => {
  it("follows its cells, and keeps its size", async () => {
    const file = xlsx(
      sheet(ROWS.slice(0, 2), { drawings: { "D2:H9": { series: [["Sheet1!$B$1", "Sheet1!$A$2", "Sheet1!$B$2"]] } } }),
    );
    const { charts, drawing } = await fill(file, XS);
    expect(await kindsOf(file)).toMatchObject({ "xs[].name": "TEXT", "xs[].net": "NUMBER" });
    expect([texts(charts[0], "f"), texts(charts[0], "v")]).toEqual([
      ["Sheet1!$B$1", "Sheet1!$A$2:$A$4", "Sheet1!$B$2:$B$4"],
      ["Net", "a", "b", "c", "1", "2", "3"],
    ]);
    expect([charts.length, texts(drawing, "row")]).toEqual([1, ["1", "9"]]);
  });

  it("is empty when its cells are gone", async () => {
    const drawings = { "D2:H9": { series: [["Sheet1!$A$1", "Sheet1!$A$1", "Sheet1!$B$1"]] } };
    const { charts } = await fill(xlsx(sheet([["<#if a>x", 1, "</#if>"]], { drawings })), { a: false });
    expect([texts(charts[0], "f"), attributes(charts[0], "ptCount", "val")]).toEqual([[], ["0", "0"]]);
  });

  it("gets a series for each repeated column", async () => {
    const rows = [
      [null, "<#columns ys as y>${y}</#columns>"],
      [cell("${xs[].day}", "d mmm"), "<#columns xs[].nets as n>${n}</#columns>"],
    ];
    const file = xlsx(
      sheet(rows, { drawings: { "A4:H9": { series: [["Sheet1!$B$1", "Sheet1!$A$2", "Sheet1!$B$2"]] } } }),
    );
    const [chart] = (
      await fill(file, {
        ys: ["p", "q"],
        xs: [
          { day: "2026-03-01", nets: [1, 2] },
          { day: "2026-03-02", nets: [3] },
        ],
      })
    ).charts;
    expect(all(chart, "ser").map((series) => texts(series, "v").join())).toEqual([
      "p,46082,46083,1,3",
      "q,46082,46083,2",
    ]);
    expect([
      attributes(chart, "idx", "val"),
      attributes(chart, "schemeClr", "val"),
      texts(chart, "formatCode")[0],
    ]).toEqual([["0", "1"], ["accent2"], "d mmm"]);
  });

  it("gets a series for each repeated row, if its series run across", async () => {
    const file = xlsx(
      sheet(
        [
          [null, "Q1", "Q2"],
          ["${xs[].name}", "${xs[].net}", "=B2*2"],
        ],
        { drawings: { "A4:H9": { series: [["Sheet1!$A$2", "Sheet1!$B$1:$C$1", "Sheet1!$B$2:$C$2"]] } } },
      ),
    );
    const [chart] = (await fill(file, XS)).charts;
    expect(all(chart, "ser").map((series) => texts(series, "v").join())).toEqual([
      "a,Q1,Q2,1,2",
      "b,Q1,Q2,2,4",
      "c,Q1,Q2,3,6",
    ]);
  });
});

it("copies the parts that hold no marker as they are", async () => {
  const file = xlsx([
    sheet(ROWS),
    sheet([["Plain", 1]], { drawings: { "A4:H9": { series: [["Sheet2!$A$1", "Sheet2!$A$1", "Sheet2!$B$1"]] } } }),
  ]);
  const [before, after] = [readWorkbook(file), await fill(file, XS)];
  const changed = Object.keys(before.files).filter(
    (name) => !name.endsWith(".rels") && !before.files[name].equals(after.files[name]),
  );
  expect(changed.map((name) => name.replace(/.*\/|\d/g, "")).sort()).toEqual([
    "[Content_Types].xml",
    "sharedStrings.xml",
    "workbook.xml",
    "worksheet.xml",
  ]);
  expect(after.sheets[1].rows).toEqual([["Plain", 1]]);
});

it("reads a Strict workbook whose elements have a prefix", async () => {
  const { files } = readWorkbook(xlsx(sheet([...ROWS, ["@{logo}", "${url?link}"]], { tables: { T: "A1:B2" } })));
  const respell = (xml) =>
    xml
      .replaceAll(
        /http:\/\/schemas.openxmlformats.org\/(spreadsheetml|officeDocument)\/2006/g,
        "http://purl.oclc.org/ooxml/$1",
      )
      .replace(/.*spreadsheetml\/main.*/s, (part) =>
        part.replace(/<(\/?)(?=\w)/g, "<$1x:").replace("xmlns=", "xmlns:x="),
      );
  const file = zipSync(
    Object.fromEntries(Object.entries(files).map(([name, bytes]) => [name, strToU8(respell(String(bytes)))])),
  );
  const { values, tables, pictures, text } = await fill(file, { ...XS, logo: png(2, 2), url: "https://example.com/" });
  expect([values.B5, tables.T[0], pictures.length]).toEqual([6, "A1:B4", 1]);
  expect(text).not.toMatch(/openxmlformats.org\/(spreadsheetml|drawingml|officeDocument)\/2006/);
});

it("writes out the dates and amounts among a chart's texts", async () => {
  const rows = [
    [null, cell("${month}", "mmmm yyyy")],
    ["${days[]?date}", 1],
    [cell(0.5, "0%"), 1],
    ["Total", "=SUM(B2:B3)"],
  ];
  const drawings = { "D6:F9": { series: [["Sheet1!$B$1", "Sheet1!$A$2:$A$4", "Sheet1!$B$2:$B$4"]] } };
  const data = { month: "2026-03-01", days: ["2026-01-31"] };
  const { charts } = await fill(xlsx(sheet(rows, { drawings })), data, { locale: "de-DE" });
  expect(texts(charts[0], "v").slice(0, 4)).toEqual(["März 2026", "31.1.2026", "50%", "Total"]);
});
