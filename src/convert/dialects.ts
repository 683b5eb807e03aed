import { DocgateError } from "../errors/docgate-error.js";
import { listChoices } from "../errors/list-choices.js";
import type { DialectReader } from "./model.js";
import { carbone } from "./readers/carbone.js";
import { docxTemplates } from "./readers/docx-templates.js";
import { handlebars } from "./readers/handlebars.js";
import { jinja } from "./readers/jinja.js";
import { docxtemplater, easyTemplateX, phpWord, poiTl } from "./readers/sections.js";
import { velocity } from "./readers/velocity.js";

export const READERS = {
  docxtemplater,
  "easy-template-x": easyTemplateX,
  "poi-tl": poiTl,
  handlebars,
  carbone,
  docxtpl: jinja,
  "docx-templates": docxTemplates,
  velocity,
  phpword: phpWord,
} satisfies Record<string, DialectReader>;

export type Dialect = keyof typeof READERS;

/** Tags that only one engine has. */
const SIGNS: Partial<Record<Dialect, RegExp>> = {
  carbone: /(?<!\{)\{\s*d[.[]/,
  docxtpl: /\{%[^{}]{1,500}%\}|\{\{[pr] \w/,
  "docx-templates": /\+\+\+[^+\n]{0,200}\p{L}[^+\n]{0,200}\+\+\+|\{\s*(?:INS|FOR|END-IF)\b/u,
  handlebars: /\{\{~?#(?:if|each|unless|with|docx[A-Z]\w+)\s/,
  "poi-tl": /\{\{[?*+]\p{L}/u,
  velocity: /#(?:foreach|if|set)\s*\(\s*!?\$|MERGEFIELD\s+"?\$!?[A-Za-z]/,
  phpword: /\$\{\/\w|\$\{\w+:\w/,
  "easy-template-x": /\[\s*loopOver\s*:/,
};
const SINGLE_BRACES = /(?<![{$])\{\s*[#^/%@-]?\s*\p{L}[^{}\n]{0,200}\}(?!\})/u;
const SINGLE_SECTION = /(?<![{$])\{\/[^{}\n]{0,200}\}/;

/** Naming the engine may help. How to name it depends on who shows the message. */
export class WrongDialect extends DocgateError {}

export function dialectNamed(name: string): Dialect {
  if (Object.hasOwn(READERS, name)) return name as Dialect;
  throw askForDialect(`There is no dialect "${name}".`);
}

export function recogniseDialect(text: string): Dialect {
  const found = Object.entries(SIGNS).flatMap(([dialect, sign]) => (sign.test(text) ? [dialect as Dialect] : []));
  if (SINGLE_SECTION.test(text) && !found.includes("easy-template-x")) found.push("docxtemplater");
  if (found.length > 1) throw askForDialect(`The file has tags of ${found.join(" and ")}.`);
  if (found[0]) return found[0];
  if (SINGLE_BRACES.test(text) && !text.includes("{{")) return "docxtemplater";
  throw askForDialect("The file's tags do not show which engine it is for.");
}

function askForDialect(reason: string): DocgateError {
  return new WrongDialect("UNSUPPORTED_FORMAT", `${reason} Name its engine: ${listChoices(Object.keys(READERS))}.`);
}
