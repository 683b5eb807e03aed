import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { findLibreOffice } from "../../../src/generation/pdf/find-libreoffice.js";
import { readWorkbook } from "./read-workbook.js";

/** Calc would show a stored result instead of its own. And unlike Excel, it reads no escapes in a formula. */
function withoutResults(workbook) {
  const files = unzipSync(workbook);
  for (const name of Object.keys(files).filter((part) => part.includes("worksheet") && part.endsWith(".xml")))
    files[name] = strToU8(
      strFromU8(files[name]).replace(/(?: t="\w+")?(><f[^<]*<\/f>)<v>[^<]*<\/v>/g, (_, formula) =>
        formula.replaceAll("_x005F_", "_"),
      ),
    );
  return zipSync(files);
}

/** The workbooks as LibreOffice Calc calculates and saves them. */
export function recalculated(workbooks) {
  const folder = mkdtempSync(join(tmpdir(), "docgate-calc-"));
  try {
    const names = workbooks.map((_, index) => `${index}.xlsx`);
    names.forEach((name, index) => writeFileSync(join(folder, name), withoutResults(workbooks[index])));
    const profile = `-env:UserInstallation=${pathToFileURL(join(folder, "profile"))}`;
    execFileSync(findLibreOffice(), [profile, "--headless", "--convert-to", "xlsx", "--outdir", "out", ...names], {
      cwd: folder,
      stdio: "ignore",
    });
    return names.map((name) => readWorkbook(readFileSync(join(folder, "out", name))));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
