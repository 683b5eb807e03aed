import { DocgateError, type Problem } from "../../../errors/docgate-error.js";
import type { OfficePackage } from "../../../package/office-package.js";
import { child } from "../../../package/xml/tree.js";
import { writeZippedPackage } from "../../../package/zipped-package.js";
import { layOut } from "../../../pages/layout/lay-out.js";
import type { SourceContext } from "../../contract/source.js";
import { dissolveGroups } from "../../program/split-runs.js";
import { readFlow } from "../printing/read-flow.js";
import { expandSimpleFields, isLocked } from "../wordml/field-codes.js";
import { applySwitches } from "../wordml/field-switches.js";
import { instructionOf, textOf } from "./refresh/instruction.js";
import { Stories, type WordField } from "./refresh/read-stories.js";
import { noteValue, showValue } from "./refresh/show-value.js";
import { documentOf } from "./refresh/word-document.js";

interface Numbering extends Pick<SourceContext, "fonts" | "limits"> {
  locale: string;
  warn(warning: Problem): void;
}

// A longer document could run out of time or memory for the sake of its contents.
const MOST_PARAGRAPHS = 50_000;

/** Makes the contents and the page references show the pages that the built-in PDF engine finds for their targets. */
export async function numberPages(file: OfficePackage, numbering: Numbering): Promise<void> {
  const { locale, warn } = numbering;
  const keepNumbers = (why: string, location?: string): void => {
    const advice = "Generate with the option updateFields to have Word update them on opening.";
    warn({ code: "STALE_FIELD", location, message: `Page numbers are left as in the template. ${why} ${advice}` });
  };

  const { roots } = documentOf(file);
  for (const root of roots) expandSimpleFields(root, (instruction) => /^\s*PAGEREF\b/i.test(instruction));
  roots.forEach(dissolveGroups);
  const { fields, paragraphs } = new Stories(roots);
  const references = fields.filter(isPageReference);
  if (references.length === 0) return;
  if (paragraphs.length > MOST_PARAGRAPHS) return keepNumbers(`The document has over ${MOST_PARAGRAPHS} paragraphs.`);
  const pages = await findPages(file, numbering);
  if ("message" in pages) return keepNumbers(pages.message, pages.location);

  for (const field of references) {
    const instruction = instructionOf(field);
    const page = pages.get(textOf(instruction.operands[0]).toLowerCase());
    if (page === undefined) continue;
    if (instruction.has("\\p")) keepNumbers('A PAGEREF field with \\p says "above", "below" or "on page".');
    else if (noteValue(field, applySwitches(page, instruction.all("\\*"), locale, String))) showValue(field);
  }
  roots.forEach(dissolveGroups);
}

function isPageReference(field: WordField): boolean {
  const start = child(field.leaves[field.from]!.node, "w:fldChar")!;
  return instructionOf(field).keyword === "PAGEREF" && !isLocked(start);
}

/** Returns the page of each bookmark by its name in lower case, or what stands in the way. */
async function findPages(file: OfficePackage, { fonts, limits }: Numbering): Promise<Map<string, string> | Problem> {
  try {
    const { flow, unknown } = await readFlow(writeZippedPackage(file), { fonts: await fonts(), limits });
    return unknown[0] ?? new Map([...layOut(flow).pageOf].map(([name, page]) => [name.toLowerCase(), page]));
  } catch (error) {
    // The document is sound without its numbers, so no failure of the engine refuses it.
    const message = error instanceof DocgateError ? error.message : "The built-in PDF engine cannot lay it out.";
    return { code: "NOT_DRAWN", message };
  }
}
