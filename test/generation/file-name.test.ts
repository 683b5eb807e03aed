import { expect, it } from "vitest";
import { safeFileName } from "../../src/text/file-name.js";

it.each([
  ["Permit 7", "Permit 7.docx"],
  ["许可证 😀", "许可证 😀.docx"],
  ["Gro\u0308ße", "Größe.docx"],
  ["offer.DOCX", "offer.docx"],
  ["offer.pdf", "offer.docx"],
  ["v1.2", "v1.2.docx"],
  ["../../etc/passwd", "_.._etc_passwd.docx"],
  ['a\\b:c*d?"<>|\0', "a_b_c_d______.docx"],
  ["one\r\n\ttwo ", "one two.docx"],
  ["gpj\u202e.exe\ud800", "gpj.exe.docx"],
  ["NUL", "_NUL.docx"],
  ["com1.report", "_com1.report.docx"],
  ["console", "console.docx"],
  [" . ", "document.docx"],
  [".docx", "document.docx"],
  ["字".repeat(100), `${"字".repeat(66)}.docx`],
  [`a${"😀".repeat(100)}`, `a${"😀".repeat(49)}.docx`],
])("the file name %j becomes %j", (wanted, safe) => {
  expect(safeFileName(wanted, "docx")).toBe(safe);
});
