import { beforeAll, expect, it } from "vitest";
import { hostServer } from "../support/host-server.js";
import { control, enterKey, inspect, soon, visit, withChromium } from "./browser.js";
import { LETTER } from "./templates.js";

const ADMIN_KEY = "an-admin-key-for-the-browser-tests";
const START = `mutation { startBatch(template: "letter", records: [{ customer: "A" }], options: { reference: "order-1042" }) { id } }`;
const LONG_REFERENCE = `<b>${"employee/".repeat(12)}</b>`;

withChromium("the studio's history", () => {
  let server, shopKey;
  beforeAll(async () => {
    server = await hostServer({ ADMIN_KEY });
    await server.upload("letter", LETTER);
    shopKey = (await server.docgate("keys", "create", "--name", "Web shop")).stdout.trim();
    for (const options of [{}, { reference: LONG_REFERENCE }, { reference: "order-1042", key: shopKey }])
      await server.generate("letter", { customer: "ACME" }, { ...options, select: "id" });
    await server.ask(START, {}, shopKey);
  });

  async function open(key, options) {
    const page = await visit(`${server.url}/#/templates/letter/history`, options);
    await enterKey(page, key);
    return page;
  }
  const origins = async (page, list) =>
    (await page.getByRole("region", { name: list }).locator(".origin").allInnerTexts()).map((text) =>
      text.replace(/\s+/g, " "),
    );
  const SHOPS = "Reference order-1042 Made with the key “Web shop”";

  it("shows each entry's reference and who made it, and searches by reference", async () => {
    const page = await open(ADMIN_KEY);
    const all = [SHOPS, `Reference ${LONG_REFERENCE} Made with the admin key`, "Made with the admin key"];
    await soon(() => origins(page, "Documents")).toEqual(all);
    await soon(() => origins(page, "Batches")).toEqual([SHOPS]);
    await inspect(page, "history-references");

    const search = control(page, "Search by reference");
    await search.fill("order");
    await soon(() => page.getByText("None has exactly the reference “order”.").count()).toBe(2);
    await inspect(page, "history-nothing-found");
    await search.fill(" order-1042 ");
    await soon(() => origins(page, "Documents")).toEqual([SHOPS]);
    await soon(() => origins(page, "Batches")).toEqual([SHOPS]);

    await search.fill("");
    await page.setViewportSize({ width: 375, height: 800 });
    await soon(() => origins(page, "Documents")).toEqual(all);
    expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(375);
    await inspect(page, "history-phone");
  });

  it("shows a key only its own entries", async () => {
    const page = await open(shopKey);
    await soon(() => origins(page, "Documents")).toEqual([SHOPS]);
  });
});
