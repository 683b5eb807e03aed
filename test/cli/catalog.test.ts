import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { docgate, folderWith } from "../support/cli.js";
import { hostServer } from "../support/host-server.js";
import { HAS_FILE_MODES } from "../support/platform.js";
import { runCommand } from "../support/run-command.js";
import { docx } from "../support/word.js";

test("keys are listed without their secrets, and revoked by id", async () => {
  const cwd = folderWith();
  const keys = (line) => runCommand(["keys", ...line.split(" ")], { cwd });
  const first = await keys("create --name shop --template letter,invoice");
  expect(first.stdout).toMatch(/^dg_[\w-]{43}\n$/);
  expect(first.stderr).toContain('The catalog has no template "invoice" yet.');
  await keys("create --name shop --role admin");
  expect(await keys("revoke shop")).toMatchObject({
    status: 1,
    stderr: 'docgate: Several keys have that name. Give the id, which "docgate keys list" shows.\n',
  });
  const [, admin] = JSON.parse((await keys("list --json")).stdout);
  expect(await keys(`revoke ${admin.id}`)).toMatchObject({
    stdout: `Revoked the key ${admin.id}.\n`,
    stderr: expect.stringContaining("The server still asks for a credential."),
  });
  expect((await keys("list")).stdout.split("\n")).toEqual([
    expect.stringMatching(/^ID +NAME +ROLE +TEMPLATES +CREATED +REVOKED$/),
    expect.stringMatching(/^\S+ +shop +generate +letter, invoice +[\d-]{10}$/),
    expect.stringMatching(/^\S+ +shop +admin +all +[\d-]{10} +[\d-]{10}$/),
    "",
  ]);
});

test.each([
  ["keys create --role admin --template a", /^docgate: An admin key may use every template. Leave out --template.\n$/],
  [
    "export backup.jsonl",
    /^docgate: There is no catalog in .*data. Set DATA_DIR or DATABASE_URL as the server has them.\n$/,
  ],
  ["import missing.jsonl", /^docgate: missing.jsonl: no such file or directory.\n$/],
])("docgate %s is refused", async (line, message) => {
  expect(await runCommand(line.split(" "))).toEqual({ status: 1, stdout: "", stderr: expect.stringMatching(message) });
});

test("a backup of a running server restores into another, whole or not at all", async () => {
  const [source, target] = await Promise.all([hostServer(), hostServer()]);
  await source.upload("letter", docx("One ${name}"));
  await source.upload("letter", docx("Two ${name}"));
  const generate = (server) => server.generate("letter", { name: "x" }, { version: 1, select: "sha256" });
  const backup = join(folderWith(), "backup.jsonl");
  expect(await source.docgate("export", backup)).toMatchObject({ status: 0 });
  if (HAS_FILE_MODES) expect(statSync(backup).mode & 0o777).toBe(0o600);
  expect((await source.docgate("export", join(source.env.DATA_DIR, "catalog.db"))).stderr).toContain(
    "one of the inputs",
  );

  const input = readFileSync(backup).subarray(0, -20);
  expect(await docgate(["import", "-"], { env: target.env, input })).toMatchObject({ status: 1 });
  await expect(generate(target)).rejects.toMatchObject({ code: "NOT_FOUND" });
  expect((await target.docgate("import", backup)).stdout).toBe("Added templates: 1, versions: 2, keys: 0.\n");
  expect(await generate(target)).toEqual(await generate(source));
});
