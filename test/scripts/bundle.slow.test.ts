import { mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { expect, test } from "vitest";
import { folderWith, launch } from "../support/cli.js";
import { readResult } from "../support/read-result.js";
import { docx } from "../support/word.js";

const PROGRAM = `
  import { readFileSync } from "node:fs";
  import { compile } from "docgate";
  import { createHandler } from "docgate/server";
  const handler = await createHandler({ authenticate: () => null, settings: { LOAD_EXAMPLES: false } });
  await handler.close();
  const template = await compile(readFileSync("letter.docx"));
  process.stdout.write(await template.render({ name: "Ada" }));`;

test("an ESM bundle runs with docgate as its one external", async () => {
  const cwd = folderWith({ "main.js": PROGRAM, "letter.docx": docx("Dear ${name}") });
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(join(import.meta.dirname, "../.."), join(cwd, "node_modules/docgate"), "junction");
  const options = { bundle: true, platform: "node", format: "esm", external: ["docgate"] };
  await build({ ...options, absWorkingDir: cwd, entryPoints: ["main.js"], outfile: "bundle.mjs" });
  const running = launch(process.execPath, ["bundle.mjs"], { cwd });
  expect(await running.ended).toMatchObject({ status: 0, stderr: "" });
  expect(readResult(running.bytes("stdout")).text).toBe("Dear Ada");
});
