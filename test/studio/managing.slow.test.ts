import { spawnSync } from "node:child_process";
import { beforeAll, expect, it } from "vitest";
import { launch } from "../support/cli.js";
import { hostServer } from "../support/host-server.js";
import { needsPosix } from "../support/platform.js";
import { readResult, unzip } from "../support/read-result.js";
import { docx, table } from "../support/word.js";
import {
  button,
  control,
  descriptionOf,
  download,
  file,
  link,
  openTab,
  previewLines,
  problemsIn,
  soon,
  visit,
  withChromium,
} from "./browser.js";
import { LETTER, PERMIT, SURVEY } from "./templates.js";

withChromium("a template's tabs", () => {
  let server;
  beforeAll(async () => {
    server = await hostServer();
    await server.upload("letter", LETTER);
    await server.upload("permit", PERMIT);
    await server.upload("survey", ...SURVEY);
  });
  const open = (path, options) => visit(`${server.url}/#/templates/${path}`, options);
  const paths = (page) => page.locator(".field-table code").allInnerTexts();
  const changes = async (scope) =>
    (await scope.locator(".changes li").allInnerTexts()).map((text) => text.replace(/\s+/g, " "));

  it.each([
    ["under", "${user_name}", ["user_name"]],
    ["dotted", "${user.name}", ["user", "user.name"]],
  ])("overrules a guessed list in one click: %s", async (name, marker, overruled) => {
    await server.upload(name, docx(table([marker])));
    const page = await open(name);
    await link(page, "Review").click();
    await soon(() => paths(page)).toEqual(["user", "user[].name"]);
    await button(page, "Not a list").click();
    await soon(() => paths(page)).toEqual(overruled);
    expect(await problemsIn(page)).toEqual([]);
  });

  it("asks before overruling in a template that is old enough to have callers", async () => {
    await server.upload("aged", docx(table(["${user.name}"])));
    const page = await open("aged/fields");
    await page.clock.setFixedTime(Date.now() + 2 * 24 * 60 * 60 * 1000);
    await button(page, "Not a list").click();
    await button(page, "Change anyway").click();
    await soon(() => paths(page)).toEqual(["user", "user.name"]);
  });

  it("edits labels and rules, keeping the settings of other fields", async () => {
    await server.upload("order", docx("${code} ${note}"), { fields: [{ path: "note", default: "none" }] });
    const page = await open("order/fields");
    await button(page, "Edit code").click();
    await control(page, "Label").fill("Order code");
    await control(page, "Pattern").fill("[A-Z");
    await button(page, "Save").click();
    await soon(() => problemsIn(page)).toEqual([expect.stringContaining("is not a regular expression")]);
    await control(page, "Pattern").fill("[A-Z]+");
    await control(page, "Maximum length").fill("3");
    await button(page, "Save").click();
    await page.getByText("Required · Max 3 · Matches [A-Z]+").waitFor();

    const { settings } = await server.ask(
      '{ template(name: "order") { settings { path label pattern max default } } }',
    );
    expect(settings).toHaveLength(2);
    expect(settings).toContainEqual({ path: "code", label: "Order code", pattern: "[A-Z]+", max: 3, default: null });
    expect(settings).toContainEqual({ path: "note", label: null, pattern: null, max: null, default: "none" });
    await openTab(page, "Fill in");
    await control(page, "Order code").fill("abc");
    await soon(() => descriptionOf(control(page, "Order code"))).toContain("[A-Z]+");
  });

  it("shows what each version changed and what a restore would break, and restores", async () => {
    await server.upload("history", LETTER);
    await server.upload("history", docx("Hello ${customer} ${title!}"));
    const page = await open("history/versions");
    await soon(() => changes(page)).toEqual([expect.stringMatching(/^title (?!.*Breaking)/)]);
    const saved = await download(page, button(page, "Template file of version 1"));
    expect(saved).toEqual({ name: "history-v1.docx", bytes: LETTER });

    await button(page, "Restore version 1").click();
    await soon(() => changes(page.getByRole("dialog"))).toEqual([expect.stringMatching(/^title .* Breaking$/)]);
    await button(page, "Restore").click();
    await button(page, "Restore anyway").click();
    await link(page, "Version 3").click();
    await control(page, "Customer").fill("ACME");
    await soon(() => previewLines(page)).toEqual(["Dear ACME,"]);

    await openTab(page, "Versions");
    await link(page, "Version 2").click();
    await page.getByText("Old version 2").waitFor();
    await soon(() => previewLines(page)).toEqual([expect.stringMatching(/^Hello /)]);
  });

  async function startBatch(page, content) {
    await control(page, "Spreadsheet").setInputFiles(file("records.csv", content));
    await button(page, "Start batch").click();
  }

  it("makes a batch from a spreadsheet, and finds it again after a reload", async () => {
    const page = await open("letter/batch");
    await control(page, "File name").fill("To ${customer}");
    await startBatch(page, "Customer\nAcme\nGlobex\n");
    await page.getByText("2 documents ready").waitFor();
    await page.reload();
    const files = unzip((await download(page, link(page, "Download file"))).bytes);
    expect(Object.entries(files).map(([name, bytes]) => [name, readResult(bytes).text])).toEqual([
      ["To Acme.docx", "Dear Acme,"],
      ["To Globex.docx", "Dear Globex,"],
    ]);
  });

  it("names the row of a batch's problem", async () => {
    const page = await open("letter/batch");
    await control(page, "Ignore columns that the template does not use").check();
    await startBatch(page, "customer,city\nAcme,Bern\n,Basel\n");
    await soon(() => problemsIn(page)).toEqual([
      expect.stringMatching(/^row 3.* · Customer A value is required\.$/),
      expect.stringMatching(/^row 3 "Basel" looks like a note/),
    ]);
  });

  it.each(["permit", "survey"])("offers a sample spreadsheet that a batch accepts: %s", async (name) => {
    const page = await open(`${name}/batch`);
    await startBatch(page, (await download(page, button(page, "Sample spreadsheet"))).bytes);
    await soon(() => page.locator("[role=alert], strong[role=status]").innerText()).toBe("1 document ready");
  });

  it.each(["permit", "survey"])("gives a typed mutation that runs as copied: %s", async (name) => {
    const page = await open(`${name}/api`, { permissions: ["clipboard-read", "clipboard-write"] });
    const copy = async (title) => {
      await button(page, `Copy ${title}`).click();
      return page.evaluate("navigator.clipboard.readText()");
    };
    const { fileName } = await server.ask(await copy("Mutation"), JSON.parse(await copy("Variables")));
    expect(fileName).toBe(`${name}.docx`);
  });

  it.skipIf(spawnSync("curl", ["--version"]).error)(
    "gives a curl call in which the form's text stays text",
    async (context) => {
      needsPosix(context, "sh");
      const text = 'O\'Neil "$(echo no)" `echo no` \\ $HOME\nJSON\nMüller';
      const page = await open("letter");
      await control(page, "Customer").fill(text);
      await openTab(page, "API");
      const call = await page.getByRole("region", { name: "curl" }).textContent();
      const { stdout } = await launch("sh", ["-c", call]).ended;
      const response = await fetch(JSON.parse(stdout).data.generateLetter.url);
      expect(readResult(Buffer.from(await response.arrayBuffer())).text).toBe(`Dear ${text},`);
    },
  );
});
