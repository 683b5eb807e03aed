import { expect, it } from "vitest";
import { filesOf, ONBOARDING, PARTS } from "../engine/packs.js";
import { textIn } from "../finishing/pdfs.js";
import { hostServer } from "../support/host-server.js";
import { button, control, download, file, inspect, openTab, preview, soon, visit, withChromium } from "./browser.js";

async function upload(page, name, bytes) {
  await control(page, "Upload a template file").setInputFiles(file(name, bytes));
  await button(page, "Upload").click();
  await button(page, "Download PDF").waitFor();
}

withChromium("PDF forms and packs in the studio", () => {
  it("a form is uploaded, filled, previewed and downloaded", async () => {
    const page = await visit((await hostServer()).url);
    await upload(page, "Payroll.pdf", PARTS.payroll);
    await page.getByLabel("Iban").fill("DE02");
    await soon(() => preview(page).getByAltText("DE02").count()).toBe(1);
    // The form's own text is in Helvetica, which it does not embed.
    expect(
      await page.evaluate(() =>
        performance
          .getEntriesByType("resource")
          .map(({ name }) => name)
          .join(),
      ),
    ).toContain("LiberationSans");
    await inspect(page, "pdf-form");
    const { name, bytes } = await download(page, button(page, "Download PDF"));
    expect([name, textIn(bytes)]).toEqual(["payroll.pdf", "Terms DE02"]);
    await openTab(page, "Versions");
    expect((await download(page, button(page, "Template file of version 1"))).name).toBe("payroll-v1.template.pdf");
  });

  it("a pack is uploaded, filled, previewed and downloaded both ways", async () => {
    const server = await hostServer();
    for (const name of ["contract", "nda", "payroll"]) await server.upload(name, PARTS[name]);
    const page = await visit(server.url);
    await upload(page, "onboarding.pack.json", ONBOARDING);
    await control(page, "Name").fill("Ada");
    await soon(() => preview(page).getByAltText("Contract Ada").count()).toBe(1);
    await inspect(page, "pack");
    const zip = await download(page, button(page, "Download .zip"));
    expect([zip.name, ...Object.keys(filesOf(zip.bytes))]).toEqual([
      "onboarding.zip",
      "Contract Ada.docx",
      "payroll.pdf",
    ]);
    expect(textIn((await download(page, button(page, "Download PDF"))).bytes)).toBe("Contract Ada page 1 Terms");
    await openTab(page, "Versions");
    expect((await download(page, button(page, "Template file of version 1"))).name).toBe("onboarding-v1.pack.json");
  });
});
