// Parts, a pack of them, and its data.
import { unzipSync } from "fflate";
import { compile } from "../../src/index.js";
import { written } from "../finishing/pdfs.js";
import { form, text } from "../formats/pdf-forms.js";
import { docx, field, p } from "../support/word.js";

export const pack = (...parts) => Buffer.from(JSON.stringify({ pack: parts }));
export const PARTS = {
  contract: docx("Contract ${employee.name}", p("page ", field("PAGE", "9"))),
  nda: docx("NDA ${employee.name} ${employee.role} ${term}", p("page ", field("PAGE", "9"))),
  payroll: form(text("iban")),
  terms: written(),
  sums: docx("${term * 2}"),
};
export const ONBOARDING = pack(
  { template: "contract", fileName: "Contract ${employee.name} ${id!}" },
  { template: "nda", if: "needsNda" },
  { template: "payroll" },
);
export const ADA = { employee: { name: "Ada" }, needsNda: false, iban: "DE02" };
export const WITH_NDA = { ...ADA, needsNda: true, employee: { name: "Ada", role: "Chief" }, term: "long" };
const include = (name) => PARTS[name] && { bytes: PARTS[name] };
export const open = (file, options) => compile(file, { include, name: "own", ...options });
export const filesOf = (zip) =>
  Object.fromEntries(Object.entries(unzipSync(zip)).map(([name, bytes]) => [name, Buffer.from(bytes)]));
