import { describe, expect, it } from "vitest";
import { told } from "./read.js";
import { workbook } from "./workbook.js";

const HEADER = ["name", "kg"];
const ROWS = [HEADER, ["Ann", 1], ["Bob", 2]];
const CSV = "name,kg\nAnn,1\nBob,2\n";
const sum = { xml: "><f>SUM(B2:B3)</f><v>3</v>" };
const merges = (...ranges) => ({ after: ranges.map((range) => `<mergeCell ref="${range}"/>`).join("") });

async function names(file, options) {
  const { data, warnings } = await told(file, ["name?", "kg?"], options);
  return [data.map(({ name = "-" }) => name).join(" "), ...warnings];
}

describe("totals", () => {
  it.each([
    ["declared", workbook({ Data: [...ROWS, ["All", 9]] }, { table: 'ref="A1:B4" totalsRowCount="1"' }), ["Ann Bob"]],
    ["not declared", workbook({ Data: [...ROWS, ["Cy", 3]] }, { table: 'ref="A1:B4"' }), ["Ann Bob Cy"]],
    ["a formula", workbook({ Data: [...ROWS, [null, sum]] }), ["Ann Bob", "SKIPPED_ROW row 4"]],
    ["a formula with a name", workbook({ Data: [...ROWS, ["Team", sum]] }), ["Ann Bob Team", "DOUBTFUL_RECORD row 4"]],
    ["a label and a sum", `${CSV}Summe:,"3,00 €"`, ["Ann Bob", "SKIPPED_ROW row 4"]],
    ["grouped digits", 'name,kg\nAnn,900\nBob,600\nTotal,"1,500"', ["Ann Bob", "SKIPPED_ROW row 4"]],
    [
      "subtotals",
      `${CSV}North Total,3\nCy,4\nSubtotal,4\nGrand Total,7`,
      ["Ann Bob Cy", "SKIPPED_ROW row 4", "SKIPPED_ROW row 6", "SKIPPED_ROW row 7"],
    ],
    ["a label without the sum", `${CSV}Total,7`, ["Ann Bob Total", "DOUBTFUL_RECORD row 4"]],
    ["a sum without a label", `${CSV},3`, ["Ann Bob -", "DOUBTFUL_RECORD row 4"]],
    ["a company", `${CSV}Total Care,7`, ["Ann Bob Total Care"]],
  ])("%s", async (_, file, expected) => {
    expect(await names(file)).toEqual(expected);
  });
});

describe("headers and notes", () => {
  it.each([
    ["a tall header", workbook({ Data: [HEADER, [null, "net"], ["Ann", 1]] }, merges("A1:A2")), ["Ann"]],
    [
      "two tiers",
      workbook(
        {
          Data: [
            ["name", "Weight"],
            [null, "kg"],
            ["Ann", 1],
          ],
        },
        merges("A1:A2"),
      ),
      ["Ann"],
    ],
    ["units", "name,kg\n,(net)\nAnn,1", ["Ann", "SKIPPED_ROW row 2"]],
    ["a database client's lines", "name,kg\n----,---\nAnn,1\n\n(1 rows affected)", ["Ann"]],
    ["a later header in another order", `${CSV}KG,Name\n3,Cy`, ["Ann Bob Cy"]],
    ["a smaller table above", "name\nAnn\nname,kg\nBob,2", ["Bob", "UNREAD_RECORDS row 2"]],
    ["a header that was sorted down", "Ann,1\nname,kg\nZoe,2", ["Zoe", "UNREAD_RECORDS row 1"]],
    ["a title", `Weights\nMade on,Monday\n\n${CSV}`, ["Ann Bob"]],
    ["a footer", `${CSV}\nConfidential`, ["Ann Bob Confidential", "DOUBTFUL_RECORD row 5"]],
    ["a record of one cell", `${CSV}Cy,`, ["Ann Bob Cy"]],
    ["a repeated lone heading", "name\nAnn\nname", ["Ann name", "DOUBTFUL_RECORD row 3"]],
    ["a hidden row", workbook({ Data: ROWS }, { hiddenRow: 3 }), ["Ann Bob", "HIDDEN_ROWS row 3"]],
  ])("%s", async (_, file, expected) => {
    expect(await names(file)).toEqual(expected);
  });

  it("joins a heading to the group above it", async () => {
    const rows = [
      ["name", "Home", null, "Work"],
      [null, "City", "Zip", "City"],
      ["Ann", "a", "b", "c"],
    ];
    const uses = ["name", "home:OBJECT", "home.city", "home.zip", "work:OBJECT", "work.city"];
    expect((await told(workbook({ Data: rows }, merges("A1:A2", "B1:C1")), uses)).data).toEqual([
      { name: "Ann", home: { city: "a", zip: "b" }, work: { city: "c" } },
    ]);
  });
});

it.each([
  [[["name"], ["Cy"]], ['UNREAD_RECORDS sheet "More"']],
  [[["Cy", 3]], ['UNREAD_RECORDS sheet "More"']],
  [[["Read me"], ["Fill in one row for each person"]], []],
])("a second sheet with %j", async (rows, warnings) => {
  expect(await names(workbook({ Data: ROWS, More: rows }))).toEqual(["Ann Bob", ...warnings]);
});

describe("XML and JSON", () => {
  const [ann, bob] = ["Ann", "Bob"].map((name) => `<c><name>${name}</name><kg>1</kg></c>`);

  it.each([
    [`<all><north>${ann}</north><south>${bob}</south></all>`, ["Ann Bob"]],
    [`<all>${ann}<group>${bob}</group></all>`, ["Ann Bob"]],
    [`<all><a>${ann}</a><b><inner>${bob}</inner></b></all>`, ["Ann Bob"]],
    [`<all><a>${ann}</a>${bob}</all>`, ["Ann Bob"]],
    [`<all><name>Export</name><a>${ann}${bob}</a></all>`, ["Ann Bob"]],
    [`<all><a>${ann}</a><b><firm><name>Bolt</name></firm></b></all>`, ["Ann", "UNREAD_RECORDS line 1"]],
    [`<all><name>Export</name><kg>2</kg>${ann}${bob}</all>`, ["Export", "UNREAD_RECORDS line 1"]],
    ["<constructor><prototype><name>Ann</name></prototype></constructor>", ["Ann"]],
    ['{"a": [{"name": "Ann"}], "more": {"b": [{"name": "Bob"}]}}', ["Ann", "UNREAD_RECORDS"]],
    ['{"name": "Export", "records": [{"name": "Ann"}]}', ["Export", "UNREAD_RECORDS"]],
  ])("%s", async (file, expected) => {
    expect(await names(file, { ignoreUnknown: true })).toEqual(expected);
  });
});
