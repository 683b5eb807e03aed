import { describe, expect, it } from "vitest";
import { chart, table, text, title } from "../../../scripts/examples/deck.js";
import { compile } from "../../../src/index.js";
import { fill, pptx, pptxWith } from "./read-deck.js";

const LONG = "A sentence that goes on for long enough to need a second line in a narrow box. ";
const names = (count) => Array.from({ length: count }, (_, index) => `Row${index}`);
// The slide is 540 pt high, and each row 30.
const accounts = (options = {}) => table([["Account"], ["${rows[]}"]], { at: [48, 120, 400, 60], ...options });
const paginated = (rows, at = [48, 120, 400, 30 * rows.length]) => table(rows, { at, alt: "<#paginate>" });

async function filled(file, data) {
  const warnings = [];
  const deck = await fill(file, data, { onWarning: (warning) => warnings.push(warning) });
  return { ...deck, warnings, said: warnings.map(({ message }) => message).join() };
}

describe("what does not fit is told", () => {
  it("tells of rows below the slide, and only of those", async () => {
    expect((await filled(pptx([accounts()]), { rows: names(13) })).warnings).toEqual([]);
    expect((await filled(pptx([accounts()]), { rows: names(14) })).warnings).toEqual([
      {
        code: "SLIDE_OVERFLOW",
        location: 'slide 1, shape "Table 2"',
        message:
          "On slide 1 of the result, the table runs about 30 pt past the slide's edge. Type <#paginate> in its alt text to continue it on further slides.",
      },
    ]);
  });

  it("tells when data is only checked, as a batch's is", async () => {
    const codes = [];
    await (
      await compile(pptx([accounts()]))
    ).validate({ rows: names(14) }, { onWarning: ({ code }) => codes.push(code) });
    expect(codes).toEqual(["SLIDE_OVERFLOW"]);
  });

  it("measures the text in a table's cells", async () => {
    expect((await filled(pptx([accounts()]), { rows: [LONG.repeat(20)] })).said).toContain("past the slide's edge");
  });

  it("names the shape below, unless the document leaves that out", async () => {
    const file = pptx([accounts(), text("Note", { at: [48, 300, 400, 30], alt: "<#if noted>" })]);
    expect((await filled(file, { rows: names(8), noted: true })).said).toContain('90 pt over the shape "Text 3"');
    expect((await filled(file, { rows: names(8), noted: false })).warnings).toEqual([]);
  });

  it("counts the layout's shapes, but no background and nothing beside", async () => {
    const around = [text("", { at: [0, 0, 960, 400], fill: "bg2" }), text("Beside", { at: [500, 300, 100, 30] })];
    const file = pptxWith({ layout: [text("Footer", { at: [0, 480, 960, 30] })] }, [...around, accounts()]);
    expect((await filled(file, { rows: names(11) })).warnings).toEqual([]);
    expect((await filled(file, { rows: names(12) })).said).toContain("over the shape");
  });

  it("follows a text's size, its anchor and its turn", async () => {
    const said = async (shape, count) => (await filled(pptx([shape]), { words: LONG.repeat(count) })).said;
    const at = [48, 440, 400, 60];
    expect(await said(text("${words}", { at }), 1)).toBe("");
    expect(await said(text("${words}", { at }), 4)).toContain("the text runs");
    expect(await said(text("${words}", { at, size: 8 }), 4)).toBe("");
    expect(await said(text("${words}", { at, anchor: "b" }), 4)).toBe("");
    const changed = (old, fresh) => (slide, id) => text("${words}", { at })(slide, id).replace(old, fresh);
    expect(await said(changed("<a:xfrm>", '<a:xfrm rot="10800000">'), 4)).toBe("");
    expect(await said(changed('wrap="square"', 'wrap="none"'), 1)).toBe("");
    expect(await said(changed('wrap="square"', 'wrap="none"'), 2)).toContain("past the slide's edge");
  });

  it("takes a title's size and frame from the master, and tells once of many slides", async () => {
    const file = pptx([title("${titles[]}")]);
    const { warnings } = await filled(file, { titles: [LONG, LONG.repeat(3), LONG.repeat(3)] });
    expect(warnings.map(({ message }) => message)).toEqual([expect.stringContaining("On slide 2 and 1 more of")]);
  });
});

describe("<#paginate>", () => {
  it("continues on copies of the slide, each with the heading, its notes and its own chart", async () => {
    const figures = chart(
      [
        ["", "Sum"],
        ["All", "${sum}"],
      ],
      { at: [500, 120, 400, 200] },
    );
    const shapes = [title("${name}"), accounts({ alt: "Accounts <#paginate>" }), figures];
    const file = pptx({ shapes, notes: "Of ${name}" }, ["End"]);
    const { slides, warnings, files } = await filled(file, { name: "North", sum: 7, rows: names(30) });
    const pages = slides.slice(0, -1);
    expect(pages.map(({ rows }) => rows.length)).toEqual([13, 13, 7]);
    expect(pages.flatMap(({ rows }) => rows.slice(1).flat())).toEqual(names(30));
    for (const { rows, paragraphs, notes, charts, xml } of pages) {
      expect([rows[0], paragraphs, notes, charts[0].rows[1]]).toEqual([["Account"], ["North"], "Of North", ["All", 7]]);
      expect(xml).toContain('descr="Accounts"');
    }
    expect(Object.keys(files).filter((name) => /charts\/[^/]*\.xml$/.test(name))).toHaveLength(3);
    expect([slides.at(-1).paragraphs, warnings]).toEqual([["End"], []]);
  });

  it("breaks by measured heights, above the next shape", async () => {
    const file = pptx([accounts({ alt: "<#paginate>" }), text("Note", { at: [48, 300, 400, 30] })]);
    const { slides, warnings } = await filled(file, { rows: ["a", "b", "c", "d", LONG.repeat(4), "e", "f"] });
    expect([slides.map(({ rows }) => rows.length - 1), warnings]).toEqual([[4, 2, 1], []]);
  });

  it("gives each copy of a repeated slide its own pages, and each page its links", async () => {
    const file = pptx([title("${groups[].name}"), paginated([["Link"], ["${groups[].urls[]?link('x')}"]])]);
    const urls = names(14).map((name) => `https://example.com/${name}`);
    const { slides } = await filled(file, {
      groups: [
        { name: "A", urls },
        { name: "B", urls: [urls[0]] },
      ],
    });
    expect(slides.map(({ paragraphs, links }) => [paragraphs[0], links])).toEqual([
      ["A", urls.slice(0, 12)],
      ["A", urls.slice(12)],
      ["B", [urls[0]]],
    ]);
  });

  it("shows a merged cell again on the next slide", async () => {
    const file = pptx([
      paginated([
        ["Area", "Name"],
        ["${rows[].area?merge}", "${rows[].name}"],
      ]),
    ]);
    const { slides } = await filled(file, { rows: names(14).map((name) => ({ area: "North", name })) });
    expect(slides[1].rows.map(String)).toEqual(["Area,Name", "North,Row12", "^,Row13"]);
  });

  it("keeps a group's heading with its first row", async () => {
    const file = pptx([paginated([["Name"], ["${groups[].name}"], ["${groups[].rows[]}"]])]);
    const { slides } = await filled(file, {
      groups: [
        { name: "A", rows: names(10) },
        { name: "B", rows: ["x"] },
      ],
    });
    expect(slides[1].rows.flat()).toEqual(["Name", "B", "x"]);
  });

  it("leaves out the shorter of two tables once it has ended", async () => {
    const file = pptx([paginated([["A"], ["${as[]}"]]), paginated([["B"], ["${bs[]}"]], [500, 120, 400, 60])]);
    const { slides } = await filled(file, { as: ["a"], bs: names(13) });
    expect(slides.map(({ rows }) => rows.length)).toEqual([15, 2]);
  });

  it("tells of one row that is higher than the slide", async () => {
    const { slides, said } = await filled(pptx([accounts({ alt: "<#paginate>" })]), {
      rows: ["a", LONG.repeat(30), "b"],
    });
    expect([slides.length, said]).toEqual([3, expect.stringMatching(/^On slide 2 .* One row is higher/)]);
  });

  it("is refused on anything but a table", async () => {
    await expect(compile(pptx([text("a", { alt: "<#paginate>" })]))).rejects.toThrow("continues only a table");
  });
});

describe("PowerPoint's limits", () => {
  it("continues a table of more than 1,000 rows, and says so", async () => {
    const { slides, warnings } = await filled(pptx([accounts()]), { rows: names(1000) });
    expect(slides.flatMap(({ rows }) => rows.slice(1).flat())).toEqual(names(1000));
    expect([slides.length, warnings.map(({ code }) => code)]).toEqual([84, ["TABLE_CONTINUED"]]);
  });

  it("refuses what cannot continue", async () => {
    const rows = names(1001);
    await expect(fill(pptxWith({ layout: [accounts()] }, ["a"]), { rows })).rejects.toThrow("1,000 rows");
    const wide = pptx([table([["<#columns rows as row>${row}</#columns>"]])]);
    await expect(fill(wide, { rows })).rejects.toThrow("1,000 columns");
  });
});
