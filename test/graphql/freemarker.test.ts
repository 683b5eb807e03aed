import { expect, it } from "vitest";
import { hostServer } from "../support/host-server.js";
import { readResult } from "../support/read-result.js";
import { blocks, docxWith, NAMESPACES } from "../support/word.js";

const UPLOAD = "mutation ($input: UploadTemplateInput!) { uploadTemplate(input: $input) { version asFreeMarker } }";
const SECTION = '<w:sectPr><w:headerReference w:type="default" r:id="rIdheader"/></w:sectPr>';
const mainPart = (text) =>
  Buffer.from(
    `<w:document ${NAMESPACES}><w:body><w:p><w:r><w:t>${text}</w:t></w:r></w:p>${SECTION}</w:body></w:document>`,
  ).toString("base64");

it("stores the switch and the base with a version, and the next inherits both", async () => {
  const server = await hostServer();
  const upload = (input) => server.ask(UPLOAD, { input: { name: "note", ...input } });
  const base = docxWith({ parts: { header: blocks(["Letterhead"]) } }, "Old").toString("base64");
  await upload({ file: mainPart("${a}"), base, asFreeMarker: true });
  expect(await upload({ file: mainPart("New ${a}") })).toEqual({ version: 2, asFreeMarker: true });

  const document = await server.generate("note", { a: "R&amp;D", other: 1 });
  const bytes = Buffer.from(document.base64, "base64");
  expect([readResult(bytes).text, readResult(bytes, "word/header.xml").text]).toEqual(["New R&D", "Letterhead"]);
  expect(await upload({ file: mainPart("New ${a}"), asFreeMarker: false, allowBreaking: true })).toEqual({
    version: 3,
    asFreeMarker: false,
  });
});
