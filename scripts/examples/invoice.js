import { cell, COLOURS, fact, p, strong, table, tag } from "./markup.js";

const accent = "1D4E89";
const WIDTHS = [3866, 1700, 1900, 2400];
const heading = (style, text) => cell(p(style, text), { shade: accent });
const euros = (expression) => `\${${expression}?currency('EUR')}`;
const date = (name) => `\${${name}?string('d MMMM yyyy')}`;
const tagRow = (text) => [cell(p("TableText", tag(text)), { span: WIDTHS.length })];
const sumRow = (name, amount) => [cell(p("Amount", ...name), { span: 3 }), p("Amount", ...amount)];
const total = (text, span) => cell(p("Total", text), { span, rule: accent, shade: COLOURS.tint });

const body = [
  p("Title", "Invoice"),
  p("Subtitle", "${number}"),
  table(
    "TableLayout",
    [4866, 2500, 2500],
    [
      [
        p("Label", "Billed to") + p("TableText", strong("${customer.name}"), "\n${customer.address}"),
        fact("Date of issue", date("issuedOn")) + fact("Your order", '${orderNumber!"–"}'),
        fact("Due date", date("dueOn")) + fact("Your VAT number", '${customer.vatNumber!"–"}'),
      ],
    ],
  ),
  p("Heading1", "Goods and services"),
  p("Note", tag('<#setting rounding_mode="halfUp">')),
  p("Note", tag("<#assign net = items?map(item -> (item.quantity * item.unitPrice)?round(2))?sum>")),
  p("Note", tag("<#assign discount = (net * (discountPercent!0) / 100)?round(2)>")),
  p("Note", tag("<#assign vat = ((net - discount) * vatPercent / 100)?round(2)>")),
  p("Note", tag("<#assign total = net - discount + vat>")),
  table(
    "TableRuled",
    WIDTHS,
    [
      [
        heading("TableHeading", "Description"),
        ...["Quantity", "Unit price", "Amount"].map((text) => heading("AmountHeading", text)),
      ],
      tagRow("<#list items as item>"),
      [
        p("TableText", "${item.description}"),
        p("Amount", "${item.quantity}"),
        p("Amount", euros("item.unitPrice")),
        p("Amount", euros("(item.quantity * item.unitPrice)")),
      ],
      tagRow("</#list>"),
      sumRow(["Subtotal"], [euros("net")]),
      sumRow([tag("<#if discount != 0>"), "Discount, ${discountPercent}%"], [`−${euros("discount")}`, tag("</#if>")]),
      sumRow(["VAT, ${vatPercent}%"], [euros("vat")]),
      [total("Total", 3), total(euros("total"), 1)],
    ],
    { header: true },
  ),
  p("Heading1", "Payment"),
  p("Note", tag("<#if paid>")),
  p("Normal", strong("Paid in full."), " Thank you. This invoice is for your records."),
  p("Note", tag("<#else>")),
  p("Normal", "Please pay ", strong(euros("total")), ` by ${date("dueOn")} to the account below.`),
  table(
    "TableRuled",
    [3066, 4000, 2800],
    [
      [
        fact("Account holder", "Example Studio Ltd"),
        fact("IBAN", "IE00 EXMP 0000 0012 3456 78"),
        fact("Reference", "${number}"),
      ].map((content) => cell(content, { shade: COLOURS.tint })),
    ],
  ),
  p("Note", tag("</#if>")),
  p("Note", "Questions about this invoice? Write to billing@example.com."),
].join("");

export const invoice = {
  accent,
  company: "Example Studio",
  reference: "1 Example Street, Dublin · billing@example.com",
  footnote: "Example Studio Ltd · Invoice ${number}",
  body,
  settings: {
    description: "An invoice that computes its totals, with currency and date formats and conditions",
    locale: "en-IE",
    fields: [
      { path: "number", label: "Invoice number" },
      { path: "customer.vatNumber", label: "VAT number" },
      { path: "items[].quantity", min: 0 },
      { path: "discountPercent", label: "Discount in percent", min: 0, max: 100 },
      { path: "vatPercent", label: "VAT in percent", min: 0, max: 100 },
      { path: "paid", default: false },
    ],
  },
  data: {
    number: "INV-2026-0087",
    issuedOn: "2026-03-02",
    dueOn: "2026-04-01",
    orderNumber: "PO-55120",
    customer: { name: "Sample Foods Ltd", address: "20 Sample Road\nCork\nIreland", vatNumber: "IE0000000X" },
    items: [
      { description: "Brand workshop, one day", quantity: 1, unitPrice: 1450 },
      { description: "Packaging design, per product", quantity: 4, unitPrice: 680 },
      { description: "Product photography, per hour", quantity: 6.5, unitPrice: 95 },
      { description: "Printed colour proofs", quantity: 24, unitPrice: 7.85 },
      { description: "Courier delivery", quantity: 2, unitPrice: 18.9 },
    ],
    discountPercent: 5,
    vatPercent: 23,
    paid: false,
  },
};
