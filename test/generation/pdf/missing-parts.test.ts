import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { missingParts } from "../../../src/generation/pdf/missing-parts.js";
import { folderWith } from "../../support/cli.js";

function installationWith(module) {
  const root = folderWith();
  for (const folder of ["program", "share/registry"]) mkdirSync(join(root, folder), { recursive: true });
  for (const file of ["program/soffice", `share/registry/${module}.xcd`]) writeFileSync(join(root, file), "");
  return join(root, "program/soffice");
}

it.each([
  ["<m:oMath>", "writer", [expect.stringContaining("libreoffice-math")]],
  ["<m:oMath>", "math", []],
  ["<w:t>plain</w:t>", "writer", []],
])("tells whether a PDF of %s lacks something, given only %s", async (xml, module, messages) => {
  expect((await missingParts(Buffer.from(xml), installationWith(module))).map(({ message }) => message)).toEqual(
    messages,
  );
});
