import sharp from "sharp";
import { beforeAll, expect, it } from "vitest";
import { withLibreOffice } from "../generation/pdf/libreoffice.js";
import { hostServer } from "../support/host-server.js";
import { readResult } from "../support/read-result.js";
import { docx, EQUATION, p, picture, word2003 } from "../support/word.js";
import {
  button,
  control,
  descriptionOf,
  download,
  drop,
  enterKey,
  file,
  inspect,
  link,
  openTab,
  preview,
  previewLines,
  problemsIn,
  soon,
  visit,
  withChromium,
} from "./browser.js";
import { LETTER } from "./templates.js";

const BILL = docx("To ${customer}", "VAT ${vat}", "<#if paid>Paid in full<#else>Open</#if>");
const PRICE = docx("${price?string('#,##0.00')} €");

withChromium("filling in a real document", () => {
  let server;
  beforeAll(async () => {
    server = await hostServer();
    await server.upload("bill", BILL);
    await server.upload("price", PRICE, { locale: "de" });
  });
  const open = (name, options) => visit(`${server.url}/#/templates/${name}`, options);

  it("starts empty for a generate key, and forgets the draft with the key", async () => {
    const locked = await hostServer({ ADMIN_KEY: "an-admin-key-for-the-browser-tests" });
    await locked.upload("bill", BILL);
    const key = (await locked.docgate("keys", "create", "--name", "clerk")).stdout.trim();
    const page = await visit(`${locked.url}/#/templates/bill`);
    await enterKey(page, key);
    await control(page, "Customer").fill("ACME");
    await soon(() => previewLines(page)).toEqual(["To ACME", "VAT VAT", "Open"]);
    expect(await control(page, "VAT").inputValue()).toBe("");
    await button(page, "Forget key").click();
    await enterKey(page, key);
    expect(await control(page, "Customer").inputValue()).toBe("");
  });

  it("shows each gap as a placeholder that leads to its field, and lets none into a download", async () => {
    const template = docx(
      "To ${client.name?upper_case} at ${email}",
      "Net ${net?string('#,##0.00')} and gross ${net * 1.2} by ${due?string('d MMMM yyyy')}",
      "<#if !paid>Pay to ${account}</#if>",
      p(picture(), "@{logo}"),
    );
    await server.upload("gaps", template, { fields: [{ path: "email", format: "EMAIL" }] });
    const page = await open("gaps");
    await soon(() => previewLines(page)).toEqual([
      "To Name at Email",
      "Net Net and gross … by Due",
      "Pay to Account",
      "",
    ]);
    expect(await page.locator(".field-problem").count()).toBe(0);
    await inspect(page, "gaps");
    for (const label of ["Name", "Email", "Net", "Due", "Account"]) {
      await button(preview(page), label).press("Enter");
      await soon(() => control(page, label).evaluate((own) => own.matches(":focus"))).toBe(true);
    }
    await button(page, "Download .docx").click();
    await soon(() => descriptionOf(control(page, "Net"))).toBe("A value is required.");
  });

  it("keeps a draft over a reload, Back, Clear and a new version", async () => {
    await server.upload("kept", docx("${customer} ${note}"));
    const page = await open("kept");
    await control(page, "Customer").fill("ACME");
    await control(page, "Note").fill("Soon");
    await page.reload();
    await link(page, "Templates").click();
    await control(page, "Search templates").waitFor();
    await page.goBack();
    await soon(() => previewLines(page)).toEqual(["ACME Soon"]);
    await button(page, "Clear").click();
    await soon(() => control(page, "Customer").inputValue()).toBe("");
    await button(page, "Undo").click();
    await soon(() => control(page, "Customer").inputValue()).toBe("ACME");

    await server.upload("kept", docx("${city}: ${customer} ${note.text}"), { allowBreaking: true });
    await page.reload();
    await soon(() => previewLines(page)).toEqual(["City: ACME Text"]);
  });

  it("keeps the Batch tab's file, and shows the batch's warnings", async () => {
    const page = await open("price/batch");
    await control(page, "Spreadsheet").setInputFiles(file("prices.csv", "price\n1.250\n"));
    await control(page, "Locale for numbers and dates").fill("de");
    await page.getByText("prices.csv").waitFor();
    await openTab(page, "Fields");
    await page.reload();
    await openTab(page, "Batch");
    await button(page, "Start batch").click();
    await page.getByText("1 document ready").waitFor();
    await soon(() => problemsIn(page)).toEqual([expect.stringContaining('"1.250" is read as 1250')]);
  });

  it.each([
    ["1234,50", "1.234,50 €", "Read as 1 234,50"],
    ["1.234", "1.234,00 €", "Read as 1 234"],
    ["12.5", "12,50 €", "Read as 12,5"],
  ])("reads %s as it is meant for a German document", async (typed, printed, reading) => {
    const page = await open("price");
    await control(page, "Price").clear();
    await control(page, "Price").pressSequentially(typed);
    await soon(() => previewLines(page)).toEqual([printed]);
    expect((await descriptionOf(control(page, "Price"))).replace(/\s/g, " ")).toBe(reading);
  });

  it("takes JSON, typed or dropped, and shows the document's warnings", async () => {
    const page = await open("price");
    await page.getByText("Document options").click();
    await control(page, "Locale for numbers and dates").fill("de");
    await button(page, "JSON").click();
    await control(page, "Data as JSON").fill('{"price": "1.250", "prize": 1}');
    await soon(() => problemsIn(page)).toEqual([expect.stringContaining('"1.250" is read as 1250')]);
    expect(await descriptionOf(control(page, "Data as JSON"))).toBe("Left out, since no field takes it: prize");
    await inspect(page, "json");
    await control(page, "Data as JSON").fill('{"price": ');
    await soon(() => descriptionOf(control(page, "Data as JSON"))).toContain("This is not JSON");
    await button(page, "JSON").click();
    await drop(control(page, "Price"), "data.json", '\uFEFF{"price": 12345678901234567.25}');
    await soon(() => previewLines(page)).toEqual(["12.345.678.901.234.567,25 €"]);
    expect(await page.getByRole("dialog").count()).toBe(0);
  });

  it("scales a photo down, upright, before it sends it", async () => {
    await server.upload("photo", docx(p(picture(), "@{photo}")));
    const create = { width: 4000, height: 3000, channels: 3, background: "teal" };
    const buffer = await sharp({ create }).withMetadata({ orientation: 6 }).jpeg().toBuffer();
    const page = await open("photo");
    await control(page, "Choose a picture for Photo").setInputFiles({ name: "a.jpg", mimeType: "image/jpeg", buffer });
    await button(page, "Remove Photo").waitFor();
    const [sent] = readResult((await download(page, button(page, "Download .docx"))).bytes).pictures();
    expect(await sharp(sent).metadata()).toMatchObject({ width: 1800, height: 2400 });
  });

  it("gives a dropped file the locale of the template that it replaces", async () => {
    await server.upload("brief", LETTER, { locale: "de" });
    const page = await visit(server.url);
    await drop(page.getByRole("heading", { level: 1 }), "Brief.docx", docx("Hallo ${customer}"));
    await button(page, "Upload as new version").click();
    await control(page, "Customer").waitFor();
    const stored = await server.ask('{ template(name: "brief", locale: "de") { version locales } }');
    expect(stored).toEqual({ version: 2, locales: ["de"] });

    await server.upload("brief", LETTER, { locale: "fr" });
    await link(page, "Templates").click();
    await control(page, "Upload a template file").setInputFiles(file("brief.docx", LETTER));
    await button(page, "Upload as new version").click();
    await soon(() => page.getByRole("alert").innerText()).toContain("several locales");
  });

  it("uploads an .ftl that takes the data that FreeMarker took", async () => {
    const page = await visit(server.url);
    await control(page, "Upload a template file").setInputFiles(file("old.ftl", word2003(p("${who}").markup)));
    await control(page, "Take the data that FreeMarker took").check();
    await button(page, "Upload").click();
    await control(page, "Who").waitFor();
    expect(await server.ask('{ template(name: "old") { asFreeMarker } }')).toEqual({ asFreeMarker: true });
  });

  it("follows typing in the exact preview of the built-in engine", async () => {
    const page = await open("bill");
    await button(page, "Exact").click();
    const shown = () => preview(page).locator("section img").getAttribute("alt");
    await soon(shown).toMatch(/^To /);
    // With its timers stopped, the page never sees a pause in typing.
    await page.evaluate(() => {
      const { setTimeout } = window;
      window.setTimeout = (work, ms) => (ms >= 100 ? 0 : setTimeout(work, ms));
    });
    await control(page, "Customer").fill("Ada");
    await soon(shown).toMatch(/^To Ada/);
    await inspect(page, "exact-built-in");
  });

  it("shows the engine and what stands in its way, and pins one", async () => {
    await server.upload("formula", docx("${customer}", p(EQUATION)));
    const page = await open("formula");
    await button(page, "Engine: LibreOffice").click();
    await soon(() => problemsIn(page.getByRole("dialog"))).toEqual([expect.stringMatching(/paragraph 2.*equation/i)]);
    await inspect(page, "engine");
    await control(page, "Engine").selectOption("LIBREOFFICE");
    await button(page, "Save").click();
    const query = '{ template(name: "formula") { pinnedPdfEngine } }';
    await soon(() => server.ask(query)).toEqual({ pinnedPdfEngine: "LIBREOFFICE" });
  });

  withLibreOffice("with LibreOffice", () => {
    it.each(["BUILT_IN", "LIBREOFFICE"])("shows the PDF of %s as the exact preview", async (pdfEngine) => {
      const overflowing = Array.from({ length: 70 }, () => "Line for ${customer}");
      await server.upload("long", docx(...overflowing), { pdfEngine });
      const page = await open("long");
      await soon(() => preview(page).locator("section").count()).toBe(1);
      await button(page, "Exact").click();
      await soon(() => preview(page).locator("section img").count()).toBe(2);
      await inspect(page, "exact");
    });
  });
});
