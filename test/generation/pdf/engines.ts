// What the tests of the choice between the PDF engines share.
import { readFileSync } from "node:fs";
import { docx, EQUATION, p, run } from "../../support/word.js";

export const LETTER = docx("Dear ${name}");
export const WITH_EQUATION = docx("Dear ${name}", p(EQUATION));
export const inFont = (font, text = "Dear ${name}") =>
  docx(p(run(text, `<w:rFonts w:ascii="${font}" w:hAnsi="${font}"/>`)));
export const ADA = { name: "Ada" };
/** Right-to-left text is beyond the built-in engine. */
export const HEBREW = { name: "שלום" };
export const WORKBOOK = readFileSync("examples/templates/quotation.xlsx");
export const FORMER_EXPORT = readFileSync("test/catalog/format-2/export.jsonl", "utf8");

export const choiceOf = (api, name) =>
  api.ask(
    `query ($name: String!) { template(name: $name) {
      version pdfEngine pinnedPdfEngine pdfLimits { message location } warnings { code message } } }`,
    { name },
  );

export async function pdfOf(api, name, data, pdf, more = {}) {
  const select = "id base64 pdfEngine warnings { code message location }";
  const made = await api.generate(name, data, { format: "PDF", pdf, ...more }, select);
  return { ...made, bytes: Buffer.from(made.base64, "base64") };
}

export const update = (api, input) =>
  api.ask("mutation ($input: UpdateTemplateInput!) { updateTemplate(input: $input) { version } }", { input });
