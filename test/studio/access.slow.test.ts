import { once } from "node:events";
import { createServer } from "node:http";
import { exportJWK, generateKeyPair, SignJWT } from "jose";
import { beforeAll, expect, it, onTestFinished } from "vitest";
import { hostServer } from "../support/host-server.js";
import {
  button,
  control,
  descriptionOf,
  enterKey,
  inspect,
  openTab,
  previewLines,
  soon,
  visit,
  withChromium,
} from "./browser.js";
import { LETTER, PERMIT } from "./templates.js";

const ADMIN_KEY = "an-admin-key-for-the-browser-tests";

withChromium("the studio on a server with keys", () => {
  let server;
  beforeAll(async () => {
    server = await hostServer({ ADMIN_KEY });
    await server.upload("letter", LETTER);
    await server.upload("letter", LETTER, { description: "A second version" });
    await server.upload("permit", PERMIT);
  });
  const createKey = async (name) =>
    (await server.docgate("keys", "create", "--name", name, "--template", "letter")).stdout.trim();

  it("asks for a key, refuses a wrong one, keeps a right one over a reload and forgets it", async () => {
    const page = await visit(`${server.url}/#/templates/letter/api`);
    for (const wrong of ["ключ", "wrong"]) {
      await enterKey(page, wrong);
      await soon(() => descriptionOf(control(page, "API key"))).toContain("did not accept this key");
    }
    await enterKey(page, ` ${ADMIN_KEY} `);
    await button(page, "New version").waitFor();
    await page.reload();
    expect(await page.getByRole("region", { name: "curl" }).innerText()).toContain("Bearer $DOCGATE_KEY");
    expect(await page.content()).not.toContain(ADMIN_KEY);
    await button(page, "Forget key").click();
    await control(page, "API key").waitFor();
  });

  it("shows a generate key its own templates and no admin controls", async () => {
    const page = await visit(server.url);
    await enterKey(page, await createKey("limited"));
    await soon(() => page.locator(".template-card strong").allInnerTexts()).toEqual(["letter"]);
    expect(await page.locator("[type=file]").count()).toBe(0);
    await page.locator(".template-card").click();
    await control(page, "Customer").fill("ACME");
    await soon(() => previewLines(page)).toEqual(["Dear ACME,"]);
    for (const [tab, content] of [
      ["Fields", "Place in the file"],
      ["Versions", "First upload."],
    ]) {
      await openTab(page, tab);
      await page.getByText(content).waitFor();
      expect(await page.locator("main button").allInnerTexts()).toEqual(["Engine: Built-in"]);
    }
  });

  it("asks again when the key is revoked in mid-use, and gives the next key nothing of the first", async () => {
    const page = await visit(`${server.url}/#/templates/letter`);
    const key = await createKey("brief");
    await enterKey(page, key);
    await page.getByText("Live", { exact: true }).waitFor();
    await server.docgate("keys", "revoke", "brief");
    await soon(async () => (await server.post("{ formats }", {}, key)).status).toBe(401);
    await control(page, "Customer").fill("A secret");
    await soon(() => descriptionOf(control(page, "API key"))).toContain("revoked");
    await inspect(page, "revoked");
    await enterKey(page, await createKey("next"));
    await button(page, "Forget key").waitFor();
    await soon(() => previewLines(page)).toEqual(["Dear Customer,"]);
    expect(await control(page, "Customer").inputValue()).toBe("");
    expect(await page.evaluate("JSON.stringify(sessionStorage)")).not.toContain("A secret");
  });

  it("keeps the draft of a person who renews a token", async () => {
    const { publicKey, privateKey } = await generateKeyPair("ES256");
    const keySet = JSON.stringify({ keys: [await exportJWK(publicKey)] });
    const provider = createServer((_, response) => response.end(keySet));
    await once(provider.listen(0, "127.0.0.1"), "listening");
    onTestFinished(() => void provider.close());
    const claims = { iss: "https://login.example", aud: "docgate", sub: "clerk" };
    const sign = (lifetime) =>
      new SignJWT(claims).setProtectedHeader({ alg: "ES256" }).setExpirationTime(lifetime).sign(privateKey);
    const trusting = await hostServer({
      ADMIN_KEY,
      JWT_JWKS_URL: `http://127.0.0.1:${provider.address().port}/keys`,
      JWT_ISSUER: claims.iss,
      JWT_AUDIENCE: claims.aud,
    });
    await trusting.upload("letter", LETTER);
    const page = await visit(`${trusting.url}/#/templates/letter`);
    await enterKey(page, await sign("1h"));
    await page.getByText("Live", { exact: true }).waitFor();
    await page.evaluate((expired) => sessionStorage.setItem("docgate:key", expired), await sign("-1h"));
    await control(page, "Customer").fill("Too late");
    await enterKey(page, await sign("2h"));
    await soon(() => previewLines(page)).toEqual(["Dear Too late,"]);
  });
});
