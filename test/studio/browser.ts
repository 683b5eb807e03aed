// Drives the real pages in Chromium. Every test also proves that its page kept to the allowed origins.
import { existsSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import axe from "axe-core";
import { chromium } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { describeUnless } from "../support/needs-program.js";

const PROGRAMS = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];
const FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];
const PATIENCE_MS = 90_000;

const onPath = PROGRAMS.flatMap((name) => (process.env.PATH ?? "").split(delimiter).map((at) => join(at, name)));
const executablePath = process.env.CHROMIUM_PATH || onPath.find(existsSync);
let browser;

/** A `describe` for browser tests. Without a browser it says that it skips them, or fails in CI. */
export function withChromium(name, tests) {
  return describeUnless(!executablePath && "Chromium, on PATH or named by CHROMIUM_PATH")(name, () => {
    beforeAll(async () => void (browser = await chromium.launch({ executablePath, args: FLAGS })));
    afterAll(() => browser?.close());
    tests();
  });
}

/** A page in a new profile. The test fails if it calls another origin, breaks its policy, throws or alerts. */
export async function visit(url, { alsoCalls = [], ...options } = {}) {
  const context = await browser.newContext({
    viewport: { width: 1280, height: 800 },
    locale: "en-US",
    timezoneId: "Europe/Zurich",
    ...options,
  });
  context.setDefaultTimeout(PATIENCE_MS);
  const origins = [url, ...alsoCalls].map((allowed) => new URL(allowed).origin);
  const misdeeds = [];
  context.on("request", (request) => {
    const { protocol, origin } = new URL(request.url());
    if (protocol !== "data:" && !origins.includes(origin)) misdeeds.push(`Requested ${request.url()}`);
  });
  context.on("console", (message) => /Content.Security.Policy/i.test(message.text()) && misdeeds.push(message.text()));
  context.on("weberror", (error) => misdeeds.push(`Threw ${error.error().stack}`));
  context.on("dialog", (dialog) => misdeeds.push(`Alerted ${dialog.message()}`) && dialog.dismiss());
  onTestFinished(async () => {
    await context.close();
    expect(misdeeds).toEqual([]);
  });
  const page = await context.newPage();
  await page.goto(url);
  return page;
}

/** An `expect` that waits for the page to catch up. */
export const soon = (read) => expect.poll(read, { timeout: PATIENCE_MS });

export const button = (scope, name) => scope.getByRole("button", { name, exact: true });
export const link = (scope, name) => scope.getByRole("link", { name, exact: true });
export const control = (scope, label) => scope.getByLabel(label, { exact: true });
export const openTab = (page, name) => page.getByRole("navigation").getByRole("link", { name }).click();
export const preview = (page) => page.frameLocator("iframe");
export const previewLines = (page) => preview(page).locator("p").allTextContents();
export const file = (name, content) => ({ name, mimeType: "application/octet-stream", buffer: Buffer.from(content) });

/** Each problem as one line: its place, then its message. */
export const problemsIn = async (scope) =>
  (await scope.locator(".problems li").allInnerTexts()).map((text) => text.replace(/\s+/g, " "));

/** What a screen reader says about a control after its label. */
export const descriptionOf = (element) =>
  element.evaluate((own) => own.ownerDocument.getElementById(own.getAttribute("aria-describedby")).innerText.trim());

export async function download(page, trigger) {
  const [saved] = await Promise.all([page.waitForEvent("download"), trigger.click()]);
  return { name: saved.suggestedFilename(), bytes: readFileSync(await saved.path()) };
}

export async function enterKey(page, key) {
  await control(page, "API key").fill(key);
  await page.keyboard.press("Enter");
}

/** The serious and critical findings of axe-core. The frame is left out: it shows a user's own document. */
export async function axeFindings(page) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate("axe.run({ iframes: false, resultTypes: ['violations'] })");
  return violations
    .filter(({ impact }) => impact === "serious" || impact === "critical")
    .flatMap(({ id, nodes }) => nodes.map(({ html, failureSummary }) => `${id}: ${html}\n${failureSummary}`));
}

/** Drops a file, as from the desktop. */
export async function drop(target, name, content) {
  const dataTransfer = await target.page().evaluateHandle(
    ([name, bytes]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([Uint8Array.from(bytes)], name));
      return transfer;
    },
    [name, [...Buffer.from(content)]],
  );
  await target.dispatchEvent("drop", { dataTransfer });
}

/** Adds a row to a list of the form for each text, and types it into the row's first control. */
export async function addRows(page, list, ...texts) {
  for (const text of texts) {
    await button(page, `Add row to ${list}`).click();
    await page.keyboard.type(text);
  }
}

/** Checks the state for axe-core findings. With SCREENSHOTS set to a folder, it also saves a picture there. */
export async function inspect(page, name) {
  if (process.env.SCREENSHOTS) await page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`) });
  expect(await axeFindings(page), name).toEqual([]);
}
