import { chart, table, text, title } from "./deck.js";

const OFF_THE_SLIDE = [980, 28, 260, 40];
const months = (...pairs) =>
  pairs.map(([plan, sales], index) => ({ name: ["April", "May", "June"][index], plan, sales }));

export const salesReview = {
  accent: "1D4ED8",
  layout: [text("${company} · Sales review ${quarter}", { at: [48, 500, 864, 26], size: 11, colour: "tx2" })],
  slides: [
    {
      shapes: [
        title("Sales review ${quarter}", [48, 170, 620, 70]),
        text("${presentedOn?string('d MMMM yyyy')}", { at: [48, 240, 620, 40], size: 20, colour: "tx2" }),
        text("Every figure is in the ${url?link('online report')}.", { at: [48, 290, 620, 40] }),
        text("@{url?qr}", { at: [730, 170, 180, 180] }),
      ],
    },
    {
      shapes: [
        title("The quarter at a glance"),
        text("${summary?markdown}", { at: [48, 110, 380, 360] }),
        chart(
          [
            ["", "Sales"],
            ["${regions[].name}", "${regions[].total}"],
            ["Sample", 320],
            ["Sample", 240],
          ],
          { at: [450, 110, 462, 360], title: "Sales by region, in thousands" },
        ),
      ],
    },
    {
      shapes: [
        text("<#list regions as region>", { at: OFF_THE_SLIDE }),
        title("${region.name}"),
        text("${region.points[]}", { at: [48, 100, 380, 180], bullets: true }),
        table(
          [
            ["Month", "Plan", "Sales"],
            ["${region.months[].name}", "${region.months[].plan}", "${region.months[].sales}"],
          ],
          { at: [55, 320, 360, 68], aligns: ["l", "r", "r"] },
        ),
        chart(
          [
            ["", "Sales", "Plan"],
            ["${region.months[].name}", "${region.months[].sales}", "${region.months[].plan}"],
            ["Sample", 110, 100],
          ],
          { at: [450, 110, 462, 360] },
        ),
        text("Behind plan", {
          at: [772, 44, 140, 32],
          alt: "<#if region.isBehind>",
          fill: "accent2",
          bold: true,
          size: 14,
          align: "ctr",
          anchor: "ctr",
        }),
        text("</#list>", { at: OFF_THE_SLIDE.with(1, 80) }),
      ],
      notes: "Questions on ${region.name} go to its sales desk.",
    },
    {
      shapes: [
        text("<#if margins??>", { at: OFF_THE_SLIDE }),
        title("Margins (internal)"),
        text("${margins[]}", { at: [48, 100, 864, 360], bullets: true }),
        text("</#if>", { at: OFF_THE_SLIDE.with(1, 80) }),
      ],
    },
  ],
  settings: {
    description: "A deck with a slide and a chart for each region, and a slide that may be left out",
    locale: "en-GB",
    fields: [{ path: "url", label: "Address of the online report", format: "URL" }],
  },
  data: {
    company: "Example Energy Services",
    quarter: "Q2 2026",
    presentedOn: "2026-07-09",
    url: "https://example.com/sales/2026-q2",
    summary:
      "Sales reached **941 thousand**, 1% above plan.\n\n- North won two large roofs\n- South lost May to late deliveries\n- West keeps growing\n  - with the same team",
    regions: [
      {
        name: "North",
        total: 402,
        isBehind: false,
        points: ["Two warehouse roofs signed in June", "Service contracts renewed in full"],
        months: months([120, 118], [125, 131], [130, 153]),
      },
      {
        name: "South",
        total: 296,
        isBehind: true,
        points: ["Inverters came five weeks late", "The backlog is cleared by August"],
        months: months([105, 108], [110, 79], [115, 109]),
      },
      {
        name: "West",
        total: 243,
        isBehind: false,
        points: ["A third of new clients came by referral"],
        months: months([70, 74], [75, 81], [80, 88]),
      },
    ],
    margins: ["Installation: 18%, down one point", "Service: 41%, unchanged"],
  },
};
