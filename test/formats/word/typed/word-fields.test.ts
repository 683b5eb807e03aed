import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  contents,
  contract,
  headersOf,
  heading,
  item,
  nested,
  PARTS,
  reference,
  sectionBreak,
  styled,
  target,
  withProperties,
} from "../../../support/contract.js";
import { render, warningsOf } from "../../../support/render.js";
import { cell, docx, docxWith, field, p, table, word2003, xml } from "../../../support/word.js";

const merge = (name, switches = "") => field(`MERGEFIELD ${name} ${switches}`, `«${name}»`);
const when = (name, ...body) => [`<#if ${name}>`, ...body, "</#if>"];
const entriesOf = ({ paragraphs }) =>
  paragraphs.filter((text) => text.includes("\t")).map((text) => text.split("\t").slice(0, -1).join(" "));

async function told(file, data) {
  const warnings = [];
  const result = await render(file, data, { onWarning: ({ message }) => warnings.push(message) });
  return { ...result, warnings };
}

describe("the contents follow headings that count in", () => {
  it.each([
    ["hebrew1", 15, "טו"],
    ["hebrew2", 23, "תא"],
    ["arabicAbjad", 3, "ج"],
    ["hindiNumbers", 12, "१२"],
    ["thaiLetters", 3, "ค"],
    ["thaiCounting", 2, "สอง"],
    ["koreanCounting", 11, "십일"],
    ["koreanLegal", 21, "스물하나"],
    ["chineseLegalSimplified", 12, "壹拾贰"],
    ["ideographZodiacTraditional", 11, "甲戌"],
    ["aiueo", 45, "ｦ"],
    ['custom" w:format="001, 002, 003, ...', 7, "007"],
  ])("%s", async (format, start, label) => {
    const numbering = PARTS.numbering.replace("decimal", format).replace('start w:val="1"', `start w:val="${start}"`);
    const file = docxWith({ parts: { ...PARTS, numbering } }, contents(), heading(1, "${x}"));
    expect(entriesOf(await render(file, { x: "Scope" }))).toEqual([`${label}. Scope`]);
  });
});

describe("a field that is not understood is named", () => {
  it.each([
    ["DOCVARIABLE client", "DOCVARIABLE field. It keeps what the template last showed"],
    ['REF _Ref1 \\r \\d "-"', "switch \\d is not followed"],
    ["SEQ Figure _Ref1", "It names a bookmark"],
  ])("%s", async (instruction, message) => {
    expect(await warningsOf(docx(p(target(1, "${x}"), field(instruction, "1"))))).toEqual([
      expect.stringContaining(message),
    ]);
  });

  it("with the document, for a format of its number", async () => {
    const { warnings } = await told(docx(p("${x}", field("SEQ Figure \\* GB2", "1"))), { x: "a" });
    expect(warnings).toEqual([expect.stringContaining("GB2 is not applied")]);
  });
});

describe("a table of contents", () => {
  const body = [
    heading(1, "Scope"),
    ...when("deposit", heading(1, "Deposit")),
    "<#list sites as s>",
    heading(2, "${s}"),
    "</#list>",
    styled("Annex", "Prices"),
  ];
  const data = { deposit: false, sites: ["A & B", "C"] };

  it.each([
    ['\\o "1-3" \\h', ["1. Scope", "1.1 A & B", "1.2 C"]],
    ['\\o "1-1"', ["1. Scope"]],
    ['\\t "Annex;1"', ["Prices"]],
    ["\\u", ["1. Scope", "1.1 A & B", "1.2 C"]],
    ['\\o "4-5"', []],
  ])("with %s lists what is there", async (switches, entries) => {
    expect(entriesOf(await render(contract(contents(switches), ...body), data))).toEqual(entries);
  });

  it.each([
    ["\\o 1-2", ["By style"]],
    ["\\o 2-3", []],
    ["\\o 1-2 \\u", ["By style", "By hand"]],
    ['\\t "Annex;1"', []],
  ])("with %s takes the outline levels that Word takes", async (switches, entries) => {
    const byHand = withProperties('<w:outlineLvl w:val="0"/>', "By hand");
    const file = contract(contents(switches), styled("Part", "${title}"), byHand);
    expect(entriesOf(await render(file, { title: "By style" }))).toEqual(entries);
  });

  it("links each entry to its heading", async () => {
    const result = await render(contract(contents(), ...body), data);
    expect(result.values("w:hyperlink", "w:anchor")).toEqual(result.values("w:bookmarkStart", "w:name"));
    expect(new Set(result.values("w:bookmarkStart", "w:name")).size).toBe(3);
  });

  it("lists the headings of rich text, also when it stands in one paragraph", async () => {
    const file = contract(p(field("TOC \\o", "No entries.")), "${notes?markdown}");
    expect(entriesOf(await render(file, { notes: "# One\n\ntext\n\n## Two" }))).toEqual(["1. One", "1.1 Two"]);
  });

  it("numbers an entry once, if the old ones were a list", async () => {
    const properties = '<w:pStyle w:val="T1"/><w:numPr><w:ilvl w:val="2"/><w:numId w:val="1"/></w:numPr>';
    const file = contract(heading(1, "${title}"), withProperties(properties, field("TOC \\o", "Old")));
    const result = await render(file, { title: "Scope" });
    expect(entriesOf(result)).toEqual(["1. Scope"]);
    expect(result.values("w:numId", "w:val")).toEqual([]);
  });

  it.each(["Table_no.", '"Table no."'])("lists captions whose label has spaces: SEQ %s", async (name) => {
    const file = contract(contents('\\c "Table no."'), p("Table no. ", field(`SEQ ${name}`, "7"), ": ${title}"));
    expect(entriesOf(await render(file, { title: "Prices" }))).toEqual(["Table no. 1: Prices"]);
  });

  it("lists captions, which count anew in each chapter", async () => {
    const caption = p("Figure ", field("STYLEREF 1 \\s", "7"), "-", field("SEQ Figure \\s 1", "7"), ": ${s}");
    const file = contract(
      contents('\\c "Figure"'),
      "<#list sites as s>",
      heading(1, "Site"),
      caption,
      caption,
      "</#list>",
    );
    expect(entriesOf(await render(file, { sites: ["A", "B"] }))).toEqual([
      "Figure 1-1: A",
      "Figure 1-2: A",
      "Figure 2-1: B",
      "Figure 2-2: B",
    ]);
  });

  it("is rebuilt in Flat OPC too, without a warning", async () => {
    const file = contract(contents(), ...body);
    expect(entriesOf(await render(file, data, { format: "WORD_XML" }))).toHaveLength(3);
    expect(await warningsOf(file)).toEqual([]);
  });

  it("is left alone in a document that no data changes", async () => {
    const file = contract(contents(), heading(1, "Scope"));
    expect([entriesOf(await render(file, {})), await warningsOf(file)]).toEqual([["Old"], []]);
  });
});

it("asks Word to update its fields only with updateFields", async () => {
  const file = docxWith({ parts: { settings: "<w:zoom/><w:compat/>" } }, "${a}");
  const settings = async (options) =>
    (await render(file, { a: "A" }, options)).part("word/settings.xml").root.children.map(({ name }) => name);
  expect(await settings({ updateFields: true })).toEqual(["w:zoom", "w:updateFields", "w:compat"]);
  expect(await settings({})).toEqual(["w:zoom", "w:compat"]);
});

describe("a cross-reference", () => {
  const clauses = [
    heading(1, "Scope"),
    ...when("deposit", heading(1, target(2, "Deposit"))),
    heading(1, target(3, "Payment by ${buyer}")),
    heading(2, "Terms"),
    item("first"),
    item(target(4, "second")),
  ];
  const data = { deposit: false, buyer: "Ada" };

  it.each([
    [3, "\\r", "2"],
    [3, "", "Payment by Ada"],
    [3, "\\* Upper", "PAYMENT BY ADA"],
    [4, "\\n", "(b)"],
    [4, "\\w", "2.1(b)"],
    [4, "\\r", "2.1(b)"],
  ])("to target %i with %j shows %j", async (number, switches, shown) => {
    expect((await render(contract(p(reference(number, switches)), ...clauses), data)).paragraphs[0]).toBe(shown);
  });

  it("leaves out the levels that it shares with its target", async () => {
    expect((await render(contract(...clauses, item(reference(4))), data)).paragraphs.at(-1)).toBe("(b)");
  });

  it("is told of at upload, and in the document, when data leaves its target out", async () => {
    const file = contract(p(reference(2)), ...clauses);
    expect(await warningsOf(file)).toEqual([
      expect.stringMatching(/^REFERENCE_MAY_BREAK body, paragraph 1: .*paragraph 4/),
    ]);
    const { paragraphs, warnings } = await told(file, data);
    expect([paragraphs[0], warnings.length]).toEqual(["Error! Reference source not found.", 1]);
    expect((await told(file, { ...data, deposit: true })).warnings).toEqual([]);
  });

  it("is not doubted inside its target's condition", async () => {
    expect(await warningsOf(contract(...when("a", heading(1, target(1, "A")), p(reference(1)))))).toEqual([]);
  });
});

describe("an IF field", () => {
  it.each([
    ['= "F"', "F", "yes"],
    ['= "F"', "f", "no"],
    ['= "van Dam"', "van Dam", "yes"],
    ['<> ""', undefined, "no"],
    ['= "A*"', "Ada", "yes"],
    ["> 9", "10", "yes"],
    ["> 999", "1,000.5", "yes"],
    ["= “F”", "F", "yes"],
  ])("with %s and %j shows %s", async (test, v, shown) => {
    const result = await render(docx(p(nested("IF ", merge("v"), ` ${test} "yes" "no"`))), { v });
    expect([result.text, result.all("w:instrText")]).toEqual([shown, []]);
  });

  it("holds other fields, and values stay text", async () => {
    const inner = nested("IF ", merge("b"), ' = "" "Sir" "', merge("b", "\\* Upper"), '"');
    const file = docx(p("Dear ", nested("IF ", merge("a"), ' = "x" "Dr ', inner, '" "all"'), "."));
    expect((await render(file, { a: "x", b: 'o"b\\ <&>' })).text).toBe('Dear Dr O"B\\ <&>.');
    expect((await render(file, { a: "x" })).text).toBe("Dear Dr Sir.");
    expect((await render(file, { a: "*" })).text).toBe("Dear all.");
  });

  it("takes or leaves a whole line", async () => {
    const line = nested("IF ", merge("flat"), ' <> "" "', merge("flat"), xml("</w:p><w:p>"), '" ""');
    const file = docx("Ada", p(line, "Cork"));
    expect((await render(file, { flat: "Flat 2" })).paragraphs).toEqual(["Ada", "Flat 2", "Cork"]);
    expect((await render(file, {})).paragraphs).toEqual(["Ada", "Cork"]);
  });

  it("is worked out in Word 2003 XML", async () => {
    const file = word2003(p(nested("IF ", merge("v"), ' = "F" "Ms" "Mr"')).markup);
    expect((await render(file, { v: "F" })).text).toBe("Ms");
  });

  it("is left to Word, with a warning, where it asks for the page", async () => {
    const file = docx("${a}", p(nested("IF ", field("PAGE", "1"), ' = 1 "first" "later"')));
    expect((await render(file, { a: "A" })).paragraphs[1]).toContain("old");
    expect(await warningsOf(file)).toEqual([expect.stringContaining("PDF shows the same on all")]);
  });
});

describe("a formula", () => {
  const totals = (code) =>
    docx(table(["Item", "Amount 2026"], ["${rows[].a}", "${rows[].b}"], ["Total", cell(p(field(code, "0")))]), "");
  const rows = (...amounts) => ({ rows: amounts.map((b) => ({ a: "2", b })) });

  it.each([
    ["=SUM(ABOVE)", ["10", "32"], "42"],
    ["=SUM(ABOVE)", ["$1,200.50", "($0.50)", ""], "$1,200.00"],
    ["=sum(above) \\# #,##0.00", ["0.1", "0.2"], "0.30"],
    ["=AVERAGE(ABOVE)", ["1", "2"], "1.5"],
    ["=MAX(B2:B3)-A2*2", ["7", "-9"], "3"],
    ["=ROUND(SUM(ABOVE)*21%,2)", ["0.5"], "0.11"],
    ["=IF(COUNT(ABOVE)>1;2^3;0)", ["1", "1"], "8"],
  ])("%s of %j is %s", async (code, amounts, shown) => {
    expect((await render(totals(code), rows(...amounts))).rows.at(-1)[1]).toBe(shown);
  });

  it("reads and writes numbers in the document's locale", async () => {
    const result = await render(totals("=SUM(ABOVE)"), rows("1.250 €", "0,50 €"), { locale: "de-DE" });
    expect(result.rows.at(-1)[1]).toBe("1.250,50 €");
  });

  it.each([
    ["=SUM(ABOVE)", '"1 or 2" is not one number'],
    ["=1+.", '"." is no bookmark'],
    ["=1/0", "divides by zero"],
    ["=Net*2", '"NET" is no bookmark'],
  ])("%s is reported where it has no result", async (code, why) => {
    expect((await told(totals(code), rows("1 or 2"))).warnings).toEqual([expect.stringContaining(why)]);
  });

  it("is doubted at upload where it names a cell among repeated rows", async () => {
    expect(await warningsOf(totals("=SUM(B2:B2)"))).toEqual([expect.stringContaining("Use ABOVE")]);
    expect(await warningsOf(totals("=SUM(ABOVE)"))).toEqual([]);
  });

  it("takes a merge field", async () => {
    expect((await render(docx(p(nested("=", merge("v"), "*2"))), { v: "21" })).text).toBe("42");
  });
});

it.each([
  ["\\* CardText", "42", "forty-two"],
  ["\\* CardText \\* Caps", "42", "Forty-Two"],
  ["\\* DollarText", "12.505", "twelve and 51/100"],
  ["\\* OrdText", "3", "third"],
  ["\\* Ordinal", "22", "22nd"],
  ["\\* ROMAN", "14", "XIV"],
  ["\\* roman", "14", "xiv"],
  ["\\* ALPHABETIC", "28", "BB"],
  ["\\# 0.00", 0.125, "0.13"],
  ["\\# 0", 2.5, "3"],
  ["\\# 0.00", -0.001, "0.00"],
  ['\\# "$#,##0.00;($#,##0.00)"', -1234.5, "($1,234.50)"],
  [`\\# "0;-0;'none'"`, 0, "none"],
  ["\\# +0", 3, "+3"],
])("a merge field with %s shows %j as %s", async (switches, v, shown) => {
  expect((await render(docx(p(merge("v", switches))), { v })).text).toBe(shown);
});

it("tells of a switch that the value does not suit", async () => {
  const { text, warnings } = await told(docx(p(merge("v", "\\* ROMAN"))), { v: "many" });
  expect([text, warnings]).toEqual(["many", [expect.stringContaining("ROMAN is not applied")]]);
});

it.each(["GREETINGLINE \\l 1033", "ADDRESSBLOCK", "NEXT", "MERGEREC"])("the upload names a %s field", async (code) => {
  expect(await warningsOf(docx(p(field(code, "«…»"))))).toEqual([expect.stringContaining(code.split(" ")[0])]);
});

it("shows DATE and TIME in the request's zone and the text's language", async () => {
  const german = xml('<w:r><w:rPr><w:lang w:val="de-DE"/></w:rPr><w:t>old</w:t></w:r>');
  const file = docx(
    p(field('DATE \\@ "d MMMM yyyy"', german)),
    p(field('TIME \\@ "HH:mm"', "old")),
    p(field("DATE", "old")),
  );
  const options = { now: new Date("2026-12-31T23:30:00Z"), timeZone: "Asia/Tokyo" };
  expect((await render(file, {}, options)).paragraphs).toEqual(["1 Januar 2027", "08:30", "1/1/27"]);
});

it("DATE takes its language from the styles", async () => {
  const style = (attributes, content) => `<w:style ${attributes}>${content}</w:style>`;
  const speaks = (language) => `<w:rPr><w:lang w:val="${language}"/></w:rPr>`;
  const styles =
    `<w:docDefaults><w:rPrDefault>${speaks("en-US")}</w:rPrDefault></w:docDefaults>` +
    style('w:type="paragraph" w:default="1" w:styleId="Normal"', speaks("nl-NL")) +
    style('w:type="paragraph" w:styleId="Cell"', '<w:basedOn w:val="Normal"/>') +
    style('w:type="paragraph" w:styleId="Apart"', "") +
    style('w:type="character" w:styleId="French"', speaks("fr-FR"));
  const month = (result = "old") => field('DATE \\@ "MMMM"', result);
  const french = xml('<w:r><w:rPr><w:rStyle w:val="French"/></w:rPr><w:t>old</w:t></w:r>');
  const body = [p(month()), styled("Cell", month()), styled("Apart", month()), p(month(french))];
  const result = await render(docxWith({ parts: { styles } }, ...body), {}, { now: new Date("2027-01-15") });
  expect(result.paragraphs).toEqual(["januari", "januari", "January", "janvier"]);
});

describe("a loop of letters", () => {
  const data = { letters: [{ name: "Ada" }, { name: "Bob" }] };
  const letters = (...body) =>
    docxWith({ parts: { header: p("For ${l.name}").markup } }, "<#list letters as l>", "Dear ${l.name}", ...body);

  it.each([
    ["<#sep>", [sectionBreak(), "</#list>"]],
    ["<#if l?has_next>", [sectionBreak(), "</#if>", "</#list>"]],
    ["", [sectionBreak(), "</#list>", ""]],
  ])("with %j before its section break has one section and header for each", async (tag, rest) => {
    expect(headersOf(await render(letters(tag, ...rest), data))).toEqual(["For Ada", "For Bob"]);
  });

  it("keeps a last section that has text", async () => {
    expect((await render(letters(sectionBreak(), "</#list>", "End"), data)).all("w:sectPr")).toHaveLength(3);
  });

  it("starts a page without a line that could spill over the one before", async () => {
    const result = await render(docx("a", "<#pagebreak>", "b"), {});
    expect([result.all("w:pageBreakBefore").length, result.all("w:br")]).toEqual([1, []]);
  });
});

it("keeps headers, contents and references true to the body, for any clauses and data", async () => {
  const clause = fc.record({ isSub: fc.boolean(), isOptional: fc.boolean() });
  const person = fc.array(fc.boolean(), { minLength: 6, maxLength: 6 });
  const property = fc.asyncProperty(
    fc.array(clause, { minLength: 1, maxLength: 6 }),
    fc.array(person, { minLength: 1, maxLength: 3 }),
    fc.constantFrom("<#sep>", ""),
    async (clauses, people, separator) => {
      const body = clauses.flatMap(({ isSub, isOptional }, n) => {
        const own = [heading(isSub ? 2 : 1, target(n + 1, `C${n} of \${x.name}`)), p("see ", reference(n + 1, "\\w"))];
        return isOptional ? when(`x.c${n}`, ...own) : own;
      });
      const parts = { ...PARTS, header: p("${x.name}").markup };
      const loop = ["<#list people as x>", heading(1, "${x.name}"), ...body, separator, sectionBreak(), "</#list>"];
      const flags = (own) => Object.fromEntries(own.map((flag, n) => [`c${n}`, flag]));
      const data = { people: people.map((own, index) => ({ name: `P${index}`, ...flags(own) })) };
      const result = await render(docxWith({ parts }, contents(), ...loop), data, { ignoreUnknown: true });

      const [entries, references] = [[], []];
      // A turn that numbers anew has a list of its own in the body.
      const restarts = new Set(result.values("w:numId")).size > 0;
      let major = 0;
      for (const [index, own] of people.entries()) {
        major = restarts ? 1 : major + 1;
        let minor = 0;
        entries.push(`${major}. P${index}`);
        for (const [n, { isSub, isOptional }] of clauses.entries()) {
          if (isOptional && !own[n]) continue;
          [major, minor] = isSub ? [major, minor + 1] : [major + 1, 0];
          entries.push(`${major}.${minor || ""} C${n} of P${index}`);
          references.push(isSub ? `see ${major}.${minor}` : `see ${major}`);
        }
      }
      expect(entriesOf(result)).toEqual(entries);
      expect(result.paragraphs.filter((text) => text.startsWith("see"))).toEqual(references);
      expect(headersOf(result)).toEqual(data.people.map(({ name }) => name));
    },
  );
  await fc.assert(property, { seed: 12, numRuns: 40 });
});
