import { beforeAll, expect, it } from "vitest";
import { hostServer } from "../support/host-server.js";
import { readResult } from "../support/read-result.js";
import { docx, png } from "../support/word.js";
import {
  addRows,
  button,
  control,
  download,
  drop,
  file,
  link,
  preview,
  previewLines,
  problemsIn,
  soon,
  visit,
  withChromium,
} from "./browser.js";
import { LETTER, PERMIT } from "./templates.js";

withChromium("uploading in the studio", () => {
  let server;
  beforeAll(async () => void (server = await hostServer()));
  const stored = (name) => server.ask("query ($name: String!) { template(name: $name) { version } }", { name });

  async function upload(name, bytes) {
    const page = await visit(server.url);
    await control(page, "Upload a template file").setInputFiles(file(name, bytes));
    await button(page, "Upload").click();
    return page;
  }

  it("goes from a Word file to a filled, downloaded document", async () => {
    const page = await upload("Work Permit (2).docx", PERMIT);
    const photo = png(30, 20, 77);
    await control(page, "Site").fill("Boiler room");
    await control(page, "Fire").uncheck();
    await control(page, "Loud noise").check();
    await addRows(page, "Measures", "Vent", "Lock", "Watch");
    await control(page, "Choose a picture for Photo").setInputFiles(file("site.png", photo));
    await soon(() => preview(page).locator("img").getAttribute("src")).toContain(photo.toString("base64"));
    expect(await previewLines(page)).toEqual([
      "Site: Boiler room",
      "☐Fire;☑Loud noise;",
      "Measure",
      "Vent",
      "Lock",
      "Watch",
      "",
    ]);

    const { name, bytes } = await download(page, button(page, "Download .docx"));
    const result = readResult(bytes);
    expect(name).toBe("work-permit.docx");
    expect(result.paragraphs.slice(0, 2)).toEqual(["Site: Boiler room", "[00A3]Fire;[0052]Loud noise;"]);
    expect(result.rows).toEqual([["Measure"], ["Vent"], ["Lock"], ["Watch"]]);
    expect(result.pictures()).toEqual([photo]);
  });

  it("takes a file that is dropped anywhere on the page", async () => {
    const page = await visit(server.url);
    await drop(page.getByRole("heading", { level: 1 }), "dropped.docx", LETTER);
    await button(page, "Upload").click();
    await control(page, "Customer").waitFor();
    expect(await stored("dropped")).toEqual({ version: 1 });
  });

  it("lists every fault with its place, then takes the corrected file", async () => {
    const mistyped = docx("${}", "Fine", "${open");
    const { problems } = await server.upload("faulty", mistyped).catch((error) => error);
    expect(problems).toHaveLength(2);

    const page = await upload("faulty.docx", mistyped);
    await soon(() => problemsIn(page)).toEqual(problems.map(({ location, message }) => `${location} ${message}`));
    expect(await stored("faulty")).toBeNull();
    await control(page, "Template file").setInputFiles(file("faulty.docx", LETTER));
    await button(page, "Upload").click();
    await control(page, "Customer").waitFor();
  });

  it("says what a file is when it is no Word file", async () => {
    const { message } = await server.upload("scan", "%PDF-1.7").catch((error) => error);
    const page = await upload("scan.docx", "%PDF-1.7");
    await soon(() => problemsIn(page)).toEqual([message]);
  });

  it("shows what a new version would break, and goes ahead only when told to", async () => {
    await server.upload("letter", LETTER);
    const page = await visit(`${server.url}/#/templates/letter`);
    await button(page, "New version").click();
    await control(page, "Template file").setInputFiles(file("other name.docx", docx("Dear ${client!},")));
    await button(page, "Upload").click();
    await soon(() => problemsIn(page)).toEqual(["customer The field is removed."]);

    expect(await stored("letter")).toEqual({ version: 1 });
    await button(page, "Upload anyway").click();
    await control(page, "Client").waitFor();
    expect(await stored("letter")).toEqual({ version: 2 });
  });

  it("warns when the name is taken, and keeps locales apart", async () => {
    await server.upload("greeting", docx("Hello ${customer}"));
    const page = await visit(server.url);
    await control(page, "Upload a template file").setInputFiles(file("greeting.docx", docx("Hallo ${customer}")));
    await page.getByText("A template of this name exists").waitFor();
    await control(page, "Locale").fill("de");
    await button(page, "Upload as new version").click();
    await control(page, "Customer").fill("ACME");
    await soon(() => previewLines(page)).toEqual(["Hallo ACME"]);
    await control(page, "Locale variant").selectOption("Default locale");
    await soon(() => previewLines(page)).toEqual(["Hello ACME"]);
  });

  it("pages, searches and deletes", async () => {
    for (let number = 10; number < 24; number++) await server.upload(`form-n${number}`, LETTER);
    const page = await visit(server.url);
    const names = () => page.locator(".template-card strong").allInnerTexts();
    await control(page, "Search templates").fill("form-n");
    await soon(() => page.locator(".section-head .badge").innerText()).toBe("14");
    expect(await names()).toHaveLength(12);
    await button(page, "Show more").click();
    await soon(names).toHaveLength(14);
    await control(page, "Search templates").fill("no such thing");
    await page.getByText("Nothing found").waitFor();

    await control(page, "Search templates").fill("n17");
    await soon(names).toEqual(["form-n17"]);
    await page.locator(".template-card").click();
    await button(page, "Delete template").click();
    await button(page, "Delete").click();
    await control(page, "Search templates").waitFor();
    expect(await stored("form-n17")).toBeNull();
    await page.goBack();
    await link(page, "See all templates").waitFor();
  });
});
