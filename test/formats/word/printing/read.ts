import { expect } from "vitest";
import { DEFAULT_LIMITS } from "../../../../src/errors/limits.js";
import { readFlow } from "../../../../src/formats/word/printing/read-flow.js";
import { packagedFonts } from "../../../pages/pdf/frames.js";
import { docxWith, runs, xml } from "../../../support/word.js";

export const read = (file) => readFlow(file, { fonts: packagedFonts, limits: DEFAULT_LIMITS });

/** The flow of a document in which all is understood. */
export async function flowOf(options, ...body) {
  const { flow, unknown } = await read(docxWith(options, ...body));
  expect(unknown).toEqual([]);
  return flow;
}

export const blocksOf = async (options, ...body) => (await flowOf(options, ...body)).sections[0].blocks;
export const inlinesOf = async (options, ...body) =>
  (await blocksOf(options, ...body)).flatMap(({ inlines }) => inlines);

/** Each as `location: what`. */
export async function unknownIn(options, ...body) {
  const { unknown } = await read(docxWith(options, ...body));
  return unknown.map(({ location, message }) => `${location}: ${/draw (.*)\.$/.exec(message)[1]}`);
}

export const paragraph = (properties, ...items) => xml(`<w:p><w:pPr>${properties}</w:pPr>${runs(items)}</w:p>`);
export const inRun = (markup) => xml(`<w:r>${markup}</w:r>`);
export const style = (type, id, content) => `<w:style w:type="${type}" w:styleId="${id}">${content}</w:style>`;
export const textOf = ({ inlines }) =>
  inlines.map(({ type, text }) => text ?? (type === "tab" ? "\t" : `<${type}>`)).join("");
