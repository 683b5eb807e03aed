import PizZip from "pizzip";
import { asXlsx } from "../../scripts/examples/workbook.js";

const module = "workbooks";
export const WORKBOOKS = {
  invoice: { module, extension: "xlsx", rows: 50, hasFormulas: true },
  ledger: { module, extension: "xlsx", rows: 10_000, hasFormulas: false },
};

const MONEY = { format: "#,##0.00" };

/** The invoice has a formula in each row, a total, merged cells and a conditional format. */
export function templateOf({ hasFormulas }, _, engine) {
  const isCarbone = engine === "carbone";
  const field = (name) => (isCarbone ? `{d.${name}}` : `\${${name}}`);
  const text = (name) => field(`items[${isCarbone ? "i" : ""}].${name}`);
  const number = (name) => [text(isCarbone ? `${name}:formatN()` : name), MONEY];
  const item = hasFormulas
    ? [text("code"), text("article"), number("count"), number("rate"), ["=C3*D3", MONEY]]
    : [text("day"), text("code"), text("account"), text("article"), number("count"), number("rate")];
  const rows = [[field("title")], item.map((_, index) => `Column ${index + 1}`), item];
  if (isCarbone) rows.push([field("items[i+1].code")]);
  if (hasFormulas) rows.push(["Total", "", "", "", ["=SUM(E3:E3)", MONEY]]);
  const extras = hasFormulas && { merges: ["A1:E1"], highlight: { cells: "E3", test: "E3>200" } };
  return asXlsx({ name: "Sheet1", widths: item.map(() => 18), rows: rows.map((cells) => ({ cells })), ...extras });
}

export function dataOf({ rows, hasFormulas }, serial) {
  const items = Array.from({ length: rows }, (_, row) => {
    const n = serial + row;
    const [code, article, count, rate] = [`ART-${n}`, `Item ${n} of the order`, (n % 8) + 1, (n % 350) + 0.25];
    if (hasFormulas) return { code, article, count, rate };
    // Spreading would give each row a hidden class of its own, which parsed data never has, and which alone takes 500 MB.
    return { code, article, count, rate, day: `2026-02-${10 + (n % 18)}`, account: `Account ${n % 40}` };
  });
  return { title: `No. ${serial} & Co`, items };
}

/** Throws unless the workbook has every row. Only docgate is asked for the right total: Carbone does not move formulas. */
export function checkDocument(bytes, workload, serial, engine) {
  const sheet = new PizZip(bytes).file("xl/worksheets/sheet1.xml").asNodeBuffer().toString();
  const { items } = dataOf(workload, serial);
  const total = items.reduce((sum, { count, rate }) => sum + count * rate, 0);
  const wrong = {
    title: !sheet.includes(`No. ${serial} &amp; Co`),
    rows: String(sheet.match(/ART-\d+/g)) !== String(items.map(({ code }) => code)),
    total:
      engine === "docgate" &&
      workload.hasFormulas &&
      !sheet.includes(`<f>SUM(E3:E${items.length + 2})</f><v>${total}</v>`),
  };
  const fault = Object.keys(wrong).find((name) => wrong[name]);
  if (fault) throw new Error(`Workbook ${serial} has the wrong ${fault}.`);
}
