import { describe, expect, it } from "vitest";
import {
  bookmark,
  cell,
  float,
  laidOut,
  lineBreak,
  lines,
  note,
  p,
  pageField,
  pagesOf,
  placement,
  placesOf,
  row,
  section,
  sides,
  TAB,
  table,
} from "./flows.js";

const pages = (...blocks) => pagesOf(section(blocks));
const places = (...blocks) => placesOf(section(blocks));
const numbered = (name, from, to) => Array.from({ length: to - from + 1 }, (_, index) => `${name}${from + index}`);

describe("lines", () => {
  it.each([
    ["after spaces", "aaaaaaaaaa bbbbbbbbb cc", ["aaaaaaaaaa bbbbbbbbb", "cc"]],
    ["after a hyphen", "aaaaaaaaaa bbbbb-ccccc", ["aaaaaaaaaa bbbbb-", "ccccc"]],
    ["not after a slash or a minus", "aaaaaaaaaaaaaaaaaa -5/6", ["aaaaaaaaaaaaaaaaaa", "-5/6"]],
    ["at a soft hyphen, which then shows", "aa\u00adaaaaaaaa bbbbb\u00adccccc", ["aaaaaaaaaa bbbbb-", "ccccc"]],
    ["in a word that is too long", "a".repeat(45), ["a".repeat(20), "a".repeat(20), "aaaaa"]],
    ["between ideographs, but not before a closing sign", `${"字".repeat(20)}」字`, ["字".repeat(19), "字」字"]],
  ])("break %s", (_, text, expected) => expect(pages(text)).toEqual([expected]));

  it("keep a word whole that is in two styles", () => {
    expect(pages(["aaaaaaaaaaaaaaa bbb", "ccc"])).toEqual([["aaaaaaaaaaaaaaa", "bbbccc"]]);
  });

  it("are aligned, and justified but for the last", () => {
    expect(places(p("ab  ", { align: "right" }), p("cd", { align: "center" }))).toEqual({ ab: [90, 0], cd: [45, 10] });
    expect(places(p("aaaaaaaa bbbbbbbb cccc d", { align: "justify" }))).toMatchObject({
      bbbbbbbb: [60, 0],
      d: [25, 10],
    });
  });

  it("follow tab stops of each kind", () => {
    const at = (align, text) => p([TAB, text], { tabs: [{ position: 60, align }] });
    expect(
      places(p([TAB, "a"]), at("left", "b"), at("center", "cc"), at("right", "d"), at("decimal", "1,234.50")),
    ).toEqual({
      a: [30, 0],
      b: [60, 10],
      cc: [55, 20],
      d: [55, 30],
      "1,234.50": [35, 40],
    });
    expect(pages(p(["a", TAB, "9"], { tabs: [{ position: 50, align: "right", leader: "." }] }))).toEqual([
      ["a........9"],
    ]);
  });

  it("are spaced by the larger of two paragraphs' spaces, and by their own rule", () => {
    const double = p("b", { spaceBefore: 4, lineSpacing: { rule: "multiple", value: 2 } });
    expect(places(p("a", { spaceAfter: 6 }), double, "c")).toEqual({ a: [0, 0], b: [0, 16], c: [0, 36] });
  });
});

describe("pages", () => {
  it("leave no widow and no orphan", () => {
    expect(pages(lines("a", 7), lines("b", 4, { avoidsWidows: true }))[1]).toEqual(["b3", "b4"]);
    expect(pages(lines("a", 9), lines("b", 4, { avoidsWidows: true }))[1]).toEqual(numbered("b", 1, 4));
  });

  it("keep lines together, and headings with what follows", () => {
    const heading = (text) => p(text, { keepsWithNext: true });
    expect(pages(lines("a", 6), heading("h"), heading("i"), lines("b", 3, { keepsLines: true }))[1]).toEqual([
      "h",
      "i",
      "b1",
      "b2",
      "b3",
    ]);
  });

  it("break a chain of headings that is longer than a page", () => {
    expect(pages(...numbered("h", 1, 12).map((text) => p(text, { keepsWithNext: true })))[1]).toEqual(["h11", "h12"]);
  });

  it("count themselves, also for a reference to a later one", () => {
    const headers = { default: [p([pageField("page"), "/", pageField("pages")])] };
    const blocks = [
      ["see ", pageField("page", { bookmark: "end" })],
      ["a", lineBreak("page")],
      [bookmark("end"), "b"],
    ];
    expect(pagesOf(section(blocks, { headers }))).toEqual([
      ["1/2", "see 2", "a"],
      ["2/2", "b"],
    ]);
  });

  it("give way to a tall header", () => {
    expect(placesOf(section(["a"], { headers: { default: [lines("h", 3)] } })).a).toEqual([0, 15]);
  });

  it("start a section on an odd page", () => {
    expect(pagesOf(section(["a"]), section(["b"], { start: "oddPage" }))).toEqual([["a"], [""], ["b"]]);
  });

  it("balance columns that another section follows", () => {
    const columns = [
      { x: 0, width: 40 },
      { x: 60, width: 40 },
    ];
    expect(pagesOf(section([lines("a", 4)], { columns }), section(["b"], { start: "continuous" }))).toEqual([
      ["a1|a3", "a2|a4", "b"],
    ]);
  });

  it("hold the footnotes of their lines, and carry a long one on", () => {
    expect(pages(["x", note(lines("n", 2))], lines("a", 8))).toEqual([
      ["x", ...numbered("a", 1, 7), "n1", "n2"],
      ["a8"],
    ]);
    expect(pages(["x", note(lines("n", 11))], "y")).toEqual([
      ["x", ...numbered("n", 1, 9)],
      ["y", "n10", "n11"],
    ]);
  });
});

describe("tables", () => {
  it("repeat their heading, and split a row only where they may", () => {
    const rows = (more) => [row(["head"], { isHeading: true }), [lines("a", 7)], row([lines("b", 4)], more)];
    expect(pages(table([100], rows()))[1]).toEqual(["head", "b3", "b4"]);
    expect(pages(table([100], rows({ maySplit: false })))[1]).toEqual(["head", ...numbered("b", 1, 4)]);
  });

  it("leave no heading alone at the foot of a page", () => {
    expect(pages(lines("a", 9), table([100], [row(["head"], { isHeading: true }), ["b"]]))[1]).toEqual(["head", "b"]);
  });

  it("split a row that is taller than any page, whatever it asks", () => {
    const tall = table([50, 50], [row([lines("a", 25), "b"], { maySplit: false, height: 900 })]);
    expect(pages(tall).flat()).toEqual(["a1|b", ...numbered("a", 2, 25)]);
  });

  it("carry a merged cell's text over a page break", () => {
    const rows = [[cell(lines("m", 3), { rowSpan: 3 }), "a"], [cell("b", { column: 1 })], [cell("c", { column: 1 })]];
    expect(pages(lines("x", 8), table([50, 50], rows)).map((page) => page.slice(-2))).toEqual([
      ["m1|a", "m2|b"],
      ["m3|c"],
    ]);
  });

  it("widen a column for a long word only with autofit", () => {
    const rows = [["aaaaaaaaaaaa", "b"]];
    expect(places(table([40, 60], rows, { autofit: "within" })).b).toEqual([60, 0]);
    expect(places(table([40, 60], rows)).b).toEqual([40, 0]);
  });

  it("share the room among columns that have no width", () => {
    expect(places(table([0, 0], [["a", "b"]])).b).toEqual([50, 0]);
  });

  it("tell of text that a row of fixed height hides", () => {
    const { warnings } = laidOut(section([table([100], [row([lines("a", 2)], { height: 10, isHeightExact: true })])]));
    expect(warnings).toEqual([
      { code: "MISSING_IN_PDF", location: "a table", message: expect.stringContaining('"a2" is cut off') },
    ]);
  });
});

it("tells of text beyond the page's edge", () => {
  const warningsOf = (width) => laidOut(section([table([width, 40], [["a", "last"]])])).warnings;
  expect(warningsOf(100)).toEqual([]);
  expect(warningsOf(110)).toEqual([
    { code: "MISSING_IN_PDF", location: "page 1", message: expect.stringContaining('"last" runs over') },
  ]);
});

describe("floats", () => {
  it("have text on both sides, or only above and below", () => {
    expect(places([float(20, 10, { x: 40 }), "aaaaaa bbbbbb c"])).toEqual({
      aaaaaa: [0, 0],
      bbbbbb: [60, 0],
      c: [95, 0],
    });
    expect(places([float(20, 25, { wrap: "neither" }), "a"]).a).toEqual([0, 25]);
  });

  it("push aside text that stands before their anchor", () => {
    expect(places("a", [float(30, 10, { yFrom: "margin" }), "b"])).toEqual({ a: [30, 0], b: [0, 10] });
  });

  it("make a text box as tall as its text", () => {
    const box = {
      type: "textBox",
      x: 0,
      y: 0,
      width: 100,
      height: 5,
      insets: sides(0),
      fits: "height",
      blocks: [lines("t", 3)],
    };
    expect(places([float(100, 5, {}, [box]), "a"]).a).toEqual([0, 30]);
  });

  it("may be tables, which run on in the text when they are long", () => {
    const floating = (count) => table([40], [[lines("t", count)]], { placement: placement() });
    expect(places(floating(1), "a")).toEqual({ a: [40, 0], t1: [0, 0] });
    expect(pages(floating(12), "a")[1]).toEqual(["t11", "t12", "a"]);
  });
});
