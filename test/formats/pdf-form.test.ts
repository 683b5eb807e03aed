import { execFileSync } from "node:child_process";
import { expect, it } from "vitest";
import { fieldPaths } from "../../src/formats/pdf-form/field-paths.js";
import { compile } from "../../src/index.js";
import { needs, structureOf, textIn, written } from "../finishing/pdfs.js";
import { describeUnless } from "../support/needs-program.js";
import { documentWarnings, failure, kindsOf } from "../support/render.js";
import { box, form, STATES, text } from "./pdf-forms.js";

const filled = async (file, data, options) => (await compile(file)).render(data, options);
const wordsOf = (bytes) =>
  [
    ...execFileSync("pdftotext", ["-bbox", "-", "-"], { input: bytes, encoding: "utf8" }).matchAll(/<word (.*)>(.*)</g),
  ].map(([, place, word]) => {
    const [left, top, right, bottom] = place.match(/[\d.]+/g).map(Number);
    return { word, left, top, right, bottom };
  });

const KINDS = form(
  text("employee.name", "/TU(Full name)/Ff 2/MaxLen 20"),
  box("agrees", "Yes"),
  box("size", "S"),
  box("size", "L"),
  text("country", "/FT/Ch/Ff 131072/Opt[[(de)(Germany)][(fr)(France)]]"),
  text("town", "/FT/Ch/Ff 393216/Opt[(Bonn)]"),
  text("days", "/FT/Ch/Ff 2097152/Opt[(Mon)(Tue)]"),
  text("secret", "/F 2"),
  text("reset", "/FT/Btn/Ff 65536"),
  text("signature", "/FT/Sig"),
);

it("gives each kind of field its type, and none to buttons, signatures and hidden fields", async () => {
  expect(await kindsOf(KINDS)).toEqual({
    employee: "OBJECT",
    "employee.name": "TEXT",
    agrees: "BOOLEAN",
    size: "CHOICE",
    country: "CHOICE",
    town: "TEXT",
    days: "CHOICES",
  });
  const template = await compile(KINDS);
  expect(template.defaultFormat).toBe("PDF");
  expect(template.fields[1]).toMatchObject({ label: "Full name", required: true, max: 20 });
  expect(await template.validate({})).toMatchObject([{ code: "REQUIRED", path: "employee" }]);
  const problems = await template.validate({ employee: {}, size: "M", country: "de" });
  expect(problems.map(({ path, code }) => `${path} ${code}`)).toEqual([
    "employee.name REQUIRED",
    "size UNKNOWN_OPTION",
    "country UNKNOWN_OPTION",
  ]);
});

it("gives every name a path of its own", () => {
  const names = [
    "a",
    "a.b",
    "Your name",
    "form1[0].#subform[0].City[0]",
    "form1[0].Page2[0].City[0]",
    "Row.0",
    "Row_0",
  ];
  expect(fieldPaths(names)).toEqual([["a_2"], ["a", "b"], ["Your name"], ["City"], ["City_2"], ["Row_0_2"], ["Row_0"]]);
});

it.each([
  ["an XFA form", written({ catalog: "/AcroForm<</Fields[]/XFA[]>>" }), "XFA_FORM"],
  ["a file that is cut short", KINDS.subarray(0, 400), "DAMAGED_PDF"],
])("refuses %s", async (_, file, code) => {
  expect(await failure(compile(file))).toMatchObject({ code: "INVALID_TEMPLATE", problems: [{ code }] });
});

it("tells of text that is cut off or has no font, with its field", async () => {
  expect(await documentWarnings(form(text("a"), text("b")), { a: "long ".repeat(30), b: "\u{F0000}" })).toMatchObject([
    { code: "MISSING_IN_PDF", path: "a", location: 'page 1, field "a"', message: expect.stringMatching(/cut off/) },
    { code: "MISSING_IN_PDF", path: "b", message: expect.stringMatching(/No font has/) },
  ]);
});

describeUnless(needs("qpdf"))("its documents", () => {
  it("show each value, and have no fields or scripts left", async () => {
    const data = { employee: { name: "Zoë Müller Ж" }, agrees: true, size: "L", country: "France", days: ["Tue"] };
    const bytes = await filled(KINDS, data);
    expect(textIn(bytes).split(" ").sort().join(" ")).toBe("France Müller Terms Tue Zoë isL isYes off Ж");
    expect(JSON.stringify(structureOf(bytes).qpdf)).not.toMatch(/Widget|AcroForm/);
    expect(await filled(KINDS, data)).toEqual(bytes);
  });

  it("keep what the form holds where the data is silent, and none of it where it is not", async () => {
    const preset = form(text("a", "/V(Old)"), box("b", "Yes", "/V/Yes"), text("c", `/V(Drawn)/AP<</N ${STATES.off}>>`));
    expect(
      textIn(await filled(preset, {}))
        .split(" ")
        .sort(),
    ).toEqual(["Old", "Terms", "isYes", "off"]);
    const bytes = await filled(preset, { a: "New", b: false, c: "Too" });
    expect(textIn(bytes).split(" ").sort()).toEqual(["New", "Terms", "Too", "off"]);
    expect(JSON.stringify(structureOf(bytes).qpdf)).not.toMatch(/Old|Drawn/);
  });

  it("run no script, which the upload says", async () => {
    const template = await compile(form(text("total", "/AA<</C<</S/JavaScript/JS(sum)>>>>")));
    expect(template.warnings).toMatchObject([
      { code: "SCRIPT_NOT_RUN", message: expect.stringMatching(/calculates total/) },
    ]);
    expect(JSON.stringify(structureOf(await template.render({ total: "5" })).qpdf)).not.toContain("JavaScript");
  });

  it("put text inside its field: aligned, wrapped, in cells, made smaller and turned", async () => {
    const place = async (more, value) =>
      wordsOf(await filled(form(text("a", `/Rect[100 10 190 40]${more}`)), { a: value })).filter(
        ({ word }) => word !== "Terms",
      );
    const [[left], [right], lines, cells, small, [turned]] = await Promise.all([
      place("", "Ada"),
      place("/Q 2", "Ada"),
      place("/Ff 4096", "one two three four five"),
      place("/Ff 16777216/MaxLen 3", "ABC"),
      place("", "a text too long at ten points"),
      place("/MK<</R 90>>", "Ada"),
    ]);
    expect([left.left, right.right].map(Math.round)).toEqual([102, 188]);
    expect(new Set(lines.map(({ top }) => top)).size).toBe(2);
    expect(cells.map(({ left, right }) => Math.round((left + right) / 2))).toEqual([115, 145, 175]);
    expect(turned.bottom - turned.top).toBeGreaterThan(turned.right - turned.left);
    for (const word of [...lines, ...small, turned]) {
      expect(word.left >= 100 && word.right <= 190 && word.top >= 59 && word.bottom <= 90, word.word).toBe(true);
    }
  });

  it("set right-to-left text from the right, with its numbers the right way round", async () => {
    const words = wordsOf(await filled(form(text("a", "/Rect[100 10 190 40]")), { a: "שלום 12 עולם" }));
    const fromLeft = words.filter(({ word }) => word !== "Terms").sort((one, other) => one.left - other.left);
    // The tool gives each word's letters as they stand on the page.
    expect(fromLeft.map(({ word }) => word)).toEqual(["םלוע", "12", "םולש"]);
    expect(Math.round(fromLeft.at(-1).right)).toBe(188);
  });

  it("are the file itself when it has no fields", async () => {
    expect((await compile(written())).fields).toEqual([]);
    expect(textIn(await filled(written(), {}))).toBe("Terms");
  });

  it("take a password, and cannot be PDF/A", async () => {
    const data = { a: "Ada" };
    const bytes = await filled(form(text("a")), data, { pdf: { password: "sesame" } });
    expect(textIn(bytes, "sesame")).toContain("Ada");
    expect(() => textIn(bytes)).toThrow();
    const error = await failure(filled(form(text("a")), data, { pdf: { archive: true } }));
    expect(error).toMatchObject({ code: "UNSUPPORTED_FORMAT", message: expect.stringMatching(/PDF\/A/) });
  });
});
