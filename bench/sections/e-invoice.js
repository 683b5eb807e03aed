import { spawnSync } from "node:child_process";
import { checkPdf } from "../pdf-tools.js";
import { startDocgate } from "../processes/docgate-server.js";
import { figure, interleave, median, printTable, ratio, target } from "../report.js";
import { wordFile } from "../workloads/word-file.js";

const MOST_COST = 2;
const GENERATE =
  "mutation ($name: String!, $data: JSON!) { generateDocument(template: $name, data: $data, options: { format: PDF }) { base64 } }";

const paragraph = (text) => `<w:p><w:r><w:t xml:space="preserve">${text}</w:t></w:r></w:p>`;
const cell = (text) => `<w:tc><w:tcPr><w:tcW w:w="2200" w:type="dxa"/></w:tcPr>${paragraph(text)}</w:tc>`;
const money = (path) => `\${invoice.${path}?string("0.00")}`;
const COLUMNS = [
  "${invoice.lines[].name}",
  "${invoice.lines[].quantity?c}",
  money("lines[].price"),
  money("lines[].net"),
];

/** It has no payment code, whose drawing would hide what the e-invoice costs. */
const TEMPLATE = wordFile(
  paragraph("${invoice.seller.name}"),
  paragraph("Invoice ${invoice.number} to ${invoice.buyer.name}") +
    `<w:tbl><w:tblPr><w:tblStyle w:val="Ruled"/></w:tblPr><w:tblGrid>${'<w:gridCol w:w="2200"/>'.repeat(4)}</w:tblGrid>` +
    `<w:tr>${COLUMNS.map(cell).join("")}</w:tr></w:tbl>` +
    paragraph(`VAT ${money("totals.vat")}, to pay ${money("totals.payable")}`),
);

let serial = 0;

/** The same invoice twice: as an e-invoice takes it, and with only what the pages print. */
function invoiceOf(count) {
  const number = `RE-${++serial}`;
  const items = Array.from({ length: count }, (_, index) => ({
    name: `Article ${serial + index}`,
    quantity: (index % 8) + 1,
    price: 10 * (((serial + index) % 90) + 1),
  }));
  const net = items.reduce((sum, { quantity, price }) => sum + quantity * price, 0);
  const totals = { vat: net / 5, payable: net + net / 5 };
  const [seller, buyer] = [{ name: "Sample Works" }, { name: "Example Trading" }];
  const electronic = {
    ...{ number, issued: "2026-03-02", due: "2026-04-01", currency: "EUR" },
    seller: { ...seller, country: "FR", vatId: "FR12345678901" },
    buyer: { ...buyer, country: "FR" },
    payment: { iban: "FR1420041010050500013M02606" },
    lines: items.map((item) => ({ ...item, vatRate: 20 })),
  };
  const lines = items.map((item) => ({ ...item, net: item.quantity * item.price }));
  return { electronic, plain: { number, seller, buyer, lines, totals } };
}

async function meanMs(server, name, lines, count) {
  const invoices = Array.from({ length: count }, () => invoiceOf(lines));
  let last;
  const start = performance.now();
  for (const invoice of invoices) last = await server.ask(GENERATE, { name, data: { invoice: invoice[name] } });
  const ms = performance.now() - start;
  const pdf = Buffer.from(last.base64, "base64");
  const { number, totals } = invoices.at(-1).plain;
  checkPdf(pdf, { number, payable: totals.payable.toFixed(2) });
  if (pdf.includes("factur-x.xml") !== (name === "electronic"))
    throw new Error(`The ${name} PDF is of the wrong kind.`);
  return ms / count;
}

export async function eInvoice({ quick, folder }) {
  if (spawnSync("pdftotext", ["-v"]).error) return console.log("## E-invoices\n\nSkipped: this needs pdftotext.\n");
  const server = await startDocgate(folder, { PDF_ENGINE: "built-in" });
  const file = TEMPLATE.toString("base64");
  await server.upload({ name: "plain", file });
  await server.upload({ name: "electronic", file, eInvoice: true });
  const table = [["Lines", "E-invoice ms", "Plain PDF ms", "Ratio", "Target", "Met"]];
  for (const lines of [5, 50, 500]) {
    const round = (name) => meanMs(server, name, lines, quick ? 3 : Math.min(100, 5000 / lines));
    await interleave(quick ? 1 : 2, ["electronic", "plain"], round);
    const [own, plain] = (await interleave(quick ? 1 : 7, ["electronic", "plain"], round)).map(median);
    const verdict = target(`≤ ${MOST_COST}×`, own <= MOST_COST * plain);
    table.push([lines, figure(own), figure(plain), ratio(own / plain), ...verdict]);
  }
  await server.stop();
  const note =
    "One template with and without `eInvoice`, by the built-in engine over HTTP. Medians of interleaved rounds.";
  printTable("E-invoices", note, table);
}
