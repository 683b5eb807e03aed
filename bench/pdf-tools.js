import { spawnSync } from "node:child_process";
import { findLibreOffice } from "../dist/generation/pdf/find-libreoffice.js";

const GENERATE =
  "mutation ($name: String!, $data: JSON!) { generateDocument(template: $name, data: $data, options: { format: PDF }) { base64 } }";

/** Such as "LibreOffice 7.4.7.2". Undefined, after saying so, when a program is missing. */
export function libreOfficeVersion() {
  const soffice = findLibreOffice(process.env.LIBREOFFICE_PATH);
  if (!soffice || spawnSync("pdftotext", ["-v"]).error)
    return console.log(
      "## PDF\n\nSkipped: this needs LibreOffice (libreoffice-writer) and pdftotext (poppler-utils).\n",
    );
  return spawnSync(soffice, ["--version"]).stdout.toString().split(" ").slice(0, 2).join(" ");
}

/** Every value must be there, in order. */
export function checkPdf(bytes, { items = [], ...fields }) {
  const squeeze = (text) => text.replace(/\s/g, "");
  const text = squeeze(
    spawnSync("pdftotext", ["-raw", "-", "-"], { input: bytes, maxBuffer: 2 ** 28 }).stdout.toString(),
  );
  let at = 0;
  for (const value of [fields, ...items].flatMap(Object.values)) {
    at = text.indexOf(squeeze(value), at);
    if (at < 0) throw new Error(`The PDF lacks "${value}".`);
  }
}

/** The mean milliseconds that `generateDocument` takes over HTTP. The checks wait until the clock has stopped. */
export async function timePdf(server, name, ...all) {
  const answers = [];
  const start = performance.now();
  for (const data of all) answers.push(await server.ask(GENERATE, { name, data }));
  const ms = performance.now() - start;
  answers.forEach(({ base64 }, index) => checkPdf(Buffer.from(base64, "base64"), all[index]));
  return ms / all.length;
}
