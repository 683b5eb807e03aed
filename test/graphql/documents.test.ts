import { createHash } from "node:crypto";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { withPdfText, pdfText } from "../generation/pdf/libreoffice.js";
import { BASE_URL, refusal, startApi } from "../support/api.js";
import { useSqlite } from "../support/databases.js";
import { readResult } from "../support/read-result.js";
import { box, docx, p, png, table, word2003 } from "../support/word.js";

const PERMIT = docx(
  "${number} ${Größe} ${fee?string('0.00')} ${day?string('d MMM yyyy')}",
  p(box(), "#{hazards}Fire; ", box(), "#{hazards}Fire damp"),
  table(["No.", "Measure"], ["${measures_no}", "${measures_text}"]),
  "@{photo!}",
);
const DATA = {
  number: "007",
  Größe: "L",
  fee: 12.5,
  day: "2026-03-04",
  hazards: ["Fire damp"],
  measures: [{ no: "1", text: "Ventilate" }],
  photo: png(2, 2).toString("base64"),
};
const TYPED = `mutation($data: PermitData!, $options: GenerateOptions) {
  generatePermit(data: $data, options: $options) { base64 } }`;
const VALIDATE = `query($data: JSON!) { validateData(template: "permit", data: $data) { code message path } }`;

describe("generating", () => {
  const emptyDatabase = useSqlite();
  let api, typedData;
  beforeAll(async () => {
    api = await startApi(await emptyDatabase());
    const { fields } = await api.upload("permit", PERMIT, { fields: [{ path: "number", pattern: "^\\d{3}$" }] });
    const { Größe, ...rest } = DATA;
    typedData = { ...rest, [fields[1].graphqlName]: Größe, hazards: ["Fire_damp"] };
    await api.upload("plain", docx("Plain"));
    await api.upload("amount", docx("${n + 0}"));
  });
  afterAll(async () => {
    await api.close();
    expect(api.errors).toEqual([]);
  });
  const storedCount = () => api.catalog.database.run((client) => client.document.count());

  it("gives the same bytes from both mutations", async () => {
    const options = { locale: "de" };
    const { base64 } = await api.generate("permit", DATA, options);
    expect(readResult(Buffer.from(base64, "base64")).paragraphs[0]).toMatch(/^007 L 12,50 4 Mär\S* 2026$/);
    expect(await api.ask(TYPED, { data: typedData, options })).toEqual({ base64 });
  });

  it.each([
    ["the validator alone sees", { number: "7", photo: "AAAA" }, ["number", "photo"]],
    [
      "GraphQL's types see in part",
      { number: "7", fee: undefined, hazards: ["Flood"], measures: [{ no: "1" }], phot: "" },
      ["fee", "hazards[0]", "measures[0].text", "number", "phot"],
    ],
  ])("reports the faults that %s alike from both mutations and validateData", async (_, changes, paths) => {
    const data = JSON.parse(JSON.stringify({ ...typedData, ...changes }));
    const before = await storedCount();
    const { code, problems } = await refusal(api.generate("permit", data, {}, "url"));
    expect([code, problems.map(({ path }) => path).sort()]).toEqual(["INVALID_DATA", paths]);
    expect(await refusal(api.ask(TYPED, { data }))).toMatchObject({ code, problems });
    expect([await api.ask(VALIDATE, { data }), await storedCount()]).toEqual([problems, before]);
  });

  it("gives the path of a value that only the derived type refuses", async () => {
    const data = { ...typedData, measures: [{ no: 1, text: "x" }] };
    expect(await api.ask(VALIDATE, { data })).toEqual([]);
    expect((await refusal(api.ask(TYPED, { data }))).problems).toEqual([
      { code: "WRONG_TYPE", path: "measures[0].no", message: "String cannot represent a non string value: 1" },
    ]);
  });

  it("takes variables for parts of the data, and their defaults", async () => {
    const query = `mutation($hazards: [PermitData_hazards!] = [Fire_damp], $measures: [PermitData_measures]!, $photo: Base64) {
      generatePermit(data: { number: "007", Grosse: "L", fee: 12.5, day: "2026-03-04",
        hazards: $hazards, measures: $measures, photo: $photo }) { base64 } }`;
    const { measures, photo } = DATA;
    expect(await api.ask(query, { measures: measures[0], photo })).toEqual(await api.generate("permit", DATA));
    expect((await refusal(api.ask(query))).problems).toMatchObject([{ code: "REQUIRED", path: "measures" }]);
  });

  it.each([
    ["generateAmount(data: { n: 12345678901234567890.123 })", "12345678901234567890.123"],
    ['generateAmount(data: { n: "0.10000000000000000001" })', "0.10000000000000000001"],
    ['generateAmount(data: { n: 1.234 }, options: { locale: "de" })', "1.234"],
    ['generateDocument(template: "amount", data: { n: 9007199254740993 })', "9007199254740993"],
  ])("loses no digit of %s", async (call, text) => {
    const { base64 } = await api.ask(`mutation { ${call} { base64 } }`);
    expect(readResult(Buffer.from(base64, "base64")).text).toBe(text);
  });

  it.each([
    ["{ base64 sha256 size expiresAt template { name } }", 0],
    ["{ size url @skip(if: true) ... @include(if: false) { id } }", 0],
    ["{ url: fileName id: size }", 0],
    ["{ link: url }", 1],
    ["{ ... on Document { id } }", 1],
    ["{ id url again: id }", 1],
  ])("with the selection %s stores %i", async (selection, count) => {
    const before = await storedCount();
    await api.ask(`mutation { generatePlain ${selection} }`);
    expect((await storedCount()) - before).toBe(count);
  });

  it("describes a document alike when it is made and when it is looked up", async () => {
    const select = "id url base64 fileName contentType size sha256 expiresAt template { name version }";
    const made = await api.generate("plain", {}, { fileName: "许可证 #1?.pdf", version: null }, select);
    const bytes = Buffer.from(made.base64, "base64");
    expect(made).toMatchObject({
      fileName: "许可证 #1_.docx",
      contentType: "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
      size: bytes.length,
      sha256: createHash("sha256").update(bytes).digest("hex"),
    });
    const url = new URL(made.url);
    expect(url.origin + decodeURIComponent(url.pathname)).toBe(`${BASE_URL}/documents/${made.id}/${made.fileName}`);
    expect(api.generation.links.verify("documents", made.id, ...url.searchParams.values())).toBe(true);
    expect(await api.ask(`{ document(id: "${made.id}") { ${select} } }`)).toEqual(made);
    expect(await api.ask('{ document(id: "other") { id } }')).toBeNull();
  });

  it("fills markers in the file name, also from keys that the template does not use", async () => {
    const options = { fileName: "${client}/${n?string('000')}" };
    expect(await api.generate("amount", { n: 7, client: "Acme" }, options, "fileName")).toEqual({
      fileName: "Acme_007.docx",
    });
    const { problems } = await refusal(api.generate("amount", { n: 7 }, options));
    expect(problems).toMatchObject([{ code: "REQUIRED", path: "client", location: "fileName" }]);
    const query = `query($options: GenerateOptions) {
      validateData(template: "amount", data: { n: 7 }, options: $options) { code message path location } }`;
    expect(await api.ask(query, { options })).toEqual(problems);
  });

  it("names the file and its type by what it holds", async () => {
    await api.upload("legacy", word2003(p("Old").markup));
    const describeFile = (name, format) => api.generate(name, {}, { format }, "fileName contentType");
    expect(await describeFile("legacy")).toEqual({ fileName: "legacy.xml", contentType: "application/xml" });
    expect((await describeFile("legacy", "DOCX")).fileName).toBe("legacy.docx");
    expect((await describeFile("plain", "WORD_XML")).fileName).toBe("plain.xml");
  });

  it.each([
    ["permt", {}, "NOT_FOUND", 'There is no template "permt". Did you mean "permit"?'],
    ["plain", { version: 2 }, "NOT_FOUND", 'The template "plain" has no version 2. The newest is 1.'],
    [
      "plain",
      { locale: "no such" },
      "INVALID_DATA",
      'The locale "no such" is not a language tag such as "en-US" or "de".',
    ],
    [
      "plain",
      { timeZone: "Europe/Berln" },
      "INVALID_DATA",
      'The time zone "Europe/Berln" is not an IANA name such as "Europe/Berlin". Did you mean "Europe/Berlin"?',
    ],
  ])("refuses %s with %j", async (name, options, code, message) => {
    expect(await refusal(api.generate(name, {}, options))).toMatchObject({ code, message, problems: [{ message }] });
  });

  withPdfText("as PDF", () => {
    it("is offered, and converts the filled document", async () => {
      expect(await api.ask("{ formats }")).toEqual(["DOCX", "WORD_XML", "XLSX", "PPTX", "PDF", "ZIP", "INVOICE_XML"]);
      const { base64, ...file } = await api.generate(
        "amount",
        { n: 42 },
        { format: "PDF" },
        "base64 fileName contentType",
      );
      expect(file).toEqual({ fileName: "amount.pdf", contentType: "application/pdf" });
      expect(pdfText(Buffer.from(base64, "base64"))).toBe("42");
    });
  });
});
