import { unzipSync, zipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { addChart, chartRun } from "../../../scripts/examples/chart.js";
import { chart, title } from "../../../scripts/examples/deck.js";
import { OfficeFile } from "../../../scripts/examples/office-file.js";
import { compile } from "../../../src/index.js";
import { failure, kindsOf, warningsOf } from "../../support/render.js";
import { blocks, docx, NAMESPACES, p, table, xml } from "../../support/word.js";
import { fill, pptx, readPackage } from "../powerpoint/read-deck.js";

const MAIN = "word/document.xml";
const CHART = xml(chartRun(1, 4000, 3000));
const months = [
  { name: "Jan", sales: 10 },
  { name: "F&b", sales: 2.5 },
];
const rowsOver = (list) => [
  ["", "Sales"],
  [`\${${list}[].name}`, `\${${list}[].sales}`],
  ["Sample", 4],
];
const SALES = { rows: rowsOver("months"), title: "${title}" };
const PLOTTED = [[["Sales"], ["Jan", "F&b"], ["10", "2.5"]]];

/** With `header`, the chart stands in the header. */
function withChart(options, body = [p(CHART)], header = false) {
  const file = new OfficeFile();
  const section = header ? '<w:sectPr><w:headerReference w:type="default" r:id="header"/></w:sectPr>' : "";
  const content = `<w:document ${NAMESPACES}><w:body>${blocks(body)}${section}</w:body></w:document>`;
  file.link("", "officeDocument", file.add(MAIN, "wordprocessingml.document.main", content));
  const owner = header
    ? file.add("word/header1.xml", "wordprocessingml.header", `<w:hdr ${NAMESPACES}>${p(CHART).markup}</w:hdr>`)
    : MAIN;
  if (header) file.link(MAIN, "header", owner, { id: "header" });
  file.link(owner, "chart", addChart(file, "word", options), { id: "chart1" });
  return file.zip();
}

async function chartsIn(file, data, options?, part = MAIN) {
  const result = readPackage(await (await compile(file, options)).render(data));
  expect(result.faults).toEqual([]);
  return result.chartsOf(part);
}

function edited(file, name, edit) {
  const files = unzipSync(file);
  return zipSync({ ...files, [name]: Buffer.from(edit(Buffer.from(files[name]).toString())) });
}

describe("a chart in Word", () => {
  it("has ordinary fields", async () => {
    expect(await kindsOf(withChart(SALES))).toEqual({
      title: "TEXT",
      months: "LIST",
      "months[].name": "TEXT",
      "months[].sales": "NUMBER",
    });
  });

  it("shows what its workbook holds", async () => {
    const [{ title: heading, series, rows }] = await chartsIn(withChart(SALES), { title: "Q1 & $&", months });
    expect([heading, series, rows.slice(1)]).toEqual([
      "Q1 & $&",
      PLOTTED,
      [
        ["Jan", 10],
        ["F&b", 2.5],
      ],
    ]);
  });

  it("gets a series for each column", async () => {
    const rows = [
      ["", "<#columns years as y>${y}</#columns>"],
      ["${rows[].name}", "<#columns rows[].values as v>${v}</#columns>"],
    ];
    const [{ series }] = await chartsIn(withChart({ rows }), {
      years: ["A", "B"],
      rows: [{ name: "x", values: [1, 2] }],
    });
    expect(series).toEqual([
      [["A"], ["x"], ["1"]],
      [["B"], ["x"], ["2"]],
    ]);
  });

  it.each([
    ["a loop", "s", ["<#list shops as s>", p(CHART), "</#list>"]],
    ["a repeated row", "shops[]", [table(["${shops[].name}", p(CHART)])]],
  ])("is each copy's own in %s", async (_, item, body) => {
    const file = withChart({ rows: rowsOver(`${item}.days`), title: `\${${item}.name}` }, body);
    const charts = await chartsIn(file, {
      shops: [
        { name: "A", days: months },
        { name: "B", days: months.slice(1) },
      ],
    });
    expect(charts.map((one) => [one.title, one.series[0][2]])).toEqual([
      ["A", ["10", "2.5"]],
      ["B", ["2.5"]],
    ]);
  });

  it("leaves nothing when a condition drops it", async () => {
    const template = await compile(withChart(SALES, ["<#if on>", p(CHART), "</#if>", "x"]));
    expect(
      Object.keys(unzipSync(await template.render({ on: false }))).filter((name) => /chart|embed/.test(name)),
    ).toEqual([]);
  });

  it("works in a header and in an include", async () => {
    const data = { title: "t", months };
    expect((await chartsIn(withChart(SALES, ["x"], true), data, {}, "word/header1.xml"))[0].series).toEqual(PLOTTED);
    const include = () => ({ bytes: withChart(SALES) });
    expect((await chartsIn(docx('<#include "sales">'), data, { include }))[0].series).toEqual(PLOTTED);
  });

  it("is filled in Flat OPC too", async () => {
    const flat = await (await compile(withChart(SALES))).render({ title: "t", months }, { format: "WORD_XML" });
    expect(flat.toString()).toMatch(/<c:v>2\.5<.*spreadsheetml\.sheet|spreadsheetml\.sheet.*<c:v>2\.5</s);
  });

  it("of Office 2016 is left alone, with a warning", async () => {
    const asChartEx = (links) => links.replace("relationships/chart", "relationships/chartEx");
    const { fields, warnings } = await compile(edited(withChart(SALES), "word/_rels/document.xml.rels", asChartEx));
    expect([fields, warnings.map(({ code }) => code)]).toEqual([[], ["MARKER_NOT_FILLED"]]);
  });

  it("in the header of a repeated section can use the item", async () => {
    const section = xml(
      '<w:p><w:pPr><w:sectPr><w:headerReference w:type="default" r:id="header"/></w:sectPr></w:pPr></w:p>',
    );
    const file = withChart({ rows: rowsOver("s.days") }, ["<#list shops as s>", "x", section, "</#list>"], true);
    const own = edited(file, MAIN, (body) => body.replace(/<w:sectPr>(?!.*<w:sectPr>).*<\/w:sectPr>/, ""));
    const result = readPackage(
      await (await compile(own)).render({ shops: [{ days: months }, { days: months.slice(1) }] }),
    );
    const plotted = result.related(MAIN, "header").map((name) => result.chartsOf(name)[0].series[0][2]);
    expect([result.faults, plotted]).toEqual([[], [["10", "2.5"], ["2.5"]]]);
  });

  it("is left alone without markers", async () => {
    const file = withChart({
      rows: [
        ["", "Sales"],
        ["Jan", 1],
      ],
    });
    expect(unzipSync(await (await compile(file)).render({}))).toEqual(unzipSync(file));
  });

  it("demands nothing of a version that was stored without its fields", async () => {
    const file = withChart(SALES, ["${name}", p(CHART)]);
    const { fields } = await compile(file);
    const earlier = await compile(file, { storedFields: fields.filter(({ path }) => path === "name") });
    expect([earlier.fields.map(({ path }) => path), earlier.warnings[0].code]).toEqual([["name"], "MARKER_NOT_FILLED"]);
    expect((await compile(file, { storedFields: fields })).fields).toEqual(fields);
  });

  it.each([
    [
      "is linked to another file",
      (links) => links.replace(/Target="[^"]*"/, 'Target="sales.xlsx" TargetMode="External"'),
    ],
    ["is missing", (links) => links.replace(/<Relationship .*?>/, "")],
  ])("is refused when its workbook %s", async (words, edit) => {
    const { problems } = await failure(compile(edited(withChart(SALES), "word/charts/_rels/chart1.xml.rels", edit)));
    expect(problems).toMatchObject([
      { message: expect.stringContaining(words), location: 'body, paragraph 1, chart "Chart 1"' },
    ]);
  });
});

describe("the formulas of a chart's sheet", () => {
  const withRows = (...rows) => withChart({ rows: [["", "Sales", "More"], ...rows] });
  const MARKED = ["${months[].name}", "${months[].sales}"];

  it("stay under the repeated row, unless they belong to a sample", async () => {
    const file = withRows(
      [...MARKED, "=B2*2"],
      ["Sample", 4, "=C2+B3"],
      ["Filled down", "", "=B4*2"],
      ["Total", "=SUM(B2:B4)", "=SUM(C2:C4)"],
    );
    const [{ series }] = await chartsIn(file, { months });
    expect(series[1].slice(1)).toEqual([
      ["Jan", "F&b", "Total"],
      ["20", "5", "25"],
    ]);
  });

  it("are reported at upload where a function is unknown", async () => {
    const file = withRows([...MARKED, "=D2+1", "=LOG10(B2)", "=TODAY()"]);
    expect(await warningsOf(file)).toEqual([expect.stringMatching(/^CHART_WITHOUT_VALUES .*D2: .*LOG10/)]);
  });

  it("are reported with the document where a result is unknown", async () => {
    const told = [];
    const template = await compile(withRows([...MARKED, "=CEILING(-B2,2)"]));
    await template.render({ months }, { onWarning: (warning) => told.push(warning) });
    expect(told).toMatchObject([{ code: "CHART_WITHOUT_VALUES", message: expect.stringContaining("cell C2") }]);
  });

  it("are reported where the chart plots a name", async () => {
    const file = withChart({ ...SALES, edit: (xml) => xml.replace("$B$2:$B$3", "Sales") });
    expect(await warningsOf(file)).toEqual([expect.stringMatching(/^CHART_WITHOUT_VALUES .*Sheet1!Sales/)]);
  });
});

describe("a chart on a slide", () => {
  it("means the slide's item", async () => {
    const file = pptx([title("${shops[].name}"), chart(rowsOver("shops[].days"))]);
    const { slides } = await fill(file, {
      shops: [
        { name: "A", days: months },
        { name: "B", days: [] },
      ],
    });
    expect(slides.map(({ charts }) => charts[0].series)).toEqual([PLOTTED, [[["Sales"]]]]);
  });

  it("is copied with the slide even without markers", async () => {
    const { slides } = await fill(
      pptx([
        title("${names[]}"),
        chart([
          ["", "S"],
          ["a", 1],
        ]),
      ]),
      { names: ["A", "B"] },
    );
    expect(slides.map(({ charts }) => charts[0].rows[1])).toEqual([
      ["a", 1],
      ["a", 1],
    ]);
  });

  it("names itself and the cell in a fault", async () => {
    const { problems } = await failure(
      compile(
        pptx([
          chart([
            ["", "S"],
            ["a", "${1 +}"],
          ]),
        ]),
      ),
    );
    expect(problems[0].location).toMatch(/^slide 1, chart "Chart 2", .*B2/);
  });
});
