import { readFileSync } from "node:fs";
import { unzipSync, zipSync } from "fflate";
import { expect, it } from "vitest";
import { fill } from "./read-deck.js";

const read = (ending) => readFileSync(new URL(`../../../examples/templates/sales-review.${ending}`, import.meta.url));
const [file, data] = [read("pptx"), JSON.parse(read("data.json"))];

function resaved(edit, names = /^ppt\/(slides\/[^/]*|charts\/[^/]*|presentation)\.xml$/) {
  const files = Object.entries(unzipSync(file));
  return zipSync(
    Object.fromEntries(
      files.map(([name, bytes]) => [name, names.test(name) ? Buffer.from(edit(Buffer.from(bytes).toString())) : bytes]),
    ),
  );
}

const asStrict = (xml) =>
  xml.replace(
    /http:\/\/schemas\.openxmlformats\.org\/(presentationml|drawingml|officeDocument)\/2006\//g,
    "http://purl.oclc.org/ooxml/$1/",
  );
const shown = async (template) =>
  (await fill(template, data)).slides.map(({ paragraphs, rows, notes, charts }) => [
    paragraphs,
    rows,
    notes,
    charts.map(({ series }) => series),
  ]);

it.each([
  ["in UTF-16", resaved((xml) => Buffer.from(`\ufeff${xml.replace("UTF-8", "UTF-16")}`, "utf16le"))],
  ["indented", resaved((xml) => xml.replace(/>(?=<(?!\/a:t))/g, ">\r\n  "))],
  ["with other prefixes", resaved((xml) => xml.replace(/(<\/?|xmlns:)([pac])(?=[:=])/g, "$1ns$2"))],
  ["with a default namespace", resaved((xml) => xml.replace(/(<\/?)p:/g, "$1").replace("xmlns:p=", "xmlns="))],
  ["as Strict", resaved(asStrict, /\.(xml|rels)$/)],
  [
    "with a run for each letter",
    resaved((xml) =>
      xml.replace(/<a:r>((?:(?!<a:t>).)*)<a:t>([^<]+)<\/a:t><\/a:r>/g, (_, look, words) =>
        words.replace(/&\w+;|./g, `<a:r>${look}<a:t>$&</a:t></a:r>`),
      ),
    ),
  ],
])("a deck saved %s gives the same slides", async (_, template) => {
  expect(await shown(template)).toEqual(await shown(file));
});
