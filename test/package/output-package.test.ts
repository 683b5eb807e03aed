import { expect, test } from "vitest";
import { DEFAULT_LIMITS } from "../../src/errors/limits.js";
import { OfficePackage } from "../../src/package/office-package.js";
import { OutputBasis } from "../../src/package/output-basis.js";
import { OutputPackage } from "../../src/package/output-package.js";
import { partCopier } from "../../src/package/part-copier.js";
import { readZippedPackage } from "../../src/package/zipped-package.js";

function newOutput(basis = new OutputBasis(DEFAULT_LIMITS)) {
  const output = new OutputPackage(basis, () => output.parts.length + 1);
  return output;
}

const reopen = async (output) => readZippedPackage(await output.zip(), DEFAULT_LIMITS);

test("stores equal pictures once, and gives equal relationships one id", async () => {
  const output = newOutput();
  const names = ["one", "two", "one"].map((text) => output.addPicture("media/", Buffer.from(text), "png"));
  const ids = names.map((name) => output.relationshipsOf("main.xml").toPart("image", name));
  expect(ids).toEqual(["rIdgen1", "rIdgen2", "rIdgen1"]);
  expect((await reopen(output)).parts.map(({ name, contentType, bytes }) => [name, contentType, `${bytes}`])).toEqual([
    ["media/image-gen1.png", "image/png", "one"],
    ["media/image-gen2.png", "image/png", "two"],
  ]);
});

test("avoids the names of a template that is a generated document", () => {
  const template = new OfficePackage(DEFAULT_LIMITS);
  template.add("media/image-gen1.png", "image/png", Buffer.from("old"));
  const output = newOutput(new OutputBasis(DEFAULT_LIMITS, template));
  expect(output.addPicture("media/", Buffer.from("new"), "png")).toBe("media/image-genx1.png");
});

test("never gives a document the text of the one before", async () => {
  const basis = new OutputBasis(DEFAULT_LIMITS);
  for (const text of ["<a/>", "<a/>", "<b/>", "<a/>"]) {
    const output = newOutput(basis);
    output.add({ name: "main.xml", contentType: "application/xml", content: [text] });
    expect(`${(await reopen(output)).part("main.xml")?.bytes}`).toBe(text);
  }
});

test("counts late parts towards the size limit", async () => {
  const output = newOutput(new OutputBasis({ ...DEFAULT_LIMITS, documentBytes: 10 }));
  output.addPicture("media/", Buffer.alloc(10), "png");
  output.checkSize();
  output.addLate("data.xlsx", "application/zip", async () => Buffer.alloc(1));
  await expect(output.makeLateParts()).rejects.toThrow("MAX_DOCUMENT_BYTES is 10");
});

test("copies a part with what belongs to it, also when they refer to each other", async () => {
  const template = new OfficePackage(DEFAULT_LIMITS);
  const [chart, ...targets] = ["chart", "own", "document", "template"].map((name) =>
    template.add(`${name}.xml`, "application/xml", Buffer.from("<a/>")),
  );
  for (const target of targets) template.relate(chart.name, `type/${target.name.split(".")[0]}`, target);
  template.relate("own.xml", "type/own", chart);
  const copy = partCopier(template, chart, (kind) => (kind === "own" || kind === "document" ? kind : "template"));
  const output = newOutput();
  const names = [copy(output), copy(output)];
  const file = await reopen(output);
  expect(names.map((name) => file.relationships(name).map(({ target }) => target))).toEqual([
    ["own-gen2.xml", "document-gen4.xml", "template.xml"],
    ["own-gen7.xml", "document-gen4.xml", "template.xml"],
  ]);
});
