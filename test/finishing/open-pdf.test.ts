import { deflateSync } from "node:zlib";
import { expect, it } from "vitest";
import { DEFAULT_LIMITS } from "../../src/errors/limits.js";
import { finishPdf } from "../../src/finishing/finish-pdf.js";
import { openPdf } from "../../src/finishing/open-pdf.js";
import { failure } from "../support/render.js";
import { written } from "./pdfs.js";

const open = (bytes, limits = {}) =>
  openPdf(bytes, { ...DEFAULT_LIMITS, ...limits }, { code: "INVALID_TEMPLATE", location: "terms" });
const packed = (bytes) => written({ contents: "6 0 R", objects: [["/Filter/FlateDecode", bytes]] });

it.each([
  ["The file is not a PDF", Buffer.from("PK")],
  ["The file is not a PDF", Buffer.alloc(0)],
  ["its end is missing", written().subarray(0, 300)],
  ["its structure cannot be read", Buffer.from("%PDF-1.7\n%%EOF")],
  ["some of its pages are missing", written({ count: 3 })],
  ["a part of its pages is missing", written({ contents: "99 0 R" })],
  ["a part of it cannot be unpacked", packed(Buffer.from("not deflated"))],
])("refuses a file with the cause: %s", async (cause, bytes) => {
  const error = await failure(open(bytes));
  expect(error).toMatchObject({ code: "INVALID_TEMPLATE", problems: [{ location: "terms" }] });
  expect(error.message).toContain(cause);
});

it("refuses a protected PDF", async () => {
  const bytes = await finishPdf(written(), { password: "secret" }, DEFAULT_LIMITS);
  expect((await failure(open(bytes))).problems[0].code).toBe("PROTECTED_PDF");
});

it.each([
  ["MAX_PDF_BYTES is 100", written(), { pdfBytes: 100 }],
  ["The PDF has 2 pages: MAX_PDF_PAGES is 1", written(), { pdfPages: 1 }],
  ["MAX_DOCUMENT_BYTES is 9999", packed(deflateSync(Buffer.alloc(10_000))), { documentBytes: 9999 }],
])("names the limit: %s", async (limit, bytes, limits) => {
  expect((await open(bytes)).getPageCount()).toBe(2);
  const error = await failure(open(bytes, limits));
  expect([error.code, error.message]).toEqual(["LIMIT_EXCEEDED", expect.stringMatching(`^terms: .*${limit}`)]);
});

it.each([
  ["pdf.password: The password is empty", { password: "" }],
  ["pdf.password: The password is longer", { password: "é".repeat(64) }],
  ["pdf.password: The password holds a line break", { password: "a\n" }],
  ["pdf.attachments[0]: The fileName", { attachments: [{ fileName: "../a" }] }],
  ["pdf.attachments[0]: The contentType", { attachments: [{ fileName: "a", contentType: "csv" }] }],
  ['pdf.attachments[1]: Another attachment is named "a"', { attachments: [{ fileName: "a" }, { fileName: "a" }] }],
  ["pdf.append[1]: The file is not a PDF", { append: [written(), Buffer.from("a")] }],
])("refuses to finish: %s", async (message, options) => {
  const error = await failure(finishPdf(written(), options, DEFAULT_LIMITS));
  expect([error.code, error.message]).toEqual(["INVALID_DATA", expect.stringContaining(message)]);
});
