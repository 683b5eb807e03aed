import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { pdfText, withPdfText } from "../generation/pdf/libreoffice.js";
import { folderWith } from "../support/cli.js";
import { HAS_FILE_MODES } from "../support/platform.js";
import { readResult } from "../support/read-result.js";
import { runCommand } from "../support/run-command.js";
import { docx, docxWith, field, p, png } from "../support/word.js";

const PHOTO = png(3, 2);
const FILES = {
  "letter.docx": docxWith(
    { parts: { footer: p(field("PAGE", "1"), "/", field("NUMPAGES", "1")).markup } },
    "Dear ${name}",
  ),
  "many.csv": "name\nAda\nBob\n",
  "report.docx": docx("<#list sites as s>", "@{s.photo}", "</#list>"),
  "outside.png": PHOTO,
};

async function run(line, files = {}) {
  const cwd = folderWith({ ...FILES, ...files });
  mkdirSync(join(cwd, "photos"));
  writeFileSync(join(cwd, "photos/a b.png"), PHOTO);
  if (HAS_FILE_MODES) symlinkSync(join(cwd, "outside.png"), join(cwd, "photos/link.png"));
  return { ...(await runCommand(line.split(" "), { cwd })), read: (name) => readFileSync(join(cwd, name)) };
}

describe("render --combine", () => {
  test("writes one document", async () => {
    const { read } = await run("render letter.docx many.csv --combine -o all.docx");
    expect(readResult(read("all.docx")).paragraphs).toEqual(["Dear Ada", "Dear Bob"]);
  });

  test.each([
    ["-o all.zip", "makes one document"],
    ["-o all.xml", "DOCX or PDF"],
  ])("refuses %s", async (flags, message) => {
    expect((await run(`render letter.docx many.csv --combine ${flags}`)).stderr).toContain(message);
  });
});

withPdfText("render --combine as PDF", () => {
  test("counts each letter's pages, and can be archival", async () => {
    const pdf = (await run("render letter.docx many.csv --combine --pdf-archive -o all.pdf")).read("all.pdf");
    expect(pdfText(pdf).split(/\s+/).join(" ")).toBe("Dear Ada 1/1 Dear Bob 1/1");
    expect(pdf.toString("latin1")).toContain("pdfaid:part");
  }, 60_000);
});

describe("render --files", () => {
  const report = (photo, flags = " --files photos") =>
    run(`render report.docx data.json -o out.docx${flags}`, { "data.json": { sites: [{ photo }] } });

  test.each(["a b.png", PHOTO.toString("base64")])("takes a path or base64", async (photo) => {
    expect(readResult((await report(photo)).read("out.docx")).pictures()).toEqual([PHOTO]);
  });

  test.each([
    ["../outside.png", "lies outside"],
    ["missing.png", "is no file"],
    ...(HAS_FILE_MODES ? [["link.png", "lies outside"]] : []),
  ])("refuses %s, with its place", async (photo, message) => {
    expect((await report(photo)).stderr).toMatch(new RegExp(`sites\\[0\\]\\.photo.*${message}`));
  });

  test("scales what it reads with --picture-ppi", async () => {
    const files = {
      "one.docx": docx("@{photo?width(25.4)}"),
      "one.json": { photo: "big.png" },
      "big.png": png(400, 200),
    };
    const { read } = await run("render one.docx one.json --files . --picture-ppi 100 -o out.docx", files);
    expect(readResult(read("out.docx")).pictures()[0].readUInt32BE(16)).toBe(100);
  });

  test("reads no path without the flag", async () => {
    expect((await report("outside.png", "")).stderr).toContain("sites[0].photo");
  });
});
