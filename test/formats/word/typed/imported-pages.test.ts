import { describe, expect, test } from "vitest";
import { kindsOf, refusalOf, render, warningsOf } from "../../../support/render.js";
import { cellWith, docx, docxFiles, field, flatOpc, p, picture, run, table, xml, zip } from "../../../support/word.js";

const UPRIGHT = '<w:pgSz w:w="11906" w:h="16838"/>';
const WIDE = '<w:pgSz w:w="16838" w:h="11906" w:orient="landscape"/>';
const HEADER = '<w:headerReference w:type="default" r:id="rIdheader"/>';

/** A .docx whose last section holds `section`. */
function file({ section = UPRIGHT, ...parts }, ...body) {
  const files = docxFiles({ parts }, ...body);
  const main = files["word/document.xml"].replace(UPRIGHT + "</w:sectPr></w:body>", `${section}</w:sectPr></w:body>`);
  return zip({ ...files, "word/document.xml": main });
}

const styled = (properties, ...items) => p(xml(`<w:pPr>${properties}</w:pPr>`), ...items);
const sectionBreak = (section, ...items) => styled(`<w:sectPr>${section}</w:sectPr>`, ...items);
const including = (files) => ({ include: (name) => files[name] && { bytes: files[name] } });
const line = (text) => p(text).markup;

/** Each section as "its text: its page's width, its header". */
function sectionsOf(result) {
  const sections = [];
  let texts = [];
  let header = "";
  let paragraph = 0;
  for (const block of result.all("w:body")[0].children) {
    if (block.name === "w:p") texts.push(result.paragraphs[paragraph++]);
    const find = (node, name) => node?.children.find((inner) => inner.name === name);
    const section = block.name === "w:sectPr" ? block : find(find(block, "w:pPr"), "w:sectPr");
    if (!section) continue;
    const reference = find(section, "w:headerReference");
    if (reference) header = result.part(result.target(reference.attributes["r:id"])).text;
    sections.push(`${texts.filter(Boolean).join(" ")}: ${find(section, "w:pgSz").attributes["w:w"]} ${header}`.trim());
    texts = [];
  }
  return sections;
}

/** Brings `other` into a template at each "HERE" in one of three ways, and returns the result with all warnings. */
async function bring(way, other, parts, ...body) {
  const warnings = [];
  const tag = way === "?document" ? "${annex?document}" : '<#include "annex">';
  const items = body.map((item) => (item === "HERE" ? tag : item));
  const markup = items.map((item) => (item === tag ? tag : line(item))).join("");
  const template = way === ".ftl" ? flatOpc(`${markup}<w:sectPr>${UPRIGHT}</w:sectPr>`) : file(parts, ...items);
  const options = including({ annex: other });
  const onWarning = ({ message }) => warnings.push(message);
  const result = await render(template, way === "?document" ? { annex: other } : {}, { compile: options, onWarning });
  return { ...result, warnings: [...(await warningsOf(template, options)), ...warnings] };
}

describe.each(["?document", "<#include>", ".ftl"])("%s", (way) => {
  const sectioned = file({ header: line("Annex") }, "Wide", sectionBreak(HEADER + WIDE), "Rest");

  test("keeps a section's page and header to that section", async () => {
    const result = await bring(way, sectioned, {}, "Cover", "HERE", "End");
    expect(sectionsOf(result)).toEqual(["Cover: 11906", "Wide: 16838 Annex", "Rest End: 11906"]);
    expect(String(result.files["word/document.xml"])).not.toContain("w:import");
  });

  test("keeps its own pages when it ends with a break, and leaves no empty page", async () => {
    const result = await bring(way, file({}, "Wide", sectionBreak(WIDE), ""), {}, "Cover", "HERE", "HERE");
    expect([sectionsOf(result), result.warnings]).toEqual([["Cover: 11906", "Wide: 16838", "Wide: 16838"], []]);
  });

  test("fits a landscape table and picture to the page, and says what stays behind", async () => {
    const wide = table(Array(7).fill(cellWith('<w:tcW w:w="2000" w:type="dxa"/>', "x")));
    const annex = file({ section: WIDE, footer: line("Secret") }, wide, p(picture({ width: 13958 * 635 })));
    const result = await bring(way, annex, {}, "Cover", "HERE");
    expect([...result.values("w:gridCol", "w:w"), ...result.values("w:tcW", "w:w")]).toEqual(Array(14).fill("1293"));
    expect(result.frames()[0][0]).toBe(9026 * 635);
    expect(result.warnings).toEqual([expect.stringContaining("leaves its footer and landscape pages behind")]);
  });
});

describe("an include in an .ftl", () => {
  const footnotes = `<w:footnote w:id="1">${line("Note")}</w:footnote>`;
  const annex = file({ footnotes }, p("Text", xml('<w:r><w:footnoteReference w:id="1"/></w:r>')));
  const TAG = '<#include "annex">';

  /** The base's part `name` holds the tag as XML, as after editing by hand. */
  async function include(name, markup) {
    const files = docxFiles({ parts: { header: line("HERE") } }, "HERE");
    const [part] = Object.keys(files).filter((path) => path.startsWith(`word/${name}`));
    const template = zip({ ...files, [part]: files[part].replace(line("HERE"), markup) });
    const warnings = [];
    const result = await render(template, {}, { compile: including({ annex }), onWarning: (w) => warnings.push(w) });
    const references = [result, result.part("word/header.xml")].flatMap((story) => story.all("w:footnoteReference"));
    return { warnings, notes: references.length };
  }

  test.each([
    ["header", TAG],
    [
      "document",
      `<w:p><w:r><w:pict><v:shape><v:textbox><w:txbxContent>${TAG}</w:txbxContent></v:textbox></v:shape></w:pict></w:r></w:p>`,
    ],
  ])("says that notes stay behind in a header or text box (%#)", async (name, markup) => {
    const message = expect.stringContaining(`${TAG} leaves its footnotes and endnotes behind`);
    expect(await include(name, markup)).toMatchObject({ notes: 0, warnings: [{ code: "CONTENT_DROPPED", message }] });
  });

  test("keeps notes in the body and its tables", async () => {
    const inCell = `<w:tbl><w:tr><w:tc>${TAG}</w:tc></w:tr></w:tbl>`;
    expect(await include("document", TAG + inCell)).toEqual({ notes: 2, warnings: [] });
  });
});

describe.each(["?document", "<#include>"])("%s in a typed template", (way) => {
  const letter = { header: line("Letter"), section: `${UPRIGHT}<w:pgNumType w:start="1"/><w:titlePg/>` };

  test("says that notes stay behind in a header or text box, and keeps them in the body and its tables", async () => {
    const footnotes = `<w:footnote w:id="1">${line("Note")}</w:footnote>`;
    const annex = file({ footnotes }, p("Text", xml('<w:r><w:footnoteReference w:id="1"/></w:r>')));
    const tag = way === "?document" ? "${annex?document}" : '<#include "annex">';
    const box = `<w:r><w:pict><v:shape><v:textbox><w:txbxContent>${line(tag)}</w:txbxContent></v:textbox></v:shape></w:pict></w:r>`;
    const told = [expect.stringContaining("leaves its footnotes and endnotes behind")];
    expect((await bring(way, annex, { header: line(tag) }, "Cover")).warnings).toEqual(told);
    const boxed = await bring(way, annex, {}, p(xml(box)));
    expect([boxed.warnings, boxed.all("w:footnoteReference")]).toEqual([told, []]);
    expect((await bring(way, file({}, "Plain"), { header: line(tag) }, "Cover")).warnings).toEqual([]);
    const kept = await bring(way, annex, {}, "HERE", table([cellWith("", tag)]));
    expect([kept.warnings, kept.all("w:footnoteReference").length]).toEqual([[], 2]);
  });

  test("gives the template's pages their header back, and starts them once", async () => {
    const annex = file({ header: line("Annex") }, "Wide", sectionBreak(HEADER + WIDE), "Rest");
    const result = await bring(way, annex, letter, "<#list 1..2 as i>", "Cover", "<#pagebreak>", "HERE", "</#list>");
    const turn = ["Wide: 16838 Annex", "Rest Cover: 11906 Letter"];
    expect(sectionsOf(result)).toEqual(["Cover: 11906 Letter", ...turn, turn[0], "Rest: 11906 Letter"]);
    expect(result.values("w:pgNumType", "w:start")).toEqual(["1", undefined, undefined]);
    expect([result.all("w:titlePg").length, result.all("w:pageBreakBefore")]).toEqual([1, []]);
  });

  test("lets a stretch of columns run on in the page", async () => {
    const columns = sectionBreak(`${UPRIGHT}<w:cols w:num="2"/>`, "Two");
    const annex = file({ section: `<w:type w:val="continuous"/>${UPRIGHT}` }, columns, "One");
    expect((await bring(way, annex, {}, "Cover", "HERE")).values("w:type")).toEqual(["continuous", "continuous"]);
  });

  test("misses neither a page number nor the template's own header", async () => {
    const annex = file({ header: line("Letter"), footer: p(field("PAGE", "1")).markup }, "Text");
    expect((await bring(way, annex, letter, "HERE")).warnings).toEqual([]);
  });

  const LISTED = '<w:pPr><w:numPr><w:numId w:val="1"/></w:numPr></w:pPr>';
  const style = (name, inner) =>
    `<w:style w:type="paragraph" w:styleId="S"><w:name w:val="${name}"/>${inner}</w:style>`;
  const numbering =
    '<w:abstractNum w:abstractNumId="0"><w:lvl w:ilvl="0"><w:start w:val="1"/><w:numFmt w:val="decimal"/>' +
    '<w:pStyle w:val="S"/><w:lvlText w:val="%1."/></w:lvl></w:abstractNum><w:num w:numId="1"><w:abstractNumId w:val="0"/></w:num>';
  const item = (...items) => styled('<w:pStyle w:val="S"/>', ...items);
  const numbered = (name) => ({ numbering, styles: style(name, LISTED) });

  test.each([
    ["lacks the style", {}],
    ["does not number it", { styles: style("heading 1", "") }],
  ])("gives a style's list its own count each time, when the template %s", async (_, parts) => {
    const result = await bring(way, file(numbered("heading 1"), item("a"), item("b")), parts, "HERE", "HERE");
    expect(result.values("w:numId")).toEqual(["1", "1", "2", "2"]);
  });

  test("goes on with the template's own list only as shared text", async () => {
    const result = await bring(
      way,
      file(numbered("List Number"), item("a")),
      numbered("List Number"),
      item("own"),
      "HERE",
    );
    expect(result.values("w:numId")).toEqual(way === "?document" ? ["2"] : []);
  });

  test("goes on with the template's headings, and its references follow", async () => {
    const target = item(xml('<w:bookmarkStart w:id="1" w:name="_Ref1"/>'), "Price", xml('<w:bookmarkEnd w:id="1"/>'));
    const annex = file(numbered("heading 1"), target, p("See ", field("REF _Ref1 \\r \\h", "1")));
    expect((await bring(way, annex, numbered("heading 1"), item("Own"), "HERE")).paragraphs.at(-1)).toBe("See 2");
  });

  test("defines a type of shape once", async () => {
    const shape = p(xml('<w:r><w:pict><v:shapetype id="_x0000_t202"/><v:shape type="#_x0000_t202"/></w:pict></w:r>'));
    expect((await bring(way, docx(shape), {}, shape, "HERE")).all("v:shapetype")).toHaveLength(1);
  });
});

test("an inserted document keeps what its properties showed", async () => {
  const result = await bring("?document", docx(p(field("TITLE", "Annex B"))), {}, "HERE");
  expect([result.text, result.all("w:fldChar")]).toEqual(["Annex B", []]);
});

test("a .docx that an .ftl includes gets its documents and its fields", async () => {
  const inner = docx("${annex?document}", p(field("=2*3", "0"), run("${unit}")));
  const options = { compile: including({ inner }) };
  const result = await render(flatOpc('<#include "inner">'), { annex: docx("Annex"), unit: " kg" }, options);
  expect(result.paragraphs.at(0) + result.paragraphs.at(-1).replace("=2*3", "")).toBe("Annex6 kg");
});

describe("<#layout>", () => {
  const margins =
    '<w:pgMar w:top="3000" w:right="3000" w:bottom="900" w:left="3000" w:header="0" w:footer="0" w:gutter="0"/>';
  const parts = { header: line("${seller} Ltd"), footer: line("Bank"), settings: "<w:evenAndOddHeaders/>" };
  const options = including({
    letterhead: file({ ...parts, section: `${UPRIGHT}${margins}<w:titlePg/>` }, ""),
    wordy: file(parts, "Sender"),
  });
  const TAG = '<#layout "letterhead">';

  test("brings page setup, headers and footers, whose markers become fields", async () => {
    const letter = docx(TAG, "Credit note");
    expect([await kindsOf(letter, options), await warningsOf(letter, options)]).toEqual([{ seller: "TEXT" }, []]);
    const result = await render(letter, { seller: "Acme" }, { compile: options });
    expect([sectionsOf(result), result.paragraphs]).toEqual([["Credit note: 11906 Acme Ltd"], ["Credit note"]]);
    expect([result.values("w:pgMar", "w:top"), result.all("w:titlePg").length]).toEqual([["3000"], 1]);
    expect(result.part(result.target(result.values("w:footerReference", "r:id")[0])).text).toBe("Bank");
    expect(result.part("word/settings.xml").all("w:evenAndOddHeaders")).toHaveLength(1);
  });

  test("holds for later sections on the same paper, and for the width of rich text", async () => {
    const letter = docx(TAG, "${notes?rich}", sectionBreak(UPRIGHT), sectionBreak(WIDE), "End");
    const result = await render(letter, { seller: "Acme", notes: "<table><td>a</table>" }, { compile: options });
    expect([result.values("w:pgMar", "w:top"), result.values("w:gridCol", "w:w")]).toEqual([
      ["3000", "3000"],
      ["5906"],
    ]);
  });

  test("says what it replaces and what it leaves out", async () => {
    const letter = file({ header: line("${old}") }, '<#layout "wordy">');
    expect(await kindsOf(letter, options)).toEqual({ seller: "TEXT" });
    expect(await warningsOf(letter, options)).toEqual([
      expect.stringContaining("replaces this template's own header"),
      expect.stringContaining('leaves out the body of "wordy"'),
    ]);
    expect(await warningsOf(docx('<#layout "wordy">', '<#include "wordy">'), options)).toEqual([]);
  });

  test.each([
    [docx("<#if a>", TAG, "</#if>"), "cannot stand inside a block"],
    [file({ header: line(TAG) }, ""), "must stand in the body"],
    [flatOpc(TAG + line("a")), "works only in the body of a Word template"],
    [docx('<#layout "none">'), 'no template named "none"'],
  ])("is refused where it cannot work (%#)", async (template, message) => {
    expect(await refusalOf(template, options)).toEqual([expect.stringContaining(message)]);
  });
});
