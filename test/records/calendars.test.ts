import { expect, it } from "vitest";
import { told } from "./read.js";
import { workbook } from "./workbook.js";

const MARCH_2026 = 46082;
const cell = (serial, format) =>
  workbook({
    Sheet: [
      ["name", "day"],
      ["a", [serial, format]],
    ],
  });

it.each([
  ['[$-411]ggge"年"m"月"d"日";@', MARCH_2026, "令和8年3月1日"],
  ["[$-411]ge.m.d", 43585, "H31.4.30"],
  ["[$-411]ggee/mm/dd", 43586, "令01/05/01"],
  ['[$-ja-JP-x-gannen]ggge"年"', 43586, "令和元年"],
  ["[$-411]yyyy/m/d", MARCH_2026, "2026/3/1"],
  ["[$-404]e/m/d", MARCH_2026, "115/3/1"],
  ['[$-404]gge"年"m"月"', MARCH_2026, "民國115年3月"],
  ["[$-107041E]d mmmm yyyy", MARCH_2026, "1 มีนาคม 2569"],
  ["[$-1070000]d/m/yy", MARCH_2026, "1/3/69"],
  ["[$-th-TH,107]d/m/yyyy", MARCH_2026, "1/3/2569"],
  ["d/m/bbbb", MARCH_2026, "1/3/2569"],
  [81, MARCH_2026, "2026-03-01"],
])("reads a date in the format %s as it shows", async (format, serial, day) => {
  expect(await told(cell(serial, format), ["name", "day"])).toEqual({ data: [{ name: "a", day }], warnings: [] });
});

it.each(["[$-130000]d/m/yyyy", "[$-D07041E]d/m/yyyy", "[DBNum1][$-804]General"])(
  "tells of the format %s",
  async (format) => {
    const { warnings } = await told(cell(MARCH_2026, format), ["name", "day"]);
    expect(warnings).toEqual([expect.stringMatching(/^CELL_FORMAT .*row 2, column B/)]);
  },
);

it("tells of an ignored column that nearly names a field without one", async () => {
  const options = { ignoreUnknown: true };
  const { warnings } = await told("name,city,nonCompte,id\na,b,c,1\n", ["name", "city", "nonCompete?"], options);
  expect(warnings).toEqual(["SIMILAR_NAME row 1, column C (nonCompte)"]);
});
