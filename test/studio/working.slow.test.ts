import { beforeAll, expect, it } from "vitest";
import { hostServer } from "../support/host-server.js";
import { readResult } from "../support/read-result.js";
import { docx } from "../support/word.js";
import {
  button,
  control,
  download,
  file,
  inspect,
  link,
  openTab,
  previewLines,
  problemsIn,
  soon,
  visit,
  withChromium,
} from "./browser.js";
import { LETTER } from "./templates.js";

withChromium("daily work in the studio", () => {
  let server;
  beforeAll(async () => {
    server = await hostServer();
  });
  const open = (path, options) => visit(`${server.url}/#/templates/${path}`, options);

  it("tries a file with the form's data before it goes live", async () => {
    await server.upload("tried", LETTER);
    const version = () => server.ask('{ template(name: "tried") { version } }');
    const page = await open("tried");
    await control(page, "Customer").fill("ACME");
    await button(page, "New version").click();
    await control(page, "Template file").setInputFiles(
      file("next.docx", docx("Hello ${customer} of ${city}", "{{name}}")),
    );
    await button(page, "Try it first").click();
    const trial = page.getByRole("region", { name: "Trial" });
    await soon(() => previewLines(trial)).toEqual(["Hello ACME of City", "{{name}}"]);
    expect(await problemsIn(trial)).toEqual([
      "body, paragraph 1 city The field is new and required.",
      expect.stringContaining("{{name}}"),
    ]);
    expect(await version()).toEqual({ version: 1 });
    await inspect(page, "trial");
    await button(page, "Upload").click();
    await button(page, "Upload anyway").click();
    await soon(version).toEqual({ version: 2 });
  });

  it("stores test data with the template, and says what a new version would do to it", async () => {
    await server.upload("sets", docx("${customer!}<#if kind == 'a'> A<#else> B</#if>"));
    const page = await open("sets");
    await page.getByText("Test data", { exact: true }).click();
    for (const [name, customer, kind] of [
      ["Same", "X", "a"],
      ["Other", "X", "b"],
      ["Nobody", "", "a"],
      ["Gone", "Y", "a"],
    ]) {
      await control(page, "Customer").fill(customer);
      await control(page, "Kind").fill(kind);
      await button(page, "Save as test data").click();
      await control(page, "Name of the set").fill(name);
      await button(page, "Save").click();
      await button(page, `Load ${name}`).waitFor();
    }
    await button(page, "Delete Gone").click();
    await button(page, "Delete").click();
    await button(page, "Load Gone").waitFor({ state: "detached" });
    await button(page, "Load Other").click();
    await soon(() => previewLines(page)).toEqual(["X B"]);
    await inspect(page, "data-sets");

    await button(page, "New version").click();
    await control(page, "Template file").setInputFiles(
      file("next.docx", docx("${customer}<#if kind == 'a'> A<#else> Bee</#if>")),
    );
    await soon(() => problemsIn(page.getByRole("dialog"))).toEqual([
      "Nobody Would be refused. customer: A value is required.",
      "Other Prints “X Bee” in place of “X B”.",
      "Same Prints the same text and pictures.",
    ]);
    await inspect(page, "verdicts");
  });

  it("maps a spreadsheet's own headings to fields, and makes one file", async () => {
    await server.upload("order", docx("${customer} in ${city} owes ${total * 2}"));
    const page = await open("order/batch");
    const sheet = "Kundenliste\nKunde;Ort;Betrag;Notiz\nAcme;Bern;2,5;x\nGlobex;Basel;4;y\n";
    await control(page, "Spreadsheet").setInputFiles(file("kunden.csv", sheet));
    await control(page, "Kunde").selectOption("Customer");
    await control(page, "Ort").selectOption("City");
    await page.getByText("No column yet for: Total").waitFor();
    await control(page, "Betrag").selectOption("Total");
    await inspect(page, "columns");
    await control(page, "One file for all records").check();
    await button(page, "Start batch").click();
    const { name, bytes } = await download(page, link(page, "Download file"));
    expect([name, readResult(bytes).paragraphs.filter(Boolean)]).toEqual([
      "order.docx",
      ["Acme in Bern owes 5", "Globex in Basel owes 8"],
    ]);
  });

  it("lists documents and batches, and cancels a batch", async () => {
    // The loop makes the batch take hours, so that it cannot end before it is cancelled.
    await server.upload("letter", docx("Dear ${customer},<#list 1..200000 as turn></#list>"));
    const page = await open("letter", { viewport: { width: 360, height: 740 } });
    await control(page, "Customer").fill("ACME");
    await button(page, "Preview and download").click();
    await download(page, button(page, "Download .docx"));
    await openTab(page, "Batch");
    await control(page, "Spreadsheet").setInputFiles(file("all.csv", `customer\n${"Acme\n".repeat(100_000)}`));
    await button(page, "Start batch").click();
    await button(page, "Cancel batch").click();
    await page.getByText("This batch was cancelled.").waitFor();

    await openTab(page, "History");
    expect(readResult((await download(page, link(page, "letter.docx"))).bytes).text).toBe("Dear ACME,");
    await link(page, "100,000 records").waitFor();
    await page.getByText(/^Cancelled ·/).waitFor();
    await inspect(page, "history");
    await link(page, "100,000 records").click();
    await page.getByText("This batch was cancelled.").waitFor();
  });

  it("takes a Word document for a field", async () => {
    await server.upload("annex", docx("${terms?document}"));
    const page = await open("annex");
    await control(page, "Choose a document for Terms").setInputFiles(file("terms.docx", docx("Payable at once")));
    await soon(() => previewLines(page)).toContain("Payable at once");
  });

  it("offers to convert another engine's template", async () => {
    const page = await visit(server.url);
    await control(page, "Upload a template file").setInputFiles(
      file("Foreign.docx", docx("{#people}Dear {name}. {/people}")),
    );
    await button(page, "Convert").click();
    await page.getByText("Carried 1 of 3 tags from docxtemplater").waitFor();
    expect((await download(page, button(page, "Download it"))).name).toBe("Foreign-converted.docx");
    await inspect(page, "convert-incomplete");
    await control(page, "Sample data").setInputFiles(file("data.json", '{ "people": [{ "name": "A" }] }'));
    await button(page, "Convert").click();
    await page.getByText("Carried 3 of 3 tags from docxtemplater").waitFor();
    await inspect(page, "convert");
    await button(page, "Upload").click();
    await page.getByRole("heading", { name: "foreign" }).waitFor();
    const { base64 } = await server.generate("foreign", { people: [{ name: "A" }, { name: "B" }] });
    expect(readResult(Buffer.from(base64, "base64")).text).toBe("Dear A. Dear B. ");
  });

  it("folds a branch in each row by that row's data", async () => {
    await server.upload("rows", docx("<#list rows as row><#if row.isLate>${row.fee}</#if></#list>"));
    const page = await open("rows");
    const fees = page.locator(".members label:visible", { hasText: "Fee" });
    for (const row of [0, 1]) {
      await button(page, "Add row to Rows").click();
      await control(page, "Is late").nth(row).check();
    }
    await soon(() => fees.count()).toBe(2);
    await control(page, "Is late").first().uncheck();
    await soon(() => fees.count()).toBe(1);
  });

  it("suggests what a condition compares with, and folds away the branch that is not taken", async () => {
    await server.upload(
      "pay",
      docx("<#if method == 'card'>Card ${card}<#elseif method == 'bank'>Bank ${account}</#if>"),
    );
    const page = await open("pay");
    const method = control(page, "Method");
    const shown = () => page.locator(".members label:visible").allInnerTexts();
    expect(await method.evaluate(({ list }) => [...list.options].map(({ value }) => value))).toEqual(["card", "bank"]);
    await method.fill("bank");
    await soon(shown).toEqual(["Method", "Account"]);
    await inspect(page, "folded");
    await method.fill("cash");
    await soon(shown).toEqual(["Method"]);
    await page.getByText("2 fields not used with this data").click();
    await soon(shown).toEqual(["Method", "Card", "Account"]);
  });

  it("suggests a name from a title in any script, and changes title and description without a file", async () => {
    const page = await visit(server.url);
    await control(page, "Upload a template file").setInputFiles(file("Аренда.docx", LETTER));
    await soon(() => control(page, "Name").inputValue()).toBe("arenda");
    await control(page, "Title").fill("Договор аренды");
    await soon(() => control(page, "Name").inputValue()).toBe("dogovor-arendy");
    await button(page, "Upload").click();
    await page.getByRole("heading", { name: "Договор аренды" }).waitFor();
    await button(page, "Edit details").click();
    await control(page, "Title").fill("租赁合同");
    await control(page, "Description").fill("Для офиса");
    await inspect(page, "details");
    await button(page, "Save").click();
    await soon(() => page.locator(".template-header .description").innerText()).toBe("Для офиса");
    await link(page, "Templates").click();
    await control(page, "Search templates").fill("租赁");
    await soon(() => page.locator(".template-card strong").allInnerTexts()).toEqual(["租赁合同"]);
    await inspect(page, "titles");
  });
});
