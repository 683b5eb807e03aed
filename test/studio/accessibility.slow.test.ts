import { beforeAll, expect, it } from "vitest";
import { hostServer } from "../support/host-server.js";
import { docx, table } from "../support/word.js";
import { axeFindings, button, control, enterKey, file, openTab, soon, visit, withChromium } from "./browser.js";
import { LETTER, PERMIT, SURVEY } from "./templates.js";

const ADMIN_KEY = "an-admin-key-for-every-screen-there-is";

withChromium("every screen of the studio", () => {
  let server;
  beforeAll(async () => {
    server = await hostServer({ ADMIN_KEY });
    await server.upload("survey", ...SURVEY);
    await server.upload("permit", docx(table(["${a_very_long_name_that_no_phone_has_room_for_on_one_line}"])));
    await server.upload("permit", PERMIT, { allowBreaking: true, description: "Hot work" });
  });

  it.each([
    ["on a desktop, light", { viewport: { width: 1280, height: 800 }, colorScheme: "light" }],
    ["on a phone, dark", { viewport: { width: 360, height: 740 }, colorScheme: "dark" }],
  ])("has no serious axe-core finding and never scrolls sideways %s", async (_, options) => {
    const page = await visit(server.url, options);
    async function check(text) {
      await page.getByText(text).filter({ visible: true }).first().waitFor();
      expect(await axeFindings(page), text).toEqual([]);
      expect(await page.evaluate("document.documentElement.scrollWidth - innerWidth"), text).toBeLessThanOrEqual(0);
    }
    await check("This server needs a key");
    await enterKey(page, ADMIN_KEY);
    await check("Hot work");
    await control(page, "Upload a template file").setInputFiles(file("faulty.docx", docx("${}")));
    await button(page, "Upload").click();
    await check("1 problem to fix");

    await page.goto(`${server.url}/#/templates/survey`);
    await control(page, "Price").fill("much");
    await check("Expected a number");
    await page.goto(`${server.url}/#/templates/permit/fields?version=1`);
    await check("Old version 1");
    await page.goto(`${server.url}/#/templates/permit/fields`);
    await button(page, "Edit site").click();
    await check("Help text");
    await page.keyboard.press("Escape");
    for (const [tab, text] of [
      ["Fill in", "Loud noise"],
      ["Versions", "Breaking"],
      ["Batch", "Start batch"],
      ["API", "Variables"],
    ]) {
      await openTab(page, tab);
      await check(text);
    }
  });

  it("goes from the first screen to a download by keyboard alone", async () => {
    const empty = await hostServer();
    const page = await visit(empty.url);
    async function tabTo(target) {
      await target.waitFor();
      for (let presses = 0; !(await target.evaluate((element) => element.matches(":focus"))); presses++) {
        expect(presses).toBeLessThan(30);
        await page.keyboard.press("Tab");
      }
    }
    await soon(() => page.getByRole("heading", { level: 3 }).allInnerTexts()).toEqual([
      "Text",
      "Checkbox",
      "Repeated row",
      "Picture",
    ]);
    // Playwright takes over file choosers a moment after it is asked to, so it is asked well before the key press.
    const chooser = page.waitForEvent("filechooser");
    await tabTo(control(page, "Upload a template file"));
    await page.keyboard.press("Space");
    await (await chooser).setFiles(file("letter.docx", LETTER));
    await page.getByRole("dialog").waitFor();
    await page.keyboard.press("Enter");
    await tabTo(control(page, "Customer"));
    await page.keyboard.type("ACME");
    await tabTo(button(page, "Download .docx"));
    const [saved] = await Promise.all([page.waitForEvent("download"), page.keyboard.press("Enter")]);
    expect(saved.suggestedFilename()).toBe("letter.docx");
  });

  it("switches between form and preview on a phone", async () => {
    const page = await visit(`${server.url}/#/templates/permit`, { viewport: { width: 360, height: 740 } });
    await enterKey(page, ADMIN_KEY);
    await button(page, "Preview and download").click();
    await soon(async () => Math.round((await page.locator("iframe").boundingBox()).width)).toBe(360);
    expect(
      await page
        .frameLocator("iframe")
        .locator("html")
        .evaluate((root) => root.scrollWidth - root.clientWidth),
    ).toBe(0);
    expect(await control(page, "Site").isVisible()).toBe(false);
  });
});
