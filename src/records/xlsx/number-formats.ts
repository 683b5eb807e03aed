import { childElements } from "../xml/stream-xml.js";
import type { Archive } from "./archive.js";

// How the built-in dates look depends on the reader's system, so they are written the way that is clear to all.
const DATE = "yyyy-mm-dd";
const TIME = "hh:mm";

const BUILT_IN: [ids: number[], format: string][] = [
  [[1, 59], "0"],
  [[2, 60], "0.00"],
  [[3, 5, 6, 37, 38, 41, 42, 61], "#,##0"],
  [[4, 7, 8, 39, 40, 43, 44, 62], "#,##0.00"],
  [[11], "0.00E+00"],
  [[48], "##0.0E+0"],
  [[9, 67], "0%"],
  [[10, 68], "0.00%"],
  [[12, 69], "# ?/?"],
  [[13, 70], "# ??/??"],
  [[14, 27, 28, 29, 30, 31, 36, 50, 51, 52, 53, 54, 57, 58, 71, 72, 81], DATE],
  [[15], "d-mmm-yy"],
  [[16, 73], "d-mmm"],
  [[17, 74], "mmm-yy"],
  [[18], "h:mm AM/PM"],
  [[19], "h:mm:ss AM/PM"],
  [[20, 32, 34, 55, 75], TIME],
  [[21, 33, 35, 56, 76], `${TIME}:ss`],
  [[22, 77], `${DATE} ${TIME}`],
  [[45, 78], "mm:ss"],
  [[46, 79], "[h]:mm:ss"],
  [[47, 80], "mm:ss.0"],
];

/** The number format of each cell style. */
export async function readNumberFormats(archive: Archive, part: string | undefined): Promise<string[]> {
  const formats = new Map(BUILT_IN.flatMap(([ids, format]) => ids.map((id) => [String(id), format])));
  const lists = part === undefined ? [] : await archive.allElements(part, "numFmts", "cellXfs");
  for (const { attributes } of lists.flatMap((list) => childElements(list, "numFmt"))) {
    formats.set(attributes.numFmtId ?? "", attributes.formatCode ?? "General");
  }
  const styles = lists.flatMap((list) => childElements(list, "xf"));
  return styles.map(({ attributes }) => formats.get(attributes.numFmtId ?? "") ?? "General");
}
