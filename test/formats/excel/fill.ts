import { expect } from "vitest";
import { compile } from "../../../src/index.js";
import { faultsOf, readWorkbook } from "./read-workbook.js";

/** Compiles, renders and insists on a sound file. The result is the first sheet, with the rest beside it. */
export async function fill(file, data = {}, { compile: compileOptions, ...options } = {}) {
  const book = readWorkbook(await (await compile(file, compileOptions)).render(data, options));
  expect(faultsOf(book)).toEqual([]);
  return book;
}
