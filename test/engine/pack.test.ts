import { describe, expect, it } from "vitest";
import { readResult } from "../support/read-result.js";
import { failure } from "../support/render.js";
import { ADA, filesOf, ONBOARDING, open, pack, PARTS } from "./packs.js";

describe("a pack in the library", () => {
  it("has the fields of all parts, and requires those of the parts that are always made", async () => {
    const { fields, includes } = await open(ONBOARDING);
    expect(includes).toEqual(["contract", "nda", "payroll"]);
    expect(Object.fromEntries(fields.map(({ path, required }) => [path, required]))).toEqual({
      employee: true,
      "employee.name": true,
      "employee.role": false,
      id: false,
      needsNda: true,
      term: false,
      iban: false,
    });
    const condition = [{ path: "needsNda", values: [true], negated: false }];
    expect(fields.find(({ path }) => path === "term")).toMatchObject({ usedWhen: condition, demandedWhen: condition });
  });

  it("zips the parts that are made, and takes its own sample data", async () => {
    const template = await open(ONBOARDING);
    const files = filesOf(await template.render({ ...ADA, id: "../7" }));
    expect(Object.keys(files)).toEqual(["Contract Ada .._7.docx", "payroll.pdf"]);
    expect(readResult(files["Contract Ada .._7.docx"]).paragraphs[0]).toBe("Contract Ada");
    expect(Object.keys(filesOf(await template.render(await template.sampleData())))).toHaveLength(3);
  });

  it("numbers two files of one name", async () => {
    const template = await open(pack({ template: "terms" }, { template: "terms", fileName: null }));
    expect(Object.keys(filesOf(await template.render({})))).toEqual(["terms.pdf", "terms (2).pdf"]);
  });

  it("demands a conditional part's fields when it is made, and names the part", async () => {
    const template = await open(ONBOARDING);
    expect(await template.validate({ ...ADA, needsNda: true })).toMatchObject([
      { code: "REQUIRED", path: "employee.role", location: "part 2 (nda)" },
      { code: "REQUIRED", path: "term", location: "part 2 (nda)" },
    ]);
    expect(await template.validate({ ...ADA, other: 1 })).toMatchObject([{ code: "UNKNOWN_FIELD" }]);
    const empty = await open(pack({ template: "terms", if: "count > 1" }));
    expect(await empty.validate({ count: 1 })).toMatchObject([{ code: "EMPTY_PACK" }]);
  });

  it("hands its settings to the parts", async () => {
    const fields = [
      { path: "employee.role", default: "Clerk" },
      { path: "term", kind: "NUMBER", max: 5 },
    ];
    const template = await open(ONBOARDING, { fields });
    expect(template.settings).toEqual(fields);
    const files = filesOf(await template.render({ ...ADA, needsNda: true, term: 2.5 }));
    expect(readResult(files["nda.docx"]).paragraphs[0]).toBe("NDA Ada Clerk 2.5");
    expect(await template.validate({ ...ADA, term: 6 })).toMatchObject([{ path: "term" }]);
    const refused = await failure(open(ONBOARDING, { fields: [{ path: "employee", kind: "NUMBER" }] }));
    expect(refused.problems).toMatchObject([{ code: "INVALID_SETTING", path: "employee" }]);
  });

  it("tests a part's field with that part's label and default", async () => {
    const fields = [{ path: "term", label: "Years", default: 3 }];
    const template = await open(pack({ template: "sums", if: "term > 2" }), {
      include: () => ({ bytes: PARTS.sums, fields }),
    });
    expect(template.fields).toMatchObject([{ label: "Years", required: false, default: 3 }]);
    expect(readResult(filesOf(await template.render({}))["sums.docx"]).text).toBe("6");
  });

  it("passes on a part's warnings, which refuse the pack under strict", async () => {
    const template = await open(ONBOARDING);
    const data = { ...ADA, iban: "long ".repeat(30) };
    const warning = { code: "MISSING_IN_PDF", location: 'part 3 (payroll), page 1, field "iban"' };
    expect((await failure(template.render(data, { strict: true }))).problems).toMatchObject([warning]);
    expect(await template.validate(data, { strict: true })).toMatchObject([warning]);
  });

  it.each([
    ["names itself", pack({ template: "own" }), /part 1 \(own\).*cannot include itself/],
    [
      "names a missing part",
      pack({ template: "terms" }, { template: "gone" }),
      /part 2 \(gone\).*no template named "gone"/,
    ],
    [
      "has parts that clash",
      pack({ template: "nda" }, { template: "sums" }),
      /NUMBER in part 2 \(sums\).*TEXT in part 1 \(nda\)/,
    ],
    ["has no parts", pack(), /at least one part/],
    ["misspells a member", pack({ template: "nda", filename: "a" }), /part 1.*Did you mean "?fileName/],
    ["has a faulty condition", pack({ template: "nda", if: "a ==" }), /not a condition/],
    ["has a faulty file name", pack({ template: "nda", fileName: "${a" }), /part 1 \(nda\), fileName/],
    ["starts with a comment", Buffer.from(`// New hires\n${ONBOARDING}`), /not valid JSON/],
    ["is not JSON", Buffer.from('{"pack": [{"template": "nda"},]}'), /not valid JSON/],
  ])("is refused if it %s", async (_, file, message) => {
    expect(await failure(open(file))).toMatchObject({
      code: "INVALID_TEMPLATE",
      message: expect.stringMatching(message),
    });
  });

  it("is refused as a part", async () => {
    const error = await failure(open(pack({ template: "inner" }), { include: () => ({ bytes: ONBOARDING }) }));
    expect(error.message).toMatch(/A pack cannot be a part/);
  });

  it.each([
    ["a byte order mark", Buffer.from(`\ufeff${ONBOARDING}\r\n`)],
    ["UTF-16", Buffer.from(`\ufeff${ONBOARDING}`, "utf16le")],
  ])("is read with %s", async (_, file) => {
    expect((await open(file)).includes).toHaveLength(3);
  });
});
