// PDFs to finish, and what other programs say of the results.
import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { DEFAULT_LIMITS } from "../../src/errors/limits.js";
import { compile } from "../../src/index.js";
import { PdfFile } from "../../src/pages/pdf/pdf-file.js";
import { folderWith } from "../support/cli.js";
import { docx } from "../support/word.js";

export const needs = (...programs) => programs.find((program) => spawnSync(program, ["--version"]).error);

/** By the built-in engine. */
export const drawn = async (text, pdf = {}) => (await compile(docx(text))).render({}, { format: "PDF", pdf });

/** The catalog is object 1, the tree of pages 2, the pages 3 and 4, and `objects` count from 6. */
export function written({ text = "Terms", catalog = "", page = "", count = 2, contents = "5 0 R", objects = [] } = {}) {
  const file = new PdfFile(DEFAULT_LIMITS);
  const font = "/Resources<</Font<</F<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>>>>>";
  file.add(`<</Type/Catalog/Pages 2 0 R${catalog}>>`);
  file.add(`<</Type/Pages/Count ${count}/Kids[3 0 R 4 0 R]/MediaBox[0 0 200 100]${font}>>`);
  file.add(`<</Type/Page/Parent 2 0 R/Contents ${contents}${page}>>`);
  file.add("<</Type/Page/Parent 2 0 R>>");
  file.addStream("", Buffer.from(`BT /F 12 Tf 10 50 Td (${text}) Tj ET`));
  for (const object of objects) {
    if (typeof object === "string") file.add(object);
    else file.addStream(...object);
  }
  return file.finish(1, file.add(`<</Title(${text})>>`), true);
}

export const saved = (bytes) => join(folderWith({ "file.pdf": bytes }), "file.pdf");

export const textIn = (bytes, password = "") =>
  execFileSync("pdftotext", ["-upw", password, "-", "-"], { input: bytes, encoding: "utf8", stdio: "pipe" })
    .replace(/\s+/g, " ")
    .trim();

/** qpdf's reading. It fails on a file that qpdf has any warning about. */
export function structureOf(bytes, password = "") {
  const path = saved(bytes);
  execFileSync("qpdf", [`--password=${password}`, "--check", path]);
  const json = JSON.parse(execFileSync("qpdf", [`--password=${password}`, "--json=2", path], { maxBuffer: 2 ** 28 }));
  return { ...json, object: (reference) => json.qpdf[1][`obj:${reference}`].value };
}

export const signatureOf = (bytes, password = "") =>
  spawnSync("pdfsig", ["-nocert", "-upw", password, saved(bytes)], { encoding: "utf8" }).stdout;

/** A self-signed key in a PKCS #12 file. */
export function signingKey({ kind = ["rsa:2048"], exported = [], password = "key's secret" } = {}) {
  const cwd = folderWith({});
  const openssl = (...args) => execFileSync("openssl", args, { cwd, stdio: "pipe" });
  openssl("req", "-x509", "-newkey", ...kind, "-nodes", "-subj", "/CN=Sample Works", "-keyout", "key", "-out", "cert");
  openssl(
    "pkcs12",
    "-export",
    "-inkey",
    "key",
    "-in",
    "cert",
    "-out",
    "p12",
    "-passout",
    `pass:${password}`,
    ...exported,
  );
  return { path: join(cwd, "p12"), file: readFileSync(join(cwd, "p12")), password };
}
