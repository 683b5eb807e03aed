import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { docgate, folderWith } from "../support/cli.js";
import { readResult } from "../support/read-result.js";
import { docx, table } from "../support/word.js";

test("render takes the converted file and its settings, which keep what was there", async () => {
  const cwd = folderWith({
    "old.docx": docx(table(["{{ name_buyer }}", "{{ total|money }}"])),
    "data.json": { name_buyer: "Ada", total: 5 },
    "new.settings.json": { description: "Kept" },
  });
  const flags = ["--from", "docxtpl", "--data", "data.json", "--filter", 'money=?currency("EUR")'];
  const ended = await docgate(["convert", "old.docx", ...flags, "-o", "new.docx"], { cwd });
  expect(ended).toMatchObject({ status: 0, stderr: expect.stringContaining("2 carried, 0 guessed, 0 not carried") });
  expect(JSON.parse(readFileSync(join(cwd, "new.settings.json"), "utf8"))).toEqual({
    description: "Kept",
    fields: [{ path: "name_buyer", kind: "TEXT" }],
  });
  await docgate(["render", "new.docx", "data.json", "-o", "out.docx"], { cwd });
  expect(readResult(readFileSync(join(cwd, "out.docx"))).rows).toEqual([["Ada", "€5.00"]]);
});

test("a tag that is not carried fails the command, and the input is never overwritten", async () => {
  const old = docx("{d.name:houseStyle}");
  const cwd = folderWith({ "old.docx": old, "plain.docx": docx("{{name}}") });
  const ended = await docgate(["convert", "old.docx", "-o", "new.docx"], { cwd });
  expect(ended).toMatchObject({ status: 1, stdout: expect.stringMatching(/^not carried .*houseStyle/) });
  expect(ended.stderr).toMatch(/--data gives sample data, and --filter 'name=/);
  const unknown = await docgate(["convert", "plain.docx", "-o", "new.docx"], { cwd });
  expect(unknown).toMatchObject({ status: 1, stderr: expect.stringMatching(/Name its engine: .* Use --from/) });
  const again = await docgate(["convert", "old.docx", "-o", "./old.docx"], { cwd });
  expect(again).toMatchObject({ status: 1, stderr: expect.stringContaining("one of the inputs") });
  expect(readFileSync(join(cwd, "old.docx"))).toEqual(old);
});
