import { beforeAll, expect, it } from "vitest";
import { hostServer } from "../support/host-server.js";
import { readResult } from "../support/read-result.js";
import { axeFindings, control, enterKey, link, openTab, soon, visit, withChromium } from "./browser.js";
import { LETTER } from "./templates.js";

const ADMIN_KEY = "an-admin-key-for-the-playground";

withChromium("the playground", () => {
  let server;
  beforeAll(async () => {
    server = await hostServer({ ADMIN_KEY });
    await server.upload("letter", LETTER);
  });

  async function run(page, operation) {
    await page.locator(".graphiql-query-editor").getByText(operation).first().waitFor();
    const answered = page.waitForResponse((response) => response.request().postData()?.includes(operation));
    await page.getByRole("button", { name: /^(Run|Execute)/ }).click();
    return (await (await answered).json()).data;
  }

  it("asks for the key, and opens on a query that runs", async () => {
    const page = await visit(`${server.url}/graphql`);
    await enterKey(page, ADMIN_KEY);
    await run(page, "Templates");
    await page.getByText('"generateLetter"').waitFor();
    expect(await axeFindings(page)).toEqual([]);
  });

  it("completes derived names, with its own workers", async () => {
    const page = await visit(`${server.url}/graphql#query=${encodeURIComponent("mutation { generateL")}`);
    await enterKey(page, ADMIN_KEY);
    await page.getByText("generateL").click();
    await page.keyboard.press("End");
    await soon(async () => {
      await page.keyboard.press("Control+Space");
      return page.locator(".suggest-widget").allInnerTexts();
    }).toEqual([expect.stringContaining("generateLetter")]);
  });

  it("takes the mutation, the form's data and the key from the studio", async () => {
    const studio = await visit(`${server.url}/#/templates/letter`);
    await enterKey(studio, ADMIN_KEY);
    await control(studio, "Customer").fill("R&D #1 + 100%");
    await openTab(studio, "API");
    const [page] = await Promise.all([studio.waitForEvent("popup"), link(studio, "Open in playground").click()]);
    const { generateLetter } = await run(page, "GenerateLetter");
    const response = await fetch(generateLetter.url);
    expect(readResult(Buffer.from(await response.arrayBuffer())).text).toBe("Dear R&D #1 + 100%,");
  });
});
