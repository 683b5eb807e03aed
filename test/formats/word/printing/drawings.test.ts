import { describe, expect, it } from "vitest";
import { p, picture, PLACEHOLDER, xml } from "../../../support/word.js";
import { inlinesOf, inRun, textOf, unknownIn } from "./read.js";

const emu = (points) => points * 12700;
const transform = (x, y, width, height, more = "") =>
  `<a:xfrm><a:off x="${emu(x)}" y="${emu(y)}"/><a:ext cx="${emu(width)}" cy="${emu(height)}"/>${more}</a:xfrm>`;
const RED = '<a:solidFill><a:srgbClr val="FF0000"/></a:solidFill>';
const shape = (properties, rest = "") => `<wps:wsp><wps:spPr>${properties}</wps:spPr>${rest}</wps:wsp>`;
const textBox = (text, body = "") =>
  `<wps:txbx><w:txbxContent>${p(text).markup}</w:txbxContent></wps:txbx><wps:bodyPr>${body}</wps:bodyPr>`;

/** As Word saves it, with older markup beside it. */
function anchored(content, wrap = "<wp:wrapNone/>") {
  const anchor = `<wp:anchor behindDoc="1" relativeHeight="7" distL="${emu(9)}">
    <wp:positionH relativeFrom="margin"><wp:align>right</wp:align></wp:positionH>
    <wp:positionV relativeFrom="page"><wp:posOffset>${emu(30)}</wp:posOffset></wp:positionV>
    <wp:extent cx="${emu(200)}" cy="${emu(100)}"/>${wrap}<a:graphic><a:graphicData>${content}</a:graphicData></a:graphic></wp:anchor>`;
  const choice = `<mc:Choice Requires="wps"><w:drawing>${anchor}</w:drawing></mc:Choice>`;
  return p(
    inRun(`<mc:AlternateContent>${choice}<mc:Fallback><w:pict><v:arc/></w:pict></mc:Fallback></mc:AlternateContent>`),
  );
}

describe("DrawingML", () => {
  it("crops a picture, and holds its file once", async () => {
    const whole = picture({ width: emu(100), height: emu(50) });
    const cropped = xml(whole.markup.replace("<a:stretch>", '<a:srcRect l="25000" r="25000"/>$&'));
    const [first, second] = (await inlinesOf({}, p(whole, cropped))).map(({ graphic }) => graphic.parts[0].items[0]);
    expect(first).toMatchObject({ width: 100, height: 50, image: { bytes: PLACEHOLDER } });
    expect(second).toMatchObject({ clip: expect.any(Array), items: [{ x: -50, width: 200 }] });
    expect(second.items[0].image).toBe(first.image);
  });

  it("places a text box, which grows with its fill", async () => {
    const [float] = await inlinesOf(
      {},
      anchored(shape(RED, textBox("Note", "<a:spAutoFit/>")), '<wp:wrapSquare wrapText="left"/>'),
    );
    expect(float.placement).toMatchObject({
      x: "end",
      xFrom: "margin",
      y: 30,
      yFrom: "page",
      wrap: "left",
      distance: { left: 9 },
      order: 7,
    });
    expect(float.graphic.parts).toMatchObject([
      { type: "textBox", width: 200, fits: "height", fill: "FF0000", insets: { left: 7.2 } },
    ]);
    expect(float.graphic.parts[0].blocks.map(textOf)).toEqual(["Note"]);
  });

  it("takes a size that is a share of the page", async () => {
    const half = '<wp14:sizeRelH relativeFrom="page"><wp14:pctWidth>50000</wp14:pctWidth></wp14:sizeRelH>';
    const [{ graphic }] = await inlinesOf({}, anchored(shape(RED), `<wp:wrapNone/>${half}`));
    expect([graphic.width, graphic.height]).toEqual([11906 / 40, 100]);
  });

  it("from Word 2013 on, keeps a drawing that text flows around in front", async () => {
    const settings = '<w:compat><w:compatSetting w:name="compatibilityMode" w:val="15"/></w:compat>';
    const floats = await inlinesOf(
      { parts: { settings } },
      anchored(shape(RED)),
      anchored(shape(RED), "<wp:wrapSquare/>"),
    );
    expect(floats.map(({ placement }) => placement.isBehindText)).toEqual([true, false]);
  });

  it("scales the members of a group", async () => {
    const inner = `<a:chOff x="${emu(10)}" y="0"/><a:chExt cx="${emu(20)}" cy="${emu(20)}"/>`;
    const member = shape(`${transform(20, 10, 10, 10)}<a:grpFill/>`, textBox("a"));
    const [float] = await inlinesOf(
      {},
      anchored(`<wpg:wgp><wpg:grpSpPr>${transform(0, 0, 200, 100, inner)}${RED}</wpg:grpSpPr>${member}</wpg:wgp>`),
    );
    expect(float.graphic.parts).toMatchObject([
      { x: 100, y: 50, items: [{ fill: { colour: "FF0000" } }] },
      { x: 100, y: 50, width: 100, height: 50 },
    ]);
  });

  it.each([
    ["a chart", "<c:chart/>"],
    ['the shape "cloud"', shape('<a:prstGeom prst="cloud"/>')],
    ["a gradient", shape("<a:gradFill/>")],
    ["a shadow", shape('<a:effectLst><a:outerShdw dist="9000"/></a:effectLst>')],
    ["a picture that is not in the file", '<pic:pic><pic:blipFill><a:blip r:link="web"/></pic:blipFill></pic:pic>'],
    ["a picture of the type EMF", '<pic:pic><pic:blipFill><a:blip r:embed="emf"/></pic:blipFill></pic:pic>'],
  ])("tells of %s", async (what, content) => {
    const links = [
      ["web", "image", "https://example.org/a.png", true],
      ["emf", "image", "a.emf"],
    ];
    expect(await unknownIn({ links, files: { "word/a.emf": "\x01\0\0\0" } }, anchored(content))).toEqual([
      `body, paragraph 1: ${what}`,
    ]);
  });
});

describe("VML", () => {
  const vml = async (markup) => (await inlinesOf({}, p(inRun(`<w:pict>${markup}</w:pict>`))))[0];

  it("draws a watermark behind the text, turned and half transparent", async () => {
    const { placement, graphic } = await vml(`<v:shape type="#_x0000_t136" fillcolor="silver" stroked="f"
      style="position:absolute;width:400pt;height:200pt;rotation:315;z-index:-5;mso-position-horizontal:center;mso-position-horizontal-relative:margin">
      <v:fill opacity=".5"/><v:textpath style="font-family:&quot;Calibri&quot;" string="DRAFT"/></v:shape>`);
    expect(placement).toMatchObject({ x: "center", xFrom: "margin", isBehindText: true, wrap: "none" });
    const [turned] = graphic.parts;
    expect(turned.transform[1]).toBeCloseTo(-Math.SQRT1_2);
    expect(turned.items[0].items).toMatchObject([
      { ink: { colour: "C0C0C0", opacity: 0.5 }, words: [{ text: "DRAFT" }] },
    ]);
  });

  it("draws a line between its ends", async () => {
    const { placement, graphic } = await vml(
      '<v:line style="position:absolute" from="10pt,1in" to="110pt,1in" strokeweight="2pt" strokecolor="#f00 [3204]"/>',
    );
    expect([placement.x, placement.y, graphic.width, graphic.height]).toEqual([10, 72, 100, 0]);
    expect(graphic.parts[0].items).toMatchObject([
      {
        steps: [
          ["move", 0, 0],
          ["line", 100, 0],
        ],
        stroke: { width: 2, colour: "FF0000" },
      },
    ]);
  });
});
