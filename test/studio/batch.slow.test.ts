import { beforeAll, expect, it } from "vitest";
import { workbook } from "../records/workbook.js";
import { hostServer } from "../support/host-server.js";
import { readResult, unzip } from "../support/read-result.js";
import { docx } from "../support/word.js";
import {
  button,
  control,
  descriptionOf,
  download,
  file,
  inspect,
  link,
  problemsIn,
  soon,
  visit,
  withChromium,
} from "./browser.js";
import { LETTER } from "./templates.js";

withChromium("the Batch tab", () => {
  let server;
  beforeAll(async () => void (server = await hostServer()));
  async function open(name, fileName, content, options) {
    const page = await visit(`${server.url}/#/templates/${name}/batch`, {
      viewport: { width: 1280, height: 1100 },
      ...options,
    });
    await control(page, "Spreadsheet").setInputFiles(file(fileName, content));
    return page;
  }
  async function documents(page) {
    const files = unzip((await download(page, link(page, "Download file"))).bytes);
    return Object.entries(files).map(([name, bytes]) => [name, readResult(bytes).text]);
  }
  const batchesOf = async (name) => (await server.ask(`{ batches(template: "${name}") { totalCount } }`)).totalCount;

  it("does not take a record with the cell Paid for the header, and names files after a field", async () => {
    await server.upload("dues", docx("${customer} ${total * 2} ${paid!}"));
    const sheet = "Client;Sum;Status\nAcme;1200;Open\nGlobex;2;Paid\n";
    const { recordColumns } = await server.ask(
      `{ template(name: "dues") { recordColumns(file: "${btoa(sheet)}") { heading } } }`,
    );
    expect(recordColumns.map(({ heading }) => heading)).toEqual(["Client", "Sum", "Status"]);
    const page = await open("dues", "dues.csv", sheet);
    await control(page, "Client").selectOption("Customer");
    await control(page, "Sum").selectOption("Total");
    await control(page, "Status").selectOption("Paid");
    await control(page, "File name").fill("Due");
    await control(page, "Name each file after").selectOption("Total");
    await button(page, "Start batch").click();
    expect(await documents(page)).toEqual([
      ["Due 1200.docx", "Acme 2400 Open"],
      ["Due 2.docx", "Globex 4 Paid"],
    ]);
  });

  it("lets a person choose the sheet and the header row, and map two columns with one heading apart", async () => {
    await server.upload("pairs", docx("${name} for ${firm.title}"));
    const sheets = {
      Notes: [["Name"], ["Ignore me"]],
      People: [
        ["Name", "Firm title"],
        ["Exported", "today"],
        ["Name", "Name"],
        ["Acme", "Ada"],
        ["Globex", "Bob"],
      ],
      Empty: [],
    };
    const page = await open("pairs", "people.xlsx", workbook(sheets));
    await control(page, "Sheet").selectOption("Notes");
    await page.getByText("Every heading names a field").waitFor();
    await control(page, "Sheet").selectOption("People");
    await control(page, "Header row").selectOption("Row 3: Name, Name");
    await soon(() => descriptionOf(control(page, "Name (column B)"))).toMatch(/Column A has this field too.*Ada/s);
    await inspect(page, "twins");
    await control(page, "Name (column A)").selectOption("Firm › Title");
    await page.reload();
    await button(page, "Start batch").click();
    expect((await documents(page)).map(([, text]) => text)).toEqual(["Ada for Acme", "Bob for Globex"]);

    await page.setViewportSize({ width: 360, height: 1100 });
    expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(360);
    await inspect(page, "twins-phone");
    await control(page, "Header row").selectOption("Row 5: Globex, Bob");
    await control(page, "Globex").waitFor();
    await control(page, "Sheet").press("ArrowDown");
    await soon(() => descriptionOf(control(page, "Sheet"))).toBe("The sheet holds no records.");
    await inspect(page, "empty-sheet");
    await page.keyboard.press("ArrowUp");
    await page.getByText("Every heading names a field").waitFor();
  });

  it("starts one batch, however often the button or Enter is pressed", async () => {
    await server.upload("once", LETTER);
    const page = await open("once", "once.csv", "customer\nAcme\n");
    await control(page, "Header row").waitFor();
    await button(page, "Start batch").dblclick();
    await page.getByText("1 document ready").waitFor();
    await button(page, "Start batch").click({ force: true });
    await control(page, "File name").press("Enter");
    await inspect(page, "started");
    expect(await batchesOf("once")).toBe(1);

    await control(page, "File name").fill("Again");
    await control(page, "File name").press("Enter");
    await soon(() => batchesOf("once")).toBe(2);
  });

  it("says that the version on the page has been replaced", async () => {
    await server.upload("aging", LETTER);
    const page = await open("aging", "one.csv", "customer\nAcme\n");
    await server.upload("aging", docx("Hello ${customer}"));
    await button(page, "Start batch").click();
    await page.getByText("version 2 of the template has replaced version 1").waitFor();
    await page.getByText("Version 2", { exact: true }).waitFor();
    expect(await batchesOf("aging")).toBe(0);
    await inspect(page, "batch-stale");
    await button(page, "Start batch").click();
    expect(await documents(page)).toEqual([["aging-1.docx", "Hello Acme"]]);

    await server.upload("aging", docx("Hi ${customer}"));
    await page.reload();
    await page.getByText("This batch uses version 2, which is no longer the current one.").waitFor();
    await page.goto(`${page.url()}&version=1`);
    await page.getByText("This is the old version 1").waitFor();
    await inspect(page, "batch-old");
  });

  it("words its problems with labels, and shows no path or marker", async () => {
    await server.upload("plain", docx("${buyer.name}<#if late> ${fee}</#if>${1 / parts}"), {
      fields: [{ path: "fee", label: "Late fee" }],
    });
    const page = await open("plain", "plain.csv", "buyer.name,late,fee,parts\nAcme,yes,,1\n,no,2,1\nGlobex,no,2,0\n");
    await button(page, "Start batch").click();
    await soon(() => problemsIn(page)).toEqual([
      "row 2, column C (fee) · Late fee A value is required.",
      "row 3, column A (buyer.name) · Buyer › Name A value is required.",
      expect.stringMatching(/^row 4.* The document would divide by zero here\.$/),
    ]);
    expect(await page.locator(".tab-page").textContent()).not.toMatch(/\$\{|\[\d*\]|--\w/);
    await inspect(page, "batch-problems");
  });
});
