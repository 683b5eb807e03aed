const [ACCENT, TINT, RULE, GREY] = ["1F4E5F", "E8F1F4", "D5DDE1", "616E7C"];
const MONEY = "[$€-1809]#,##0.00";
const PERCENT = "0.0#%";

const label = (text) => [text, { colour: GREY, size: 9 }];
const fact = (text, format) => [text, { format, align: "right" }];
const heading = (text, align) => [text, { bold: true, colour: "FFFFFF", fill: ACCENT, align }];
const band = (text) => [text, { bold: true, colour: ACCENT, fill: TINT }];
const line = (text, format, align) => [text, { format, align, below: RULE }];
const total = (text, format) => [text, { format, bold: true, size: 12, colour: ACCENT, above: ACCENT }];

const ROWS = [
  {
    height: 34,
    cells: [
      ["Quotation", { bold: true, size: 22, colour: ACCENT }],
      "",
      "",
      "",
      "",
      ["Larkfield Joinery", { bold: true, size: 12, align: "right" }],
    ],
  },
  {
    cells: [
      ["${project}", { size: 11, colour: GREY }],
      "",
      "",
      "",
      "",
      ["4 Mill Lane, Kilkenny", { colour: GREY, align: "right" }],
    ],
  },
  { height: 22 },
  { cells: [label("Prepared for"), "", "", "", label("Number"), fact("${number}", "@")] },
  { cells: [["${customer.name}", { bold: true }], "", "", "", label("Date"), fact("${date}", "d mmm yyyy")] },
  { cells: ["${customer.address}", "", "", "", label("Valid until"), fact("=F5+30", "d mmm yyyy")] },
  { height: 22 },
  {
    height: 22,
    cells: [
      heading("No."),
      heading("Description"),
      heading("Quantity", "right"),
      heading("Unit", "center"),
      heading("Unit price", "right"),
      heading("Amount", "right"),
    ],
  },
  { cells: ["<#list sections as section>"] },
  { height: 20, cells: [band("${section?counter}."), band("${section.title}"), band(), band(), band(), band()] },
  {
    height: 19,
    cells: [
      line("${section?counter}.${section.lines?counter}"),
      line("${section.lines[].text}"),
      line("${section.lines[].quantity}", "#,##0.0"),
      line("${section.lines[].unit}", undefined, "center"),
      line("${section.lines[].price}", MONEY),
      line("=ROUND(C11*E11,2)", MONEY),
    ],
  },
  {
    height: 28,
    cells: [
      "",
      "",
      "",
      "",
      ["Subtotal", { colour: GREY, vertical: "top" }],
      ["=SUM(F11)", { format: MONEY, bold: true, vertical: "top" }],
    ],
  },
  { cells: ["</#list>"] },
  { height: 19, cells: ["", "", "", "Net", "", fact("=SUM(F12)", MONEY)] },
  {
    height: 19,
    cells: [
      "<#if discount??>",
      "",
      "",
      "Discount",
      fact("${discount}", PERCENT),
      fact("=-ROUND(F14*E15,2)", MONEY),
      "</#if>",
    ],
  },
  { height: 19, cells: ["", "", "", "VAT", fact("${vat}", PERCENT), fact("=ROUND((F14+F15)*E16,2)", MONEY)] },
  { height: 26, cells: ["", "", "", total("Total"), total(), total("=SUM(F14:F16)", MONEY)] },
  { height: 22 },
  { cells: [label("Terms")] },
  { height: 44, cells: [["${terms}", { wrap: true, vertical: "top" }]] },
];

const lines = (...rows) => rows.map(([text, quantity, unit, price]) => ({ text, quantity, unit, price }));

export const quotation = {
  name: "Quotation",
  widths: [6, 44, 10, 10, 13, 15],
  rows: ROWS,
  merges: ["A20:F20"],
  titleRows: "$8:$8",
  footer: "&L&8Quotation ${number} for ${customer.name}&R&8Page &P of &N",
  settings: {
    description: "An Excel quotation with sections, subtotals and live formulas",
    locale: "en-IE",
    fields: [
      { path: "number", label: "Quotation number" },
      { path: "discount", label: "Discount, as a fraction", description: "0.05 is 5%.", min: 0, max: 1 },
      { path: "vat", label: "VAT, as a fraction", description: "0.135 is 13.5%.", min: 0, max: 1 },
    ],
  },
  data: {
    project: "Fitting out the reading room",
    number: "Q-2026-041",
    date: "2026-03-02",
    customer: { name: "Riverside Library Trust", address: "12 Quay Street, Waterford" },
    sections: [
      {
        title: "Shelving",
        lines: lines(
          ["Oak wall shelving, 2.4 m high", 18.5, "m", 412],
          ["Double-sided island shelves on castors", 4, "each", 965],
          ["Rolling ladder with brass rail", 1, "each", 1280],
        ),
      },
      {
        title: "Furniture",
        lines: lines(
          ["Reading table for six, with sockets", 3, "each", 1840],
          ["Window bench with storage", 6.2, "m", 385.5],
        ),
      },
      {
        title: "On site",
        lines: lines(
          ["Delivery", 2, "trip", 140],
          ["Fitting, two joiners", 36, "hour", 96],
          ["Oil finish, two coats", 74, "m²", 14.75],
        ),
      },
    ],
    discount: 0.05,
    vat: 0.135,
    terms:
      "A third of the total is due with your order, and the rest within 14 days of handover. Work starts six weeks after the order and takes about five days on site.",
  },
};
