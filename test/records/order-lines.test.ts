import fc from "fast-check";
import { expect, it } from "vitest";
import { placeProblem } from "../../src/records/place.js";
import { collect, open, read, told } from "./read.js";
import { workbook } from "./workbook.js";

const USES = ["number", "note?", "lines:LIST", "lines[].sku", "lines[].qty?:NUMBER"];
const ORDERS = [
  { number: "1", lines: [{ sku: "A" }, { sku: "B" }] },
  { number: "2", lines: [{ sku: "C" }] },
];
const merged = { after: '<mergeCells><mergeCell ref="A2:A3"/></mergeCells>' };

it.each([
  ["repeated", "number,lines[].sku\n1,A\n1,B\n2,C"],
  ["left blank", "number,sku\n1,A\n,B\n2,C"],
  ["above its items", "number,lines.sku\n1,\n,A\n,B\n2,\n,C"],
  ["parted by a repeated header", "number,sku\n1,A\nnumber,sku\n1,B\n2,C"],
  [
    "merged",
    workbook(
      {
        Data: [
          ["number", "sku"],
          [1, "A"],
          [null, "B"],
          [2, "C"],
        ],
      },
      merged,
    ),
  ],
])("rows are one record when the number is %s", async (_, file) => {
  expect(await told(file, USES)).toEqual({ data: ORDERS, warnings: [] });
});

it("gives back any orders with lines and parts that were written row by row", async () => {
  const uses = ["number", "lines:LIST", "lines[].sku", "lines[].parts:LIST", "lines[].parts[].code"];
  const sizes = fc.array(fc.array(fc.integer({ min: 1, max: 3 }), { minLength: 1, maxLength: 3 }), { minLength: 1 });
  const property = fc.asyncProperty(sizes, fc.boolean(), async (shape, repeats) => {
    const orders = shape.map((lines, order) => ({
      number: `N${order}`,
      lines: lines.map((length, line) => ({ sku: `S${line}`, parts: Array.from({ length }, () => ({ code: "P" })) })),
    }));
    const rows = orders.flatMap(({ number, lines }) =>
      lines.flatMap(({ sku, parts }, line) =>
        parts.map(({ code }, part) => [
          repeats || line + part === 0 ? number : "",
          repeats || part === 0 ? sku : "",
          code,
        ]),
      ),
    );
    expect(await told(["number,sku,code", ...rows].join("\n"), uses)).toEqual({ data: orders, warnings: [] });
  });
  await fc.assert(property, { seed: 7, numRuns: 40 });
});

it.each([
  ["name,tags[]\nAnn,a; b\nAnn,c", [["a", "b", "c"]]],
  ["name,tags\nAnn,a\nAnn,b", [["a", "b"]]],
  ["name,tags\nAnn,a; b\nAnn,c", [["a", "b"], ["c"]]],
  ["name,tags\nAnn,a\nAnn,a", [["a"], ["a"]]],
  ["name,tags[1]\nAnn,a\nAnn,b", [["a"], ["b"]]],
])("a list of plain values in %j", async (file, lists) => {
  expect(await read(file, ["name", "tags:LIST", "tags[]"])).toEqual(lists.map((tags) => ({ name: "Ann", tags })));
});

it("keeps equal rows apart when the items are numbered", async () => {
  expect(await read("number,lines[1].sku\n1,A\n1,A", USES)).toHaveLength(2);
});

it.each([
  ["number,sku\n1,A\n2,C\n1,B", 3, "SPLIT_RECORD row 4"],
  ["number,note,sku\n1,x,A\n1,y,B", 2, "SPLIT_RECORD row 3"],
  ["number,note,sku,qty\n1,x,A,2\n1,x,B,3\n1,x,Total,5", 1, "DOUBTFUL_RECORD row 4"],
  ["number,note,sku\n1,,A\n1,y,B", 1, "JOINED_ROWS row 3"],
  ["number,other,sku\n1,x,A\n1,y,B\n1,z,C", 1, "JOINED_ROWS row 3"],
])("tells of the doubt in %j", async (file, count, warning) => {
  const { data, warnings } = await told(file, USES, { ignoreUnknown: true });
  expect([data.length, warnings]).toEqual([count, [warning]]);
});

it("places a problem in the row of its item", async () => {
  const file = await open("number,sku,qty,note\n1,A,1\n1,B,x\n1,,2", USES);
  const [{ place }] = JSON.parse(JSON.stringify(await collect(file)));
  const at = (path) => placeProblem({ code: "X", message: "", path }, place, file.layout).location;
  expect(["lines[1].qty", "lines[2].sku", "note"].map(at)).toEqual([
    "row 3, column C (qty)",
    "row 4",
    "row 2, column D (note)",
  ]);
});

it("bounds the rows of one record", async () => {
  expect(await read(`number,sku\n${"1,A\n".repeat(100)}`, USES, { limits: { recordBytes: 1000 } })).toBe(
    "The record that starts in row 2 is too large: MAX_RECORD_BYTES is 1000.",
  );
});
