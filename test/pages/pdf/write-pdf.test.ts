import { getDocument } from "pdfjs-dist/legacy/build/pdf.mjs";
import { describe, expect, it } from "vitest";
import { DEFAULT_LIMITS } from "../../../src/errors/limits.js";
import { FontLibrary } from "../../../src/pages/fonts/font-library.js";
import { canDraw } from "../../../src/pages/pdf/can-draw.js";
import { line, page, picture, PICTURES, write } from "./frames.js";

const read = async (pages, options) =>
  getDocument({ data: new Uint8Array(await write(pages, options)), verbosity: 0 }).promise;
const textItems = async (pdf, number = 1) => (await (await pdf.getPage(number)).getTextContent()).items;
const textOf = async (pdf, number) => (await textItems(pdf, number)).map(({ str }) => str).join("");
const heading = (title, level) => ({ type: "target", x: 0, y: 0, heading: { title, level } });
const link = (to) => ({ type: "link", x: 10, y: 20, width: 30, height: 5, link: to });

describe("text", () => {
  it.each(["Calibri", "Cambria", "Century Gothic"])("can be copied as it was typed in %s", async (family) => {
    const text = "Zoë (office) \\ fjord, Żółć, Ελλάδα, Москва ½ ☑";
    expect(await textOf(await read([page(line(text, { family, size: 8 }))]))).toBe(text);
  });

  it("stands where its frames and words put it", async () => {
    const [item] = line("left right", { x: 5, y: 7 });
    item.starts[2] = 150;
    const frame = { type: "frame", x: 10, y: 20, items: [{ type: "frame", x: 1, y: 2, items: [item] }] };
    const words = (await textItems(await read([page(frame)]))).filter(({ str }) => str.trim());
    expect(words.map(({ transform }) => transform.slice(4))).toEqual([
      [16, 171],
      [expect.closeTo(161, 1), 171],
    ]);
  });

  it("gives the same bytes whatever was written before", async () => {
    const letter = (fonts) => write([page(line("Dear Ada\u00a0L. ∑ office", { fonts }), picture(PICTURES.GIF.bytes))]);
    const first = await letter(await FontLibrary.open([], []));
    await write([page(line("Żółć ≠ \u202f fjord Ω"))]);
    expect((await letter()).equals(first)).toBe(true);
  });

  it("takes pages one by one", async () => {
    function* pages() {
      const reused = page();
      for (const name of ["one", "two"]) yield Object.assign(reused, { items: line(name) });
    }
    const pdf = await read(pages());
    expect([await textOf(pdf, 1), await textOf(pdf, 2)]).toEqual(["one", "two"]);
  });
});

describe("finding one's way", () => {
  it("puts a link where its turned frame does, and keeps its address whole", async () => {
    const items = [link({ url: "https://example.org/ä (1\\?a=%20" })];
    const pdf = await read([page({ type: "frame", x: 100, y: 50, transform: [0, 1, -1, 0, 0, 0], items })]);
    expect(await (await pdf.getPage(1)).getAnnotations()).toMatchObject([
      { rect: [75, 110, 80, 140], unsafeUrl: "https://example.org/%C3%A4%20(1\\?a=%20" },
    ]);
  });

  it("leads to a target on a later page, and drops a link to none", async () => {
    const target = { type: "target", x: 3, y: 4, name: "end" };
    const frame = { type: "frame", x: 10, y: 10, transform: [2, 0, 0, 2, 0, 0], items: [target] };
    const pdf = await read([page(link({ target: "end" }), link({ target: "nowhere" })), page(frame)]);
    const [{ dest }, ...others] = await (await pdf.getPage(1)).getAnnotations();
    expect([await pdf.getPageIndex(dest[0]), dest[2], dest[3], others]).toEqual([1, 16, 182, []]);
  });

  it("nests the outline, also where levels are skipped", async () => {
    const pdf = await read([page(heading("Vorwort)", 1), heading("Ä", 0), heading("deep", 3)), page(heading("中", 1))]);
    expect(await pdf.getOutline()).toMatchObject([
      { title: "Vorwort)", items: [] },
      { title: "Ä", items: [{ title: "deep" }, { title: "中" }] },
    ]);
  });

  it("states its title, author, language and date", async () => {
    const facts = { title: "A <b> & (ü", author: "Zoë", language: "de-CH", date: new Date("2024-03-05T06:07:08Z") };
    const { info, metadata } = await (await read([page()], { ...facts, archive: true })).getMetadata();
    expect(info).toMatchObject({ Title: facts.title, Author: "Zoë", Language: "de-CH" });
    expect(info.CreationDate).toBe("D:20240305060708Z");
    expect(metadata.get("dc:title")).toBe(facts.title);
  });
});

describe("pictures", () => {
  const limited = (limits) => ({ limits: { ...DEFAULT_LIMITS, ...limits } });

  it("holds a JPEG once, and as it is", async () => {
    const { bytes } = PICTURES.JPEG;
    const pdf = await write([page(picture(bytes)), page(picture(bytes))]);
    expect(pdf.indexOf(bytes)).toBeGreaterThan(0);
    expect(pdf.indexOf(bytes)).toBe(pdf.lastIndexOf(bytes));
  });

  it.each(Object.keys(PICTURES))("names the place of a %s that is cut off or too large", async (kind) => {
    const { bytes } = PICTURES[kind];
    expect(canDraw(bytes)).toBe(true);
    await expect(write([page(picture(bytes.subarray(0, -20)))])).rejects.toMatchObject({
      problems: [{ location: "body, paragraph 3", message: expect.stringContaining("damaged") }],
    });
    await write([page(picture(bytes))]);
    await expect(write([page(picture(bytes))], limited({ picturePixels: 255 }))).rejects.toThrow(
      "body, paragraph 3: The picture has too many pixels (16 × 16): MAX_PICTURE_PIXELS is 255.",
    );
  });

  it("refuses a PNG whose rows are damaged", async () => {
    const bytes = Buffer.from(PICTURES.PNG.bytes);
    bytes.fill(0xff, bytes.indexOf("IDAT") + 10, bytes.indexOf("IDAT") + 20);
    await expect(write([page(picture(bytes))])).rejects.toThrow("body, paragraph 3: The picture is damaged.");
  });

  it("knows what it cannot draw", () => {
    const others = ["", "<svg/>", "BMW is a make of car", `${"\x01".padEnd(40, "\0")} EMF`];
    expect(others.filter((text) => canDraw(Buffer.from(text, "latin1")))).toEqual([]);
  });

  it("stops at the limit of a document's size", async () => {
    await expect(write([page(line("a"))], limited({ documentBytes: 1000 }))).rejects.toThrow("MAX_DOCUMENT_BYTES");
  });
});
