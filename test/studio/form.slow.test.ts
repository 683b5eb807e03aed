import { beforeAll, expect, it } from "vitest";
import { pdfText, withPdfText } from "../generation/pdf/libreoffice.js";
import { hostServer } from "../support/host-server.js";
import { docx, png } from "../support/word.js";
import {
  addRows,
  button,
  control,
  descriptionOf,
  download,
  file,
  inspect,
  previewLines,
  soon,
  visit,
  withChromium,
} from "./browser.js";
import { LETTER, PERMIT, SURVEY } from "./templates.js";

withChromium("the studio's form", () => {
  let server;
  beforeAll(async () => {
    server = await hostServer();
    await server.upload("survey", ...SURVEY);
    await server.upload("permit", PERMIT);
    await server.upload("letter", LETTER);
  });
  const open = (name, on = server) => visit(`${on.url}/#/templates/${name}`);
  const focused = (page) =>
    page.evaluate("document.activeElement.ariaLabel ?? document.activeElement.labels[0].innerText");

  it("has a fitting control for every kind", async () => {
    const page = await open("survey");
    await control(page, "Text 1 of Title").fill("Survey");
    await button(page, "Add language").click();
    await control(page, "Locale 2 of Title").fill("de");
    await control(page, "Text 2 of Title").fill("Umfrage");
    await control(page, "Notes").fill("**Bold** words");
    await page.getByRole("textbox", { name: "Price" }).pressSequentially("1234567890123456.05");
    await page.getByRole("checkbox", { name: "Paid" }).check();
    await page.locator("[type=date]").fill("2026-03-04");
    await page.locator("[type=datetime-local]").fill("2026-07-01T00:30");
    await page.getByRole("combobox", { name: "Size" }).selectOption("Extra large");
    await page.getByRole("group", { name: "Client" }).locator("[type=email]").fill("office@example.com");
    await button(page, "Add row to Tags").click();
    await page.keyboard.type("red");
    await control(page, "Extras").pressSequentially("[1, 2]");
    await page.getByText("Document options").click();
    await control(page, "Locale for numbers and dates").fill("de");
    await soon(() => previewLines(page)).toEqual([
      "Umfrage",
      "Bold words",
      "2469135780246912.1",
      "Paid",
      "2026/03/04",
      "2026/07/01 00:30",
      "Extra large",
      "office@example.com",
      "[red]",
      "2 extras",
    ]);
  });

  it("leaves numbers and times alone while they are typed key by key", async () => {
    const page = await open("survey");
    await control(page, "Price").clear();
    await control(page, "Price").pressSequentially("-0.050");
    await control(page, "Start").pressSequentially("07012027");
    await page.keyboard.type("1145P");
    expect(await control(page, "Price").inputValue()).toBe("-0.050");
    await soon(() => previewLines(page)).toEqual(expect.arrayContaining(["-0.1", "2027/07/01 23:45"]));
  });

  it("adds, moves and removes rows by keyboard without losing the focus", async () => {
    const page = await open("permit");
    const rows = async () => (await previewLines(page)).slice(3, -1);
    await addRows(page, "Measures", "a", "b", "c");
    await button(page, "Add row to Measures").press("Enter");
    await page.keyboard.type("d");
    await button(page, "Move row 1 of Measures down").press("Enter");
    expect(await focused(page)).toBe("Move row 2 of Measures down");
    await page.keyboard.press("Enter");
    await button(page, "Move row 4 of Measures up").press("Enter");
    expect(await focused(page)).toBe("Move row 3 of Measures up");
    await soon(rows).toEqual(["b", "c", "d", "a"]);
    await button(page, "Remove row 2 of Measures").press("Enter");
    expect(await focused(page)).toBe("Add row to Measures");
    await soon(rows).toEqual(["b", "d", "a"]);
  });

  it("puts the server's problems beside their fields, and keeps the last preview", async () => {
    const page = await open("permit");
    await addRows(page, "Measures", "a", "b", "c");
    await control(page, "Site").fill("Roof");
    await soon(() => previewLines(page)).toContain("Site: Roof");
    await control(page, "Text").nth(1).clear();
    await control(page, "Choose a picture for Photo").setInputFiles(file("notes.png", "no picture"));
    await page.getByText("Fix 1 problem to update the preview").waitFor();
    await page.getByText("Out of date").waitFor();
    await button(page, "Download .docx").click();
    await page.getByText("A value is required.").waitFor();

    const rows = await control(page, "Text").all();
    expect(await Promise.all(rows.map(descriptionOf))).toEqual(["", "A value is required.", ""]);
    expect(await descriptionOf(page.getByRole("group", { name: "Photo" }))).toMatch(/PNG/);
    expect(await previewLines(page)).toContain("Site: Roof");
    expect(await rows[1].evaluate((row) => row.matches(":focus"))).toBe(true);

    await rows[1].fill("b");
    await control(page, "Choose a picture for Photo").setInputFiles(file("site.png", png(3, 2)));
    await page.getByText("Live", { exact: true }).waitFor();
    expect(await page.locator(".field-problem").count()).toBe(0);
  });

  it("treats names that JavaScript objects already have like any other", async () => {
    await server.upload("odd", docx("${constructor}/${length}/${__proto__}/${姓名}/${toString!'none'}"));
    const page = await open("odd");
    for (const index of [0, 1, 2, 3]) await page.locator(".members textarea").nth(index).fill(`v${index}`);
    await soon(() => previewLines(page)).toEqual(["v0/v1/v2/v3/none"]);
  });

  it("sends what an untouched control shows", async () => {
    const fields = [
      { path: "signed", required: true },
      { path: "urgent", default: true },
    ];
    await server.upload(
      "untouched",
      docx("#{signed} #{urgent}", "<#if (cc.name)??>${cc.name} ${cc.city}<#else>No copy</#if>"),
      { fields },
    );
    const page = await open("untouched");
    await soon(() => previewLines(page)).toEqual(["☐ ☑", "No copy"]);
    expect([await control(page, "Signed").isChecked(), await control(page, "Urgent").isChecked()]).toEqual([
      false,
      true,
    ]);
  });

  it("never lets a slow answer replace a newer one", async () => {
    const page = await open("letter");
    let slow;
    await page.route("**/graphql", (route) =>
      route.request().postData().includes("Slow") ? (slow = route) : route.continue(),
    );
    await control(page, "Customer").fill("Slow");
    await soon(() => slow !== undefined).toBe(true);
    const cancelled = page.waitForEvent("requestfailed", (request) => request === slow.request());
    await control(page, "Customer").fill("Quick");
    await soon(() => previewLines(page)).toEqual(["Dear Quick,"]);
    await slow.continue();
    await cancelled;
    expect(await previewLines(page)).toEqual(["Dear Quick,"]);
  });

  it("keeps what was typed while the server is away, and recovers", async () => {
    const page = await open("letter");
    await page.getByText("Live", { exact: true }).waitFor();
    await page.context().setOffline(true);
    await control(page, "Customer").fill("Patient Ltd");
    await page.getByText("The server cannot be reached.").waitFor();
    await page.context().setOffline(false);
    await button(page, "Try again").click();
    await soon(() => previewLines(page)).toEqual(["Dear Patient Ltd,"]);

    const outage = page.getByText("The server cannot be reached.");
    for (const fail of [() => button(page, "Download .docx").click(), () => control(page, "Customer").fill("Later")]) {
      await page.context().setOffline(true);
      await fail();
      await outage.waitFor();
      await page.context().setOffline(false);
      await download(page, button(page, "Download .docx"));
      await page.getByText("Live", { exact: true }).waitFor();
      expect(await page.locator(".preview-notices .notice").count()).toBe(0);
    }

    await page.context().setOffline(true);
    await button(page, "Download .docx").click();
    await outage.waitFor();
    await page.context().setOffline(false);
    await button(page, "Exact").click();
    await page.getByText("The connection was lost, and is back.").waitFor();
    await inspect(page, "back");
  });

  it("says what to install when the server cannot make a PDF", async () => {
    const bare = await hostServer({ LIBREOFFICE_PATH: "/no/such/folder" });
    await bare.upload("letter", LETTER, { pdfEngine: "LIBREOFFICE" });
    const page = await open("letter", bare);
    await control(page, "Customer").fill("ACME");
    await button(page, "Download PDF").click();
    await page.getByText("This server cannot make a PDF of this document.").waitFor();
    await page.getByText("Technical details").click();
    expect(await page.getByRole("alert").innerText()).toMatch(/LibreOffice/);
  });

  withPdfText("with the built-in engine", () => {
    it("downloads a PDF", async () => {
      const page = await open("letter");
      await control(page, "Customer").fill("Example Ltd");
      const { name, bytes } = await download(page, button(page, "Download PDF"));
      expect([name, pdfText(bytes)]).toEqual(["letter.pdf", "Dear Example Ltd,"]);
    });
  });
});
