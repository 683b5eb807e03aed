import { strToU8, zipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { read } from "./read.js";
import { workbook } from "./workbook.js";

async function cell(kind, value, { locale, ...options } = {}) {
  const result = await read(workbook({ Data: [["x"], [value]] }, options), [`x:${kind}`], { locale });
  return typeof result === "string" ? result : result[0].x;
}

describe("cells", () => {
  it.each([
    ["TEXT", [501, "00000"], "00501"],
    ["TEXT", [5551234, "000\\-0000"], "555-1234"],
    ["TEXT", 123456789012345, "123456789012345"],
    ["TEXT", 0.1 + 0.2, "0.3"],
    ["TEXT", [1234.5, 4], "1,234.50"],
    ["TEXT", [0.19, 9], "19%"],
    ["TEXT", [46085, 14], "2026-03-04"],
    ["TEXT", [46085, "dd.mm.yyyy"], "04.03.2026"],
    ["TEXT", [7, '0"'], "7"],
    ["TEXT", "a_x000D_\nb _x005F_x0041_", "a\r\nb _x0041_"],
    ["TEXT", { xml: ' t="inlineStr"><is><r><t>東</t></r><r><t>京</t></r><rPh><t>とう</t></rPh></is>' }, "東京"],
    ["TEXT", { xml: ' t="str"><f>A1</f><v>result</v>' }, "result"],
    ["NUMBER", [0.19, 9], 0.19],
    ["NUMBER", [1.1 * 1.1, 1], 1.21],
    ["BOOLEAN", { xml: ' t="b"><v>1</v>' }, true],
    ["DATE", [46085, 14], "2026-03-04"],
    ["DATE", 46085, "2026-03-04"],
    ["DATE", [59, 14], "1900-02-28"],
    ["DATE", { xml: ' t="d"><v>2026-03-04T00:00:00Z</v>' }, "2026-03-04"],
    ["DATETIME", [46085.604166666664, 22], "2026-03-04T14:30:00"],
    ["DATETIME", [0.5, 20], "12:00:00"],
    ["CHOICES(1|2)", 2, ["2"]],
  ])("%s reads %j", async (kind, value, expected) => {
    expect(await cell(kind, value)).toEqual(expected);
  });

  it("counts days from 1904 when the workbook says so", async () => {
    const properties = 'date1904="1"';
    expect([await cell("DATE", [44623, 14], { properties }), await cell("TEXT", [44623, 14], { properties })]).toEqual([
      "2026-03-04",
      "2026-03-04",
    ]);
  });

  it.each([
    ["de-DE", "1.234,50"],
    ["sw-KE", "1,234.50"],
  ])("shows a number as text the way %s does", async (locale, expected) => {
    expect(await cell("TEXT", [1234.5, 4], { locale })).toBe(expected);
  });

  it.each([
    ["TEXT", { xml: ' t="e"><v>#REF!</v>' }, "The cell shows the error #REF!."],
    [
      "NUMBER",
      { xml: "><f>1+1</f><v/>" },
      "The formula has no stored result. Open the workbook in a spreadsheet and save it again.",
    ],
    ["NUMBER", [46143, 16], "Expected a number, but the cell is formatted as the date 1-May."],
    [
      "TEXT",
      4.11111111111111e15,
      "A spreadsheet keeps only 15 digits of a number. Format the column as text and enter it again.",
    ],
  ])("%s doubts %j", async (kind, value, message) => {
    expect(await cell(kind, value)).toBe(`row 2, column A (x): x: ${message}`);
  });
});

describe("sheets", () => {
  const table = [["Title"], [], [null, "A", "B"], [null, "1", "2"], [], [null, null, "3"]];

  it("finds the table below a title, past notes and hidden sheets", async () => {
    const file = workbook({ Notes: [["Read me"]], Hidden: table, Empty: [["a", "b"]], Data: table });
    expect(await read(file, ["a?", "b"])).toEqual([{ a: "1", b: "2" }, { b: "3" }]);
  });

  it("counts a merged cell for each of its rows", async () => {
    const file = workbook(
      { Data: [...table, [null, null, "4"]] },
      { after: '<mergeCells><mergeCell ref="A1:C1"/><mergeCell ref="B4:B6"/></mergeCells>' },
    );
    expect(await read(file, ["a?", "b"])).toEqual([{ a: "1", b: "2" }, { a: "1", b: "3" }, { b: "4" }]);
  });

  it("names the sheet in a problem when there are several", async () => {
    expect(await read(workbook({ Notes: [["Read me"]], Data: table }), ["a", "b", "c"])).toBe(
      'sheet "Data", row 3: c: No column holds this required field.',
    );
  });

  it("refuses to choose between two tables", async () => {
    expect(await read(workbook({ Jan: table, Feb: table }), ["a", "b"])).toBe(
      'The sheets "Jan" and "Feb" both hold records. Choose a sheet, or hide or remove all but one.',
    );
  });
});

describe("damaged and oversized workbooks", () => {
  const sheets = { Data: [["x"], [12345]] };
  const padded = workbook(sheets, { after: " ".repeat(1_000_000) });

  it("refuses one that is cut off or altered", async () => {
    const file = workbook(sheets, { level: 0 });
    expect(await read(file.subarray(0, 300), ["x"])).toBe(
      "The workbook is damaged: its end is missing. Save it again.",
    );
    file.write("9", file.indexOf("12345"));
    expect(await read(file, ["x"])).toBe(
      "The workbook is damaged: its part xl/Data.xml fails its checksum. Save it again.",
    );
  });

  it("refuses one that unpacks past the limit", async () => {
    expect(await read(padded, ["x"], { limits: { batchUnpackedBytes: 100_000 } })).toBe(
      "The workbook is too large when unpacked: MAX_BATCH_UNPACKED_BYTES is 100000.",
    );
  });

  it("refuses one that understates its size", async () => {
    const file = Buffer.from(padded);
    file.writeUInt32LE(500, file.indexOf("PK\x01\x02") + 24);
    expect(await read(file, ["x"], { limits: { batchUnpackedBytes: 100_000 } })).toMatch(
      /^The workbook is damaged: too many bytes/,
    );
  });

  it.each([
    ["content.xml", "an OpenDocument file"],
    ["data.csv", "a zip archive, not a workbook"],
  ])("names a zip that holds %s", async (name, what) => {
    expect(await read(zipSync({ [name]: strToU8("x") }), ["x"])).toBe(
      `The file is ${what}. Save the records as .xlsx, CSV, JSON or XML.`,
    );
  });
});
