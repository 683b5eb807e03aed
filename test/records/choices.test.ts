import { expect, it } from "vitest";
import { folderWith } from "../support/cli.js";
import { runCommand } from "../support/run-command.js";
import { readResult } from "../support/read-result.js";
import { docx } from "../support/word.js";
import { open, read, told } from "./read.js";
import { workbook } from "./workbook.js";
import { readFileSync } from "node:fs";
import { join } from "node:path";

const USES = ["name", "paid"];
const TWINS = [
  { heading: "Name", column: "A", path: "name" },
  { heading: "Name", column: "b", path: "paid" },
];
const MONTHS = workbook({
  May: [
    ["name", "paid"],
    ["Ada", "no"],
  ],
  June: [["Report"], [], ["name", "paid"], ["Bob", "yes"]],
  Hidden: [
    ["name", "paid"],
    ["Eve", "no"],
  ],
});

async function outline(input, options) {
  let found;
  await open(input, USES, { ...options, onTable: (table) => (found = table) }).catch(() => {});
  return found;
}

it("outlines headings that are yet to be mapped, although a record holds the name of a field", async () => {
  const rows = [["Invoices"], ["Client", "Status"], ["Acme", "Open"], ["Globex", "Paid"]];
  for (const input of [rows.map((row) => row.join(";")).join("\n"), workbook({ Sheet1: rows })]) {
    const { headerRow, columns, rows: shown } = await outline(input);
    expect(headerRow).toBe(2);
    expect(columns).toEqual([
      { heading: "Client", column: "A", example: "Acme" },
      { heading: "Status", column: "B", example: "Open" },
    ]);
    expect(shown.at(-1)).toEqual({ number: 4, text: "Globex, Paid" });
  }
  expect((await outline("Report,of,May\nname,paid,note\nAda,no,x")).headerRow).toBe(2);
});

it("reads the chosen sheet, and tells of no other", async () => {
  expect(await read(MONTHS, USES)).toContain("Choose a sheet");
  expect(await outline(MONTHS, { sheet: "June" })).toMatchObject({ sheets: ["May", "June"], headerRow: 3 });
  expect(await told(MONTHS, USES, { sheet: "june" })).toEqual({ data: [{ name: "Bob", paid: "yes" }], warnings: [] });
});

it("reads below the chosen row, even far down", async () => {
  const rows = [...Array.from({ length: 40 }, () => ["a", "b"]), ["name", "paid"], ["Ada", "no"]];
  for (const input of [rows.join("\n"), workbook({ Sheet1: rows })]) {
    expect(await told(input, USES, { headerRow: 41 })).toEqual({ data: [{ name: "Ada", paid: "no" }], warnings: [] });
  }
});

it("takes either row of a tall header for the whole", async () => {
  const rows = [
    ["name", "paid"],
    [null, "(yes or no)"],
    ["Ada", "no"],
  ];
  const input = workbook({ Sheet1: rows }, { after: '<mergeCells><mergeCell ref="A1:A2"/></mergeCells>' });
  for (const headerRow of [1, 2]) expect(await read(input, USES, { headerRow })).toEqual([{ name: "Ada", paid: "no" }]);
});

it("maps two columns with one heading apart, also where the header is repeated", async () => {
  expect(await read("Name,Name\nAda,no\nName,Name\nBob,yes", USES, { columns: TWINS })).toEqual([
    { name: "Ada", paid: "no" },
    { name: "Bob", paid: "yes" },
  ]);
});

it.each([
  [MONTHS, { sheet: "Hidden" }, 'The workbook has no visible sheet "Hidden". It has "May", "June".'],
  [MONTHS, { sheet: "June", headerRow: 2 }, "row 2: This row is empty"],
  [MONTHS, { sheet: "June", headerRow: 1 }, 'The row "Report" names none'],
  ['name,paid\n"Ada",no', { headerRow: 9 }, "row 9: This row is empty"],
  ["name,paid\nAda,no", { headerRow: 0 }, "from 1 to 100"],
  ["name,paid\nAda,no", { sheet: "May" }, "no workbook"],
  ['{"name":"Ada"}', { headerRow: 1 }, "no table"],
  ["Name,Id,Name\nAda,1,no", { columns: TWINS, ignoreUnknown: true }, 'Column "b" does not have the heading "Name"'],
])("refuses a choice that the file does not have: %#", async (input, options, message) => {
  expect(await read(input, USES, options)).toContain(message);
});

it("takes the choices on the command line", async () => {
  const rows = [["Report"], ["Name", "Name", "VAT: rate"], ["Acme", "Ada", "x"]];
  const cwd = folderWith({
    "t.docx": docx("${firm}/${contact}"),
    "d.xlsx": workbook({ Old: [["firm"], ["x"]], New: rows }),
  });
  const columns = ["A:Name=firm", "B:Name=contact", "VAT: rate="].flatMap((mapping) => ["--column", mapping]);
  const render = (...flags) => runCommand(["render", "t.docx", "d.xlsx", "-o", "out.docx", ...flags], { cwd });
  expect((await render("--sheet", "New", "--header-row", "2", "--strict", ...columns)).status).toBe(0);
  expect(readResult(readFileSync(join(cwd, "out.docx"))).text).toBe("Acme/Ada");
  expect((await render("--column", "Name")).stderr).toContain("write it as in --column Client=customer");
});
