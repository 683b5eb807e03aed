// Writes examples/templates. Build the project, and run it with `node scripts/examples/build.js`.
import { writeFile } from "node:fs/promises";
import { format } from "prettier";
import { placeholder } from "./artwork.js";
import { asPptx } from "./deck.js";
import { eInvoice } from "./e-invoice.js";
import { expenseClaim } from "./expense-claim.js";
import { invoice } from "./invoice.js";
import { checklist, contract, nda, onboarding, payrollForm } from "./onboarding.js";
import { asPdfForm } from "./pdf-form.js";
import { quotation } from "./quotation.js";
import { report } from "./report.js";
import { salesReview } from "./sales-review.js";
import { asDocx, asWord2003 } from "./save.js";
import { workPermit } from "./work-permit.js";
import { asXlsx } from "./workbook.js";

const FOLDER = new URL("../../examples/templates/", import.meta.url);

const settings2003 = { ...workPermit.settings, description: "The work permit as a Word 2003 XML file" };
const EXAMPLES = [
  ["work-permit", "docx", workPermit],
  ["work-permit-2003", "xml", { ...workPermit, settings: settings2003 }],
  ["invoice", "docx", invoice],
  ["e-invoice", "docx", eInvoice],
  ["expense-claim", "docx", expenseClaim],
  ["report", "docx", report],
  ["quotation", "xlsx", quotation],
  ["sales-review", "pptx", salesReview],
  ["employment-contract", "docx", contract],
  ["confidentiality-agreement", "docx", nda],
  ["first-day-checklist", "docx", checklist],
  ["payroll-form", "template.pdf", payrollForm],
  ["onboarding", "pack.json", onboarding],
];

const asJson = (value) => format(JSON.stringify(value), { parser: "json", printWidth: 120 });
const asPack = ({ pack }) => asJson({ pack });
const WRITERS = {
  docx: asDocx,
  xml: asWord2003,
  xlsx: asXlsx,
  pptx: asPptx,
  "template.pdf": asPdfForm,
  "pack.json": asPack,
};

for (const [name, extension, example] of EXAMPLES) {
  await writeFile(new URL(`${name}.${extension}`, FOLDER), await WRITERS[extension](example, placeholder));
  for (const kind of ["data", "settings"]) {
    await writeFile(new URL(`${name}.${kind}.json`, FOLDER), await asJson(example[kind]));
  }
}
