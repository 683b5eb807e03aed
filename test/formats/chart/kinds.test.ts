import { expect, it } from "vitest";
import { chart } from "../../../scripts/examples/deck.js";
import { kindsOf } from "../../support/render.js";
import { fill, pptx } from "../powerpoint/read-deck.js";

const ROWS = [
  ["", "Y"],
  ["${points[].x}", "${points[].y!}"],
  ["Sample", 4],
];
const as = (type) => (xml) => xml.replaceAll("c:barChart", `c:${type}Chart`);
const asXy = (xml) => xml.replaceAll("c:cat>", "c:xVal>").replaceAll("c:val>", "c:yVal>");
const deckWith = (edit) => pptx([chart(ROWS, { edit })]);
const seriesOf = async (edit, points) => (await fill(deckWith(edit), { points })).charts[0].series;

it.each(["bar3D", "line", "line3D", "area", "area3D", "pie", "pie3D", "doughnut", "radar"])(
  "fills a %s chart",
  async (type) => {
    expect(
      await seriesOf(as(type), [
        { x: "a", y: 1 },
        { x: "b", y: 2 },
      ]),
    ).toEqual([[["Y"], ["a", "b"], ["1", "2"]]]);
  },
);

it("plots numbers on both axes of a scatter chart, and sizes bubbles", async () => {
  const points = [
    { x: 0.5, y: 1 },
    { x: 3, y: 2 },
  ];
  const withSizes = (xml) => asXy(xml).replace(/<c:yVal>(.*)<\/c:yVal>/, "$&<c:bubbleSize>$1</c:bubbleSize>");
  expect((await kindsOf(deckWith(asXy)))["points[].x"]).toBe("NUMBER");
  expect(await seriesOf((xml) => as("scatter")(asXy(xml)), points)).toEqual([[["Y"], ["0.5", "3"], ["1", "2"]]]);
  expect((await seriesOf((xml) => as("bubble")(withSizes(xml)), points))[0][3]).toEqual(["1", "2"]);
});

it("fills both plots of a combined chart", async () => {
  const combined = (xml) =>
    xml.replace(
      /<c:barChart>.*<\/c:barChart>/,
      (bars) => bars + as("line")(bars).replace('idx val="0"', 'idx val="1"'),
    );
  expect((await seriesOf(combined, [{ x: "a", y: 1 }])).map((series) => series[2])).toEqual([["1"], ["1"]]);
});

it("leaves a gap for an absent value", async () => {
  const { charts } = await fill(deckWith(String), { points: [{ x: "a" }, { x: "b", y: 2 }] });
  expect(charts[0].xml).toContain('<c:ptCount val="2"/><c:pt idx="1"><c:v>2</c:v></c:pt></c:numCache>');
});

it("takes dates on a date axis", async () => {
  const dated = (xml) => xml.replaceAll("c:catAx", "c:dateAx");
  expect((await kindsOf(deckWith(dated)))["points[].x"]).toBe("DATE");
  expect(await seriesOf(dated, [{ x: "2026-01-01", y: 1 }])).toEqual([[["Y"], ["46023"], ["1"]]]);
});
