import { crackedPanel, dustyInverter, looseCable } from "./artwork.js";
import { chartRun } from "./chart.js";
import { cell, COLOURS, fact, p, placeholder, strong, table, tag, TEXT_WIDTH } from "./markup.js";

const accent = "0F766E";
const heading = (text) => cell(p("TableHeading", text), { shade: accent });
const facts = (...pairs) => pairs.map((pair) => cell(fact(...pair), { shade: COLOURS.tint }));

const body = [
  table(
    "TableLayout",
    [8166, 1700],
    [[cell(p("Title", "Inspection report") + p("Subtitle", "${subject}"), { middle: true }), p("Amount", "@{url?qr}")]],
  ),
  p("Note", "Scan the code or open the ", "${url?link('online report')}", " for the full measurements."),
  table(
    "TableRuled",
    [2866, 2600, 2400, 2000],
    [
      facts(
        ["Client", "${client}"],
        ["Inspected by", "${inspector}"],
        ["Date", "${inspectedOn?string('d MMMM yyyy')}"],
        ["Findings", "${findings?size}"],
      ),
    ],
  ),
  p("Heading1", "Summary"),
  p("Normal", "${summary?rich}"),
  p("Normal", chartRun(1, TEXT_WIDTH, 2200)),
  p("Heading1", "Findings"),
  table(
    "TableRuled",
    [2766, 5200, 1900],
    [
      ["Picture", "Finding", "Priority"].map(heading),
      [
        p(
          "TableText",
          tag("<#list findings as finding>"),
          placeholder(1, 1950, 1300, "The finding"),
          "@{finding.photo}",
        ),
        p("TableText", strong("${finding?counter}. ${finding.title}")) + p("TableText", "${finding.details?markdown}"),
        p("TableText", "${finding.priority}", tag("</#list>")),
      ],
    ],
    { header: true },
  ),
  p("Heading1", "Next steps"),
  p("Normal", "${nextSteps?markdown}"),
].join("");

export const report = {
  accent,
  company: "Example Energy Services",
  reference: "Report ${number}",
  footnote: "Prepared for ${client}",
  body,
  chart: {
    title: "Yield in kWh",
    rows: [
      ["", "Measured", "Expected"],
      ["${yields[].month}", "${yields[].measured}", "${yields[].expected}"],
      ["Sample", 900, 1000],
    ],
  },
  settings: {
    description: "An inspection report with rich text, a chart, a QR code and pictures in rows",
    locale: "en-GB",
    fields: [
      { path: "number", label: "Report number" },
      { path: "url", label: "Address of the online report", format: "URL" },
      { path: "findings[].priority", kind: "CHOICE", options: ["High", "Medium", "Low"] },
    ],
  },
  data: {
    number: "IR-2026-031",
    subject: "Rooftop solar array, warehouse 2",
    client: "Sample Logistics Ltd",
    inspector: "Field engineer, team north",
    inspectedOn: "2026-05-18",
    url: "https://example.com/reports/IR-2026-031",
    summary:
      "<p>The array is <strong>safe to operate</strong> and delivers 96% of its expected output. " +
      'String B is <span style="color: #b91c1c">below its target</span> because of one damaged module.</p>' +
      '<table><thead><tr><th>String</th><th align="right">Expected</th><th align="right">Measured</th><th>Result</th></tr></thead>' +
      '<tbody><tr><td>A, south</td><td align="right">12.0 kW</td><td align="right">11.9 kW</td><td>Passed</td></tr>' +
      '<tr><td>B, west</td><td align="right">10.5 kW</td><td align="right">9.7 kW</td><td><em>Repair needed</em></td></tr></tbody></table>',
    yields: [
      { month: "January", measured: 640, expected: 630 },
      { month: "February", measured: 1010, expected: 1020 },
      { month: "March", measured: 1750, expected: 1810 },
      { month: "April", measured: 2420, expected: 2560 },
    ],
    findings: [
      {
        title: "Cracked glass on module B-14",
        details:
          "An impact has broken the front glass.\n\n- Hot spot **21 °C** above its neighbours\n- No moisture inside yet",
        priority: "High",
        photo: crackedPanel,
      },
      {
        title: "Cable resting on the roof",
        details:
          "Two clips have failed under row 3. The insulation is *still intact*, but lies in standing water after rain.",
        priority: "Medium",
        photo: looseCable,
      },
      {
        title: "Dust in the inverter's air intake",
        details: "The log shows warning `W-17` on four warm days. Output was not reduced.",
        priority: "Low",
        photo: dustyInverter,
      },
    ],
    nextSteps:
      "1. Replace module B-14 **within 14 days**.\n2. Clip the cable back and clean the intake on the same visit.\n" +
      "3. [Book the next inspection](https://example.com/book) for May 2027.",
  },
};
