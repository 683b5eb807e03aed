// Writes examples/templates. Run it with `node scripts/examples/build.js`.
import { writeFile } from "node:fs/promises";
import { format } from "prettier";
import { placeholder } from "./artwork.js";
import { asPptx } from "./deck.js";
import { expenseClaim } from "./expense-claim.js";
import { invoice } from "./invoice.js";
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
  ["expense-claim", "docx", expenseClaim],
  ["report", "docx", report],
  ["quotation", "xlsx", quotation],
  ["sales-review", "pptx", salesReview],
];

for (const [name, extension, example] of EXAMPLES) {
  const save = { docx: asDocx, xml: asWord2003, xlsx: asXlsx, pptx: asPptx }[extension];
  await writeFile(new URL(`${name}.${extension}`, FOLDER), save(example, placeholder));
  for (const kind of ["data", "settings"]) {
    const json = await format(JSON.stringify(example[kind]), { parser: "json", printWidth: 120 });
    await writeFile(new URL(`${name}.${kind}.json`, FOLDER), json);
  }
}
