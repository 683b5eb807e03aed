import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { filesOf } from "../engine/packs.js";
import { folderWith } from "../support/cli.js";
import { readResult } from "../support/read-result.js";
import { runCommand } from "../support/run-command.js";

it("the onboarding pack gives its four parts from its data, without a warning", async () => {
  const [cwd, example] = [folderWith(), join(process.cwd(), "examples/templates/onboarding")];
  const { stderr } = await runCommand(["render", `${example}.pack.json`, `${example}.data.json`, "-o", "a.zip"], {
    cwd,
  });
  expect(stderr).toBe("Wrote a.zip.\n");
  const files = filesOf(readFileSync(join(cwd, "a.zip")));
  expect(Object.keys(files)).toEqual([
    "Contract Alex Sample.docx",
    "confidentiality-agreement.docx",
    "first-day-checklist.docx",
    "payroll-form.pdf",
  ]);
  expect(readResult(files["Contract Alex Sample.docx"]).text).toContain("Your salary is €58,000.00 a year");
});
