import { expect, it } from "vitest";
import { PRINTS_TOTALS, valuesIn } from "../invoices/invoices.js";
import { hostServer } from "../support/host-server.js";
import { button, control, download, file, inspect, visit, withChromium } from "./browser.js";

withChromium("an e-invoice in the studio", () => {
  it("is switched on at upload, filled without its totals, and downloaded as PDF and XML", async () => {
    const page = await visit((await hostServer()).url);
    await control(page, "Upload a template file").setInputFiles(file("Bill.docx", PRINTS_TOTALS));
    await page.getByRole("checkbox", { name: "Make e-invoices" }).check();
    await inspect(page, "e-invoice-upload");
    await button(page, "Upload").click();
    await control(page, "Number").fill("RE-99");
    expect(await page.getByLabel(/^(Payable|Gross|Net)$/).count()).toBe(0);
    await inspect(page, "e-invoice");

    await control(page, "Issued").fill("2026-03-02");
    await control(page, "Currency").fill("EUR");
    for (const party of [0, 1]) {
      await control(page, "Name").nth(party).fill("Sample Works");
      await control(page, "Country").nth(party).fill("DE");
    }
    await control(page, "VAT ID").first().fill("DE123456789");
    if ((await control(page, "Quantity").count()) === 0)
      await page.getByRole("button", { name: /^Add.*line/i }).click();
    await control(page, "Name").nth(2).fill("Design");
    await control(page, "Quantity").fill("2");
    await control(page, "Price").fill("50");
    await control(page, "VAT rate").fill("19");
    await inspect(page, "e-invoice-filled");

    const xml = await download(page, button(page, "Download Invoice XML"));
    expect([xml.name, valuesIn(xml.bytes, "DuePayableAmount")]).toEqual(["bill.xml", ["119.00"]]);
    expect((await download(page, button(page, "Download PDF"))).bytes.includes("factur-x.xml")).toBe(true);
  });
});
