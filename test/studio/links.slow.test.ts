import { beforeAll, expect, it } from "vitest";
import { createExpiredLink, createLink } from "../support/form-links.js";
import { hostServer } from "../support/host-server.js";
import { serveOnLoopback } from "../support/loopback-server.js";
import { readResult } from "../support/read-result.js";
import { docx } from "../support/word.js";
import { button, control, descriptionOf, download, enterKey, inspect, soon, visit, withChromium } from "./browser.js";

const ADMIN_KEY = "an-admin-key-that-is-long-enough";
const PHONE = { viewport: { width: 360, height: 740 }, hasTouch: true };
const FILE = docx(
  "${employee.name} earns ${salary?c} from ${start?date?iso_utc}.",
  "${employee.phone!}<#list children![] as child>${child.name}</#list>",
  '<#if employee.name == "Nobody">${salary / 0}</#if>',
);
const CONTRACT = { template: "contract", data: { salary: 40417 }, editable: ["employee", "start", "children"] };
const heading = (scope, name) => scope.getByRole("heading", { name, exact: true });

async function fillIn(scope, name = "Ada") {
  await control(scope, "Name").fill(name);
  await control(scope, "Start").fill("2027-03-01");
}

async function look(page, name) {
  await inspect(page, name);
  expect(await page.evaluate("document.documentElement.scrollWidth - innerWidth"), name).toBeLessThanOrEqual(0);
}

withChromium("forms by link", () => {
  let server, site, otherSite, framed;
  const create = (input) => createLink(server, { ...CONTRACT, ...input });
  const dataUnder = async (reference) =>
    (await server.ask(`{ documents(reference: "${reference}") { nodes { request { data } } } }`)).nodes.map(
      ({ request }) => request.data,
    );

  beforeAll(async () => {
    const serveFrame = (_request, response) =>
      response.writeHead(200, { "content-type": "text/html" }).end(`<iframe src="${framed}" height="700"></iframe>`);
    [site, otherSite] = [await serveOnLoopback(serveFrame), await serveOnLoopback(serveFrame)];
    server = await hostServer({ ADMIN_KEY, FORM_FRAME_ORIGINS: site, MAX_FORM_REQUESTS_PER_MINUTE: "10" });
    const about = { title: "Your contract", description: "Welcome! We need a few details for your contract." };
    await server.upload("contract", FILE, about);
  });

  it("are made, listed and revoked in the studio", async () => {
    const page = await visit(`${server.url}/#/templates/contract/links`);
    await enterKey(page, ADMIN_KEY);
    await page.getByText("None.").waitFor();
    await look(page, "links-none");
    await button(page, "New link").click();
    await button(page, "Make link").click();
    await page.getByText("Name at least one field.").waitFor();
    for (const name of ["Employee: Name", "Employee: Phone", "Start", "Children"]) {
      await page.getByRole("checkbox", { name, exact: true }).check();
    }
    await button(page, "Make link").click();
    const salary = page.getByRole("textbox", { name: "Salary" });
    await soon(() => descriptionOf(salary)).toBe("A value is required.");
    await look(page, "links-refused");
    await salary.fill("40417");
    await control(page, "Reference").fill("Ada Lovelace");
    await control(page, "Times it can be used").fill("2");
    await page.setViewportSize(PHONE.viewport);
    await look(page, "links-new-phone");
    await page.setViewportSize({ width: 1280, height: 800 });
    await button(page, "Make link").dblclick();
    const url = await page.getByRole("region", { name: "Your new link" }).innerText();
    const rows = page.getByRole("region", { name: "Links", exact: true }).getByRole("listitem");
    await soon(() => rows.allInnerTexts()).toEqual([expect.stringMatching(/ Open.*Used 0 of 2.*Ada Lovelace/s)]);
    await look(page, "links-made");

    const holder = await visit(url);
    await fillIn(holder);
    await look(holder, "form-desktop");
    await button(holder, "Send").click();
    await heading(holder, "Your answers were sent").waitFor();
    expect(await dataUnder("Ada Lovelace")).toEqual([
      { salary: 40417, employee: { name: "Ada" }, start: "2027-03-01" },
    ]);

    await button(page, "Revoke Ada Lovelace").click();
    await look(page, "links-revoke");
    await button(page, "Revoke").click();
    await soon(() => rows.allInnerTexts()).toEqual([expect.stringMatching(/ Revoked.*Used 1 of 2.*Ada Lovelace/s)]);
    await look(page, "links-revoked");
    await holder.reload();
    await heading(holder, "This link was withdrawn").waitFor();
    await look(holder, "form-revoked");
  });

  it("are filled in on a phone by keyboard, with only the editable fields and no token in an address", async () => {
    const link = await create({ data: { salary: 40417, employee: { phone: "555 0100" } } });
    const page = await visit(`${server.url}/healthz`, PHONE);
    const addresses = [];
    page.on("request", (request) => addresses.push(request.url(), request.headers().referer ?? ""));
    await page.goto(link.url);
    await heading(page, "Your contract").waitFor();
    expect(await page.title()).toBe("Your contract");
    expect(await page.locator("body").innerText()).not.toMatch(/salary|40417/i);
    expect(await control(page, "Phone").inputValue()).toBe("555 0100");
    await look(page, "form-phone");

    async function tabTo(target) {
      for (let presses = 0; !(await target.evaluate((element) => element.matches(":focus"))); presses++) {
        expect(presses).toBeLessThan(20);
        await page.keyboard.press("Tab");
      }
    }
    await tabTo(button(page, "Send"));
    await page.keyboard.press("Enter");
    await soon(() => page.locator(":focus").getAttribute("aria-invalid")).toBe("true");
    await look(page, "form-problems");
    await tabTo(control(page, "Name"));
    await page.keyboard.type("Ada");
    // Tabbing into a text area selects nothing.
    await tabTo(control(page, "Phone"));
    await page.keyboard.press("ControlOrMeta+A");
    await page.keyboard.press("Delete");
    await tabTo(control(page, "Start"));
    await page.keyboard.type("03012027");
    await tabTo(button(page, "Send"));
    await page.keyboard.press("Enter");
    await soon(() => page.locator(":focus").innerText()).toBe("Your answers were sent");
    await look(page, "form-sent");
    const { bytes } = await download(page, page.getByRole("link", { name: "Download contract.docx" }));
    expect(readResult(bytes).text.trim()).toBe("Ada earns 40417 from 2027-03-01.");
    expect(addresses.filter((address) => address.includes(link.token))).toEqual([]);
    expect(await page.evaluate("localStorage.length + sessionStorage.length")).toBe(0);

    await page.reload();
    await heading(page, "This link has been used").waitFor();
    await look(page, "form-used");
  });

  it("send once for a double click, and show neither a hidden document nor the template's own message", async () => {
    const link = await create({ uses: 5, showDocument: false, options: { reference: "twice" } });
    const page = await visit(link.url, { ...PHONE, colorScheme: "dark" });
    await fillIn(page, "Nobody");
    await button(page, "Send").click();
    await soon(() => page.getByRole("alert").innerText()).toMatch(/^The document cannot be made from these answers/);
    await look(page, "form-cannot-dark");
    await fillIn(page);
    let requests = 0;
    page.on("request", () => requests++);
    await button(page, "Send").dblclick();
    await page.getByText("You can close this page.").waitFor();
    await look(page, "form-sent-hidden-dark");
    expect([requests, await page.getByRole("link").count(), (await dataUnder("twice")).length]).toEqual([1, 0, 1]);
  });

  it.each([
    ["Ada", "Your answers were sent"],
    ["Bea", "Your first answers did arrive"],
  ])("count a try whose answer was lost once, when %s is sent next", async (name, outcome) => {
    const link = await create({ options: { reference: `lost ${name}` } });
    const page = await visit(link.url, PHONE);
    await fillIn(page);
    await page.route("**/graphql", (route) => route.fetch().then(() => route.abort()), { times: 1 });
    await button(page, "Send").click();
    await page.getByText("There is no connection to the server.").waitFor();
    await look(page, "form-offline");
    await fillIn(page, name);
    await button(page, "Send").click();
    await heading(page, outcome).waitFor();
    await look(page, `form-retried-${name}`);
    expect(await dataUnder(`lost ${name}`)).toMatchObject([{ employee: { name: "Ada" } }]);
  });

  it("say in plain words that a link has expired, is cut short or is used too often", async () => {
    const old = await createExpiredLink(server, CONTRACT);
    const page = await visit(old.url, PHONE);
    await heading(page, "This link has expired").waitFor();
    await look(page, "form-expired");

    const link = await create();
    for (const url of [link.url.slice(0, -3), `${server.url}/form`]) {
      await page.goto(url);
      await heading(page, "This link does not work").waitFor();
    }
    await look(page, "form-incomplete");
    await Promise.all(Array.from({ length: 10 }, () => link.form()));
    await page.goto(link.url);
    await page.getByText("This link is being used too often.").waitFor();
    await look(page, "form-too-often");
  });

  it("show in a frame of FORM_FRAME_ORIGINS, and of no other site", async () => {
    framed = (await create({ uses: 2 })).url;
    const page = await visit(site, { alsoCalls: [server.url] });
    const frame = page.frameLocator("iframe");
    await fillIn(frame);
    await button(frame, "Send").click();
    expect((await download(page, frame.getByRole("link"))).name).toBe("contract.docx");

    // `visit` would fail the test for the refusal that is expected here.
    const other = await page.context().browser().newPage();
    const refused = other.waitForEvent("console", (message) => message.text().includes("frame-ancestors"));
    await other.goto(otherSite);
    await refused;
    expect(await other.frameLocator("iframe").getByText("Your contract").count()).toBe(0);
    await other.close();
    expect((await fetch(server.url)).headers.get("content-security-policy")).toContain("frame-ancestors 'none'");
  });
});
