import { expect, it } from "vitest";
import { signatureOf, signingKey, structureOf, textIn, written } from "../finishing/pdfs.js";
import { hostServer } from "../support/host-server.js";
import { docx } from "../support/word.js";
import { button, control, download, file, inspect, visit, withChromium } from "./browser.js";

withChromium("the PDF options in the studio", () => {
  it("append, attach, protect and sign the download, and the browser stores no password", async () => {
    const key = signingKey();
    const server = await hostServer({ PDF_SIGNING_FILE: key.path, PDF_SIGNING_PASSWORD: key.password });
    await server.upload("slip", docx("Payslip ${name}"));
    const page = await visit(`${server.url}/#/templates/slip`);
    await control(page, "Name").fill("Ada");
    await button(page, "PDF options").click();
    await control(page, "Add a PDF to append").setInputFiles(file("cut.pdf", written().subarray(0, 99)));
    await button(page, "Use for PDF downloads").click();
    await button(page, "Download PDF").click();
    await page.getByText("The PDF is damaged").first().waitFor();

    await button(page, "PDF options, 1 in use").click();
    await button(page, "Remove cut.pdf").click();
    const scripted = written({ catalog: "/OpenAction<</S/JavaScript/JS(1)>>" });
    await control(page, "Add a PDF to append").setInputFiles(file("terms.pdf", scripted));
    await control(page, "Add a file to attach").setInputFiles(file("hours.csv", "a,b"));
    await control(page, "Password").fill("s3cret");
    await control(page, "Sign with the server's certificate").check();
    await inspect(page, "pdf-options");
    await button(page, "Use for PDF downloads").click();

    const { bytes } = await download(page, button(page, "Download PDF"));
    expect(textIn(bytes, "s3cret")).toBe("Payslip Ada Terms");
    expect(Object.keys(structureOf(bytes, "s3cret").attachments)).toEqual(["hours.csv"]);
    expect(signatureOf(bytes, "s3cret")).toContain("Signature is Valid");
    await page.getByText("The PDF has scripts or actions").first().waitFor();
    await inspect(page, "pdf-options-used");
    expect(await page.evaluate(() => JSON.stringify([sessionStorage, localStorage]))).not.toContain("s3cret");
    expect((await download(page, button(page, "Download .docx"))).name).toBe("slip.docx");
  });
});
