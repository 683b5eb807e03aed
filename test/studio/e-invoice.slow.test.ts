import { expect, it } from "vitest";
import { PRINTS_TOTALS, valuesIn } from "../invoices/invoices.js";
import { hostServer } from "../support/host-server.js";
import { button, control, downloadSample, file, inspect, visit, withChromium } from "./browser.js";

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

    const xml = await downloadSample(page, "Invoice XML");
    expect([xml.name, valuesIn(xml.bytes, "ID")[1]]).toEqual(["bill.xml", "RE-99"]);
    expect((await downloadSample(page, "PDF")).bytes.includes("factur-x.xml")).toBe(true);
  });
});
