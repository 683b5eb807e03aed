import { expect, test } from "vitest";
import { templatePath } from "../../src/cli/templates/template-file.js";

test.each([
  ["forms/work-permit.docx", "work-permit", undefined],
  ["letter.de-CH.DOTX", "letter", "de-CH"],
  ["letter.pt_br.xml", "letter", "pt-BR"],
  ["letter.fr.xml.ftl", "letter", "fr"],
  ["letter.old.docx", "letter.old", undefined],
  ["letter.v2.docx", "letter.v2", undefined],
])("%s is the template %s in the locale %s", (path, name, locale) => {
  expect(templatePath(path)).toMatchObject({ path, name, locale });
});
