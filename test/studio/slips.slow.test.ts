import { randomBytes } from "node:crypto";
import sharp from "sharp";
import { beforeAll, expect, it } from "vitest";
import { hostServer } from "../support/host-server.js";
import { readResult } from "../support/read-result.js";
import { docx, p, picture, png } from "../support/word.js";
import {
  addRows,
  button,
  control,
  descriptionOf,
  download,
  drop,
  file,
  inspect,
  previewLines,
  problemsIn,
  soon,
  visit,
  withChromium,
} from "./browser.js";
import { LETTER } from "./templates.js";

const VISIT = docx("From ${(start?string('yyyy-MM-dd HH:mm'))!'open'}", "Due ${(due?string('yyyy-MM-dd'))!'open'}");
const PHONE = { viewport: { width: 360, height: 740 }, hasTouch: true };

withChromium("slips of someone who fills in a form", () => {
  let server;
  beforeAll(async () => {
    server = await hostServer();
    await server.upload("visit", VISIT);
  });
  const open = (name, options) => visit(`${server.url}/#/templates/${name}`, options);
  const stored = async (name) => (await server.ask(`{ documents(template: "${name}") { totalCount } }`)).totalCount;

  it("prints a typed time as typed in every zone, and shows a loaded one as it prints", async () => {
    const page = await open("visit");
    await control(page, "Start").fill("2027-07-01T00:30");
    await page.getByText("Document options").click();
    await control(page, "Time zone").selectOption("America/New_York");
    const { bytes } = await download(page, button(page, "Download .docx"));
    expect(readResult(bytes).paragraphs[0]).toBe("From 2027-07-01 00:30");

    await drop(control(page, "Start"), "data.json", '{"start": "2027-07-01T00:30:00Z"}');
    await soon(() => previewLines(page)).toContain("From 2027-06-30 20:30");
    expect(await control(page, "Start").inputValue()).toBe("2027-06-30T20:30");
    expect(await descriptionOf(control(page, "Start"))).toBe("Shown in the time zone America/New_York");
    await inspect(page, "zone");
  });

  it("asks for the time of a date and for the century of a year, also where they are optional", async () => {
    const page = await open("visit");
    await control(page, "Start").pressSequentially("07012027");
    await control(page, "Due").pressSequentially("070127");
    await button(page, "Download .docx").click();
    await page.getByText("Fix 2 problems to update the preview").waitFor();
    expect(await descriptionOf(control(page, "Start"))).toBe("Enter both the date and the time.");
    expect(await descriptionOf(control(page, "Due"))).toBe("Write the year with four digits.");
    await inspect(page, "dates");

    await control(page, "Due").fill("2027-07-01");
    await page.getByText("Fix 1 problem to update the preview").waitFor();
    await button(page, "Clear").click();
    await soon(() => page.locator(".field-problem").count()).toBe(0);
    expect(await control(page, "Start").evaluate(({ validity }) => validity.badInput)).toBe(false);
  });

  it("keeps all but a huge picture over a reload, and asks for that again", async () => {
    await server.upload("site", docx("${site}", p(picture(), "@{photo}"), p(picture(), "@{logo}")));
    const raw = { width: 1250, height: 1200, channels: 3 };
    const huge = await sharp(randomBytes(4_500_000), { raw }).png().toBuffer();
    const page = await open("site");
    await control(page, "Site").fill("Roof");
    await control(page, "Choose a picture for Logo").setInputFiles(file("logo.png", png(3, 2)));
    await button(page, "Remove Logo").waitFor();
    await control(page, "Choose a picture for Photo").setInputFiles(file("photo.png", huge));
    await page.getByText("will not outlast a reload").waitFor();
    await page.reload();
    expect(await control(page, "Site").inputValue()).toBe("Roof");
    expect(await descriptionOf(page.getByRole("group", { name: "Photo" }))).toContain("Choose it again");
    await page.getByText("Fix 1 problem to update the preview").waitFor();
    await inspect(page, "lost-picture");
    await control(page, "Choose a picture for Photo").setInputFiles(file("photo.png", png(4, 4)));
    await page.getByText("Live", { exact: true }).waitFor();
    const { bytes } = await download(page, button(page, "Download .docx"));
    expect(readResult(bytes).pictures()).toEqual([png(4, 4), png(3, 2)]);
  });

  it("makes one document of a double click, however quickly the server answers", async () => {
    await server.upload("once", LETTER);
    const page = await open("once");
    await control(page, "Customer").fill("ACME");
    await download(page, button(page, "Download .docx"));
    await page.mouse.down({ clickCount: 2 });
    await page.mouse.up({ clickCount: 2 });
    await download(page, button(page, "Download PDF"));
    expect(await stored("once")).toBe(2);
  });

  it("leaves the form alone when a refused download puts it under a double tap", async () => {
    await server.upload("tapped", docx("${customer} ${city}"));
    const page = await open("tapped", PHONE);
    await control(page, "Customer").fill("ACME");
    const clear = await button(page, "Clear").boundingBox();
    await button(page, "Preview and download").tap();
    await page.getByText("Live", { exact: true }).waitFor();
    await inspect(page, "phone-preview");
    expect((await button(page, "Download .docx").boundingBox()).y).toBeGreaterThan(clear.y + clear.height);
    await button(page, "Download .docx").tap();
    await page.getByText("A value is required.").waitFor();
    await page.mouse.move(clear.x + 10, clear.y + 10);
    await page.mouse.down({ clickCount: 2 });
    await page.mouse.up({ clickCount: 2 });
    expect(await control(page, "Customer").inputValue()).toBe("ACME");
    await inspect(page, "phone-form");
  });

  it("names a problem by its labels and in plain words, with the server's own a click away", async () => {
    const template = docx("<#list lines as line>${line.cost / line.units}</#list>", p(picture(), "@{photo}"));
    await server.upload("plain", template, { fields: [{ path: "lines[].units", label: "Number of units" }] });
    const page = await open("plain");
    const notices = page.locator(".preview-notices");
    await control(page, "Choose a picture for Photo").setInputFiles(file("notes.png", "no picture"));
    const notAPicture = "This is not a picture. Choose a PNG, JPEG, GIF, BMP, WebP or SVG file.";
    await soon(() => descriptionOf(page.getByRole("group", { name: "Photo" }))).toBe(notAPicture);
    await control(page, "Choose a picture for Photo").setInputFiles(file("site.png", png(3, 2)));
    await addRows(page, "Lines", "10");
    await control(page, "Number of units").fill("0");
    await soon(() => problemsIn(notices)).toContain(
      "Lines, row 1, Number of units The document would divide by zero here.",
    );
    expect(await page.locator(".fill").innerText()).not.toMatch(/\$\{|lines\[/);
    await page.getByText("Technical details").click();
    expect(await notices.innerText()).toContain("${line.cost / line.units}");
    await inspect(page, "plain-words");
  });
});
