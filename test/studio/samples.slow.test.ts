import { beforeAll, expect, it } from "vitest";
import { hostServer } from "../support/host-server.js";
import { readResult } from "../support/read-result.js";
import { docx } from "../support/word.js";
import {
  button,
  control,
  download,
  inspect,
  openTab,
  preview,
  previewLines,
  soon,
  visit,
  withChromium,
} from "./browser.js";

const BILL = docx("To ${customer}", "${quantity * 1} pieces", "<#if paid>Paid in full<#else>Open</#if>");

withChromium("samples and test data in the studio", () => {
  let server;
  beforeAll(async () => {
    server = await hostServer({ LOAD_EXAMPLES: "true" });
    await server.upload("bill", BILL);
  });
  const open = (name, options) => visit(`${server.url}/#/templates/${name}`, options);
  const entered = async (page) => [
    await control(page, "Customer").inputValue(),
    await control(page, "Quantity").inputValue(),
    await control(page, "Paid").isChecked(),
  ];

  it("shows and downloads the sample apart from the form, which starts empty", async () => {
    const sample = ["To Example Trading Ltd", "2 pieces", "Paid in full"];
    const page = await open("bill");
    expect(await entered(page)).toEqual(["", "", false]);
    await control(page, "Customer").fill("ACME");
    await button(page, "Sample").click();
    await soon(() => previewLines(page)).toEqual(sample);
    await inspect(page, "sample");
    const { name, bytes } = await download(page, button(page, "Download sample .docx"));
    expect([name, readResult(bytes).paragraphs]).toEqual(["bill-sample.docx", sample]);
    expect(await entered(page)).toEqual(["ACME", "", false]);
    expect(await server.ask('{ documents(template: "bill") { totalCount } }')).toEqual({ totalCount: 0 });

    await control(page, "Quantity").fill("1");
    await soon(() => previewLines(page)).toEqual(["To ACME", "1 pieces", "Open"]);
    const own = await download(page, button(page, "Download .docx"));
    expect([own.name, readResult(own.bytes).paragraphs]).toEqual(["bill.docx", ["To ACME", "1 pieces", "Open"]]);
  });

  it("takes nothing from a draft of the release that mixed samples into it", async () => {
    const page = await open("bill/api");
    await page.getByText("made-up values, since the form is empty").waitFor();
    const form = { "field:customer": "Example Trading Ltd", "field:quantity": 2, "field:paid": true };
    const draft = JSON.stringify({ form, samples: ['["quantity",2]'] });
    await page.evaluate((left) => sessionStorage.setItem("docgate:kept:form:bill", left), draft);
    await page.reload();
    await openTab(page, "Fill in");
    expect(await entered(page)).toEqual(["", "", false]);
  });

  it("gives a good document of an example in one click", async () => {
    const page = await open("work-permit");
    await page.getByText(/fields to fill in/).waitFor();
    await button(page, "Load test data").waitFor();
    await inspect(page, "empty");
    await button(page, "Load test data").click();
    await soon(() => previewLines(page)).toContain("5. Post a fire watch at the manhole");
    await inspect(page, "example");
    const { bytes } = await download(page, button(page, "Download .docx"));
    expect(readResult(bytes).rows[2]).toEqual([
      "Valid from",
      "14 Apr 2026, 07:30",
      "Valid until",
      "14 Apr 2026, 16:00",
    ]);
  });

  it("prints the quotation's percentages whole, and makes up sensible ones", async () => {
    const page = await open("quotation");
    const percentages = () => preview(page).getByText(/%$/).allTextContents();
    await button(page, "Sample").click();
    await soon(percentages).toEqual(["5.0%", "19.0%"]);
    await inspect(page, "quotation-sample");
    await button(page, "Load test data").click();
    await control(page, "Discount, as a fraction").fill("0.125");
    await soon(percentages).toEqual(["12.5%", "13.5%"]);
  });

  it("has test data for every example, of which it makes a document without a warning", async () => {
    const { nodes } = await server.ask('{ templates { nodes { name dataSet(name: "Example") { data } } } }');
    const examples = nodes.filter(({ name }) => name !== "bill");
    expect(examples.length).toBeGreaterThan(6);
    for (const { name, dataSet } of examples) {
      const made = await server.ask(
        "mutation ($name: String!, $data: JSON!) { generateDocument(template: $name, data: $data) { warnings { message } } }",
        { name, data: dataSet.data },
      );
      expect(made.warnings, name).toEqual([]);
    }
  });
});
