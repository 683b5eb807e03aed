import { describe, expect, it } from "vitest";
import { compile } from "../../../../src/index.js";
import { parse, unzip } from "../../../support/read-result.js";
import { kindsOf, render, warningsOf } from "../../../support/render.js";
import {
  blocks,
  docx,
  docxWith,
  escape,
  p,
  picture,
  PLACEHOLDER,
  png,
  relationships,
  run,
  runs,
  table,
  xml,
} from "../../../support/word.js";

const control = (tag, properties, content = run("old").markup) =>
  xml(`<w:sdt><w:sdtPr><w:tag w:val="${tag}"/>${properties}</w:sdtPr><w:sdtContent>${content}</w:sdtContent></w:sdt>`);
const mark = (type, data = "") => xml(`<w:r><w:fldChar w:fldCharType="${type}">${data}</w:fldChar></w:r>`);
const code = (text) => xml(`<w:r><w:instrText xml:space="preserve">${escape(text)}</w:instrText></w:r>`);
const field = (instruction, data) =>
  xml(runs([mark("begin", data), code(instruction), mark("separate"), run("old", "<w:b/>"), mark("end")]));
const formData = (name, inner) => `<w:ffData><w:name w:val="${name}"/>${inner}</w:ffData>`;

const DATE = '<w:date w:fullDate="2020-01-01T00:00:00Z"><w:dateFormat w:val="dddd, d MMMM yyyy"/></w:date>';
const DROP_DOWN =
  '<w:dropDownList><w:listItem w:value="Choose an item."/><w:listItem w:displayText="Red" w:value="r"/></w:dropDownList>';

describe("a content control with a tag", () => {
  const file = docx(
    p(
      control(
        "First name",
        '<w:alias w:val="Given name"/><w:showingPlcHdr/><w:text/>',
        run("Click", '<w:rStyle w:val="PlaceholderText"/>').markup,
      ),
    ),
    p(control("due", DATE)),
    p(control("colour", DROP_DOWN)),
    p(control("agreed", '<w14:checkbox><w14:checked w14:val="1"/></w14:checkbox>', run("☒").markup)),
    control("notes", "", blocks(["one", "two"])),
    p(control("photo", "<w:picture/>", picture().markup)),
  );

  it("is an optional field of its own kind", async () => {
    const { fields } = await compile(file);
    expect(fields.map(({ path, kind, required }) => [path, kind, required])).toEqual([
      ["First name", "TEXT", false],
      ["due", "DATE", false],
      ["colour", "CHOICE", false],
      ["agreed", "BOOLEAN", false],
      ["notes", "TEXT", false],
      ["photo", "IMAGE", false],
    ]);
    expect([fields[0].label, fields[2].options.map(({ label }) => label)]).toEqual(["Given name", ["Red"]]);
  });

  it("shows its data", async () => {
    const data = {
      "First name": "A & B",
      due: "2026-03-01",
      colour: "Red",
      agreed: false,
      notes: "N",
      photo: png(8, 4).toString("base64"),
    };
    const result = await render(file, data);
    expect(result.paragraphs).toEqual(["A & B", "Sunday, 1 March 2026", "Red", "☐", "N", ""]);
    expect([result.all("w:showingPlcHdr"), result.all("w:rStyle"), result.values("w:date", "w:fullDate")]).toEqual([
      [],
      [],
      ["2026-03-01T00:00:00Z"],
    ]);
    expect([result.pictures(), Object.values(result.files).some((bytes) => bytes.equals(PLACEHOLDER))]).toEqual([
      [png(8, 4)],
      false,
    ]);
  });

  it("stays as it is without data", async () => {
    const result = await render(file, {});
    expect([result.paragraphs, result.all("w:showingPlcHdr").length, result.pictures()]).toEqual([
      ["Click", "old", "old", "☒", "one", "two", ""],
      1,
      [PLACEHOLDER],
    ]);
  });

  it("is no field when it holds a marker, or when a program made its tag", async () => {
    expect(await kindsOf(docx(p(control("outer", "", run("${inner}").markup), control("goog_rdk_0", ""))))).toEqual({
      inner: "TEXT",
    });
  });

  it("belongs to the item of a repeated row", async () => {
    const { rows } = await render(docx(table(["${a[].n}", p(control("a.note", ""))])), {
      a: [{ n: "1", note: "x" }, { n: "2" }],
    });
    expect(rows).toEqual([
      ["1", "x"],
      ["2", "old"],
    ]);
  });

  it("is left alone, with a warning, when an earlier one gave its name another kind", async () => {
    expect(await warningsOf(docx(p(control("x", ""), control("x", DATE))))).toEqual([
      'FORM_FIELD_CLASH body, paragraph 1: The form field "x" is not filled, because an earlier one made "x" TEXT. Give it a name of its own.',
    ]);
  });
});

describe("a data-bound control", () => {
  const binding = (xpath) => `<w:dataBinding w:xpath="${xpath}" w:storeItemID="{A}"/>`;
  const files = {
    "customXml/item1.xml": '<order xmlns="urn:o"><name>old</name><name paint="x">old</name></order>',
    "customXml/props.xml": '<ds:datastoreItem xmlns:ds="d" ds:itemID="{A}"/>',
    "customXml/_rels/item1.xml.rels": relationships([["rId1", "customXmlProps", "props.xml"]]),
  };
  const file = docxWith(
    { files, links: [["rIdItem", "customXml", "../customXml/item1.xml"]] },
    p(
      control("name", binding("/ns0:order[1]/ns0:name[2]")),
      control("colour", binding("/ns0:order[1]/ns0:name[2]/@paint") + DROP_DOWN),
      control("lost", binding("/nowhere")),
    ),
  );

  it("has its XML updated too, or else loses its binding", async () => {
    const result = await render(file, { name: "<N>", colour: "Red", lost: "L" });
    const stored = parse(result.files["customXml/item1.xml"]).children;
    expect([stored.map(({ text }) => text), stored[1].attributes.paint, result.all("w:dataBinding").length]).toEqual([
      ["old", "<N>"],
      "r",
      2,
    ]);
  });

  it("leaves its XML alone without data", async () => {
    expect((await render(file, {})).files["customXml/item1.xml"]).toEqual(unzip(file)["customXml/item1.xml"]);
  });
});

describe("a named legacy form field", () => {
  const file = docx(
    p(field("FORMTEXT", formData("Text1", "<w:textInput/>"))),
    p(
      field(
        "FORMTEXT",
        formData("Sum", '<w:textInput><w:type w:val="number"/><w:format w:val="#.##0,00"/></w:textInput>'),
      ),
    ),
    p(mark("begin", formData("Check1", "<w:checkBox><w:sizeAuto/></w:checkBox>")), code("FORMCHECKBOX"), mark("end")),
    p(
      mark("begin", formData("Size", '<w:ddList><w:listEntry w:val="S"/><w:listEntry w:val="M"/></w:ddList>')),
      code("FORMDROPDOWN"),
      mark("end"),
    ),
    p(field("FORMTEXT", formData("", "<w:textInput/>"))),
  );

  it("is a field of its own kind, and stays a form field", async () => {
    expect(await kindsOf(file)).toEqual({ Text1: "TEXT", Sum: "NUMBER", Check1: "BOOLEAN", Size: "CHOICE" });
    const result = await render(file, { Text1: "T", Sum: 1234.5, Check1: true, Size: "M" });
    expect([
      result.paragraphs,
      result.values("w:checked"),
      result.values("w:result"),
      result.all("w:ffData").length,
    ]).toEqual([["T", "1,234.50", "", "", "old"], ["1"], ["1"], 5]);
    expect((await render(file, {})).paragraphs).toEqual(["old", "old", "", "", "old"]);
  });
});

describe("a merge field", () => {
  it.each([
    [" MERGEFIELD v \\* MERGEFORMAT ", "Ada", "[Ada]"],
    [" MERGEFIELD v ", undefined, "[]"],
    ['MERGEFIELD v \\b "Dr " \\f "," \\* Upper', "Ada", "[Dr ADA,]"],
    ['MERGEFIELD v \\@ "dd.MM.yyyy"', "2026-03-01", "[01.03.2026]"],
    ['MERGEFIELD v \\# "$#,##0.00"', 1234.5, "[$1,234.50]"],
    ["MERGEFIELD ${v?upper_case} \\* MERGEFORMAT", "Ada", "[ADA]"],
    ['MERGEFIELD "${v!\\"none\\"}"', undefined, "[none]"],
  ])("%s prints %j as %s", async (instruction, v, text) => {
    const simple = xml(
      `<w:fldSimple w:instr="${escape(instruction).replaceAll('"', "&quot;")}">${run("old", "<w:b/>").markup}</w:fldSimple>`,
    );
    for (const form of [field(instruction), simple]) {
      const result = await render(docx(p("[", form, "]")), { v });
      expect([result.text, result.all("w:fldChar")]).toEqual([text, []]);
    }
  });

  it("may hold a directive", async () => {
    const file = docx(
      table([
        p(field('MERGEFIELD "@before-row[#list xs as x]"'), field("MERGEFIELD ${x}")),
        p(field("MERGEFIELD @after-row[/#list]")),
      ]),
    );
    expect((await render(file, { xs: ["1", "2"] })).rows).toEqual([
      ["1", ""],
      ["2", ""],
    ]);
  });

  it("stays text inside an IF field", async () => {
    const file = docx(
      p(
        mark("begin"),
        code('IF "'),
        field("MERGEFIELD v"),
        code('" = "a" "yes" "no"'),
        mark("separate"),
        "no",
        mark("end"),
      ),
    );
    expect((await render(file, { v: 'a" = "a' })).text).toBe("no");
    expect((await render(file, { v: "a" })).text).toBe("yes");
  });

  it("no longer makes Word ask for a data source", async () => {
    const file = docxWith({ parts: { settings: "<w:mailMerge/>" } }, p(field('MERGEFIELD "First Name"')));
    expect(await kindsOf(file)).toEqual({ "First Name": "TEXT" });
    expect((await render(file, {})).part("word/settings.xml").all("w:mailMerge")).toEqual([]);
  });
});
