import { beforeAll, expect, it } from "vitest";
import { hostServer } from "../support/host-server.js";
import { docx } from "../support/word.js";
import { button, control, descriptionOf, file, inspect, problemsIn, soon, visit, withChromium } from "./browser.js";
import { LETTER } from "./templates.js";

withChromium("changing a template in the studio", () => {
  let server;
  beforeAll(async () => void (server = await hostServer()));
  const open = (path, options) => visit(`${server.url}/#/templates/${path}`, options);
  const read = (name, select) => server.ask(`{ template(name: "${name}") { ${select} } }`);
  const update = (input) =>
    server.ask("mutation ($input: UpdateTemplateInput!) { updateTemplate(input: $input) { version } }", { input });
  const closed = (page) => page.getByRole("dialog").waitFor({ state: "detached" });
  const rulesOf = (page, path) =>
    page
      .getByRole("row")
      .filter({ has: button(page, `Edit ${path}`) })
      .getByRole("cell")
      .nth(1)
      .innerText();

  it("refuses every write of an older tab, and then makes it on top of what was saved since", async () => {
    const name = "shared";
    await server.upload(name, docx("${code} ${note}"));
    const page = await open("shared/fields");
    async function submitTwice(verb, changeElsewhere) {
      const { version } = await update({ name, ...changeElsewhere });
      await button(page, verb).click();
      await page.getByText("The template was changed elsewhere").waitFor();
      expect(await read(name, "version")).toEqual({ version });
      if (version === 2) await inspect(page, "stale");
      await button(page, verb).click();
      await closed(page);
    }

    await button(page, "Edit code").click();
    await control(page, "Label").fill("Order code");
    const fields = [
      { path: "code", max: 3 },
      { path: "note", max: 9 },
    ];
    await submitTwice("Save", { fields });
    expect((await read(name, "fields { label max }")).fields).toEqual([
      { label: "Order code", max: 3 },
      { label: "Note", max: 9 },
    ]);

    await button(page, "Edit details").click();
    await control(page, "Title").fill("Mine");
    await submitTwice("Save", { description: "Theirs" });
    expect(await read(name, "title description")).toEqual({ title: "Mine", description: "Theirs" });

    await page.getByRole("button", { name: /^Engine:/ }).click();
    await control(page, "Engine").selectOption("BUILT_IN");
    await submitTwice("Save", { title: "Two" });

    await button(page, "New version").click();
    await control(page, "Template file").setInputFiles(file("next.docx", docx("${note} ${code}")));
    await submitTwice("Upload", { description: "Newer" });
    expect(await read(name, "description")).toEqual({ description: "Newer" });

    await page.goto(`${server.url}/#/templates/shared/versions`);
    await button(page, "Restore version 1").click();
    await submitTwice("Restore", { title: "Three" });

    await button(page, "Delete template").click();
    await submitTwice("Delete", { title: "Four" });
    expect(await read(name, "version")).toBeNull();
  });

  it("gives a rule to every variant or to one, says which differ, and deletes one variant", async () => {
    await server.upload("local", docx("Hello ${code}"));
    await server.upload("local", docx("Hallo ${code}"), { locale: "de", fields: [{ path: "code", label: "Kürzel" }] });
    const rules = async () =>
      (await read("local", "variants { fields { label max required } }")).variants.map(({ fields }) => fields[0]);
    const page = await open("local/fields");
    await button(page, "Edit code").click();
    await control(page, "Maximum length").fill("3");
    await control(page, "Required").uncheck();
    await inspect(page, "variant-rules");
    await button(page, "Save").click();
    await closed(page);
    expect(await rules()).toEqual([
      { label: "Code", max: 3, required: false },
      { label: "Kürzel", max: 3, required: false },
    ]);
    await expect(server.generate("local", { code: "long" }, { locale: "de" })).rejects.toThrow("3");

    await control(page, "Locale variant").selectOption("de");
    await page.getByText("the API calls that get the variant “de”").waitFor();
    await button(page, "Edit code").click();
    await control(page, "Maximum length").fill("5");
    await control(page, "Use these rules in every variant").uncheck();
    await button(page, "Save").click();
    await page.getByText("Other rules in: Default locale").waitFor();
    expect((await rules()).map(({ max }) => max)).toEqual([3, 5]);
    await closed(page);
    await inspect(page, "variant-differs");

    await button(page, "Delete variant or template").click();
    await inspect(page, "variant-delete");
    await button(page, "Delete variant").click();
    await control(page, "Locale variant").waitFor({ state: "detached" });
    expect(await read("local", "locales")).toEqual({ locales: [null] });
  });

  it("restores a version without touching the title and description, and lists their changes", async () => {
    await server.upload("titled", LETTER);
    await server.upload("titled", docx("Hello ${customer}"), { title: "Letter", description: "For customers" });
    const page = await open("titled/versions");
    await page.getByText("The title is now “Letter”.").waitFor();
    await button(page, "Restore version 1").click();
    await page.getByRole("dialog").getByText("No field changes.").waitFor();
    await inspect(page, "restore");
    await button(page, "Restore").click();
    await closed(page);
    expect(await read("titled", "version title description")).toEqual({
      version: 3,
      title: "Letter",
      description: "For customers",
    });
  });

  it("enforces what the Required box shows, and says where the template needs more", async () => {
    const fields = ["a", "b"].map((path) => ({ path, default: "none", required: path === "a" || undefined }));
    await server.upload("box", docx("${a} ${b} ${n * 2}<#if late>${fee}</#if>"), { fields });
    const page = await open("box/fields");
    const isRequired = async (path) =>
      (await read("box", "fields { path required }")).fields.find((field) => field.path === path).required;
    expect(await rulesOf(page, "fee")).toBe("Required where it is used");

    await button(page, "Edit a").click();
    expect(await control(page, "Required").isChecked()).toBe(false);
    await control(page, "Required").check();
    await button(page, "Save").click();
    await button(page, "Save anyway").click();
    await closed(page);
    expect(await isRequired("a")).toBe(true);

    await button(page, "Edit b").click();
    await control(page, "Default").fill("");
    expect(await control(page, "Required").isChecked()).toBe(false);
    await button(page, "Save").click();
    await closed(page);
    expect(await isRequired("b")).toBe(false);

    await button(page, "Edit n").click();
    await control(page, "Required").uncheck();
    await button(page, "Save").click();
    await closed(page);
    expect(await rulesOf(page, "n")).toBe("Required where it is used");
    await button(page, "Edit n").click();
    expect(await descriptionOf(control(page, "Required"))).toContain("still needed");
    await inspect(page, "required");
  });

  it("uploads no half-converted file, and takes a converted version that drops a field", async () => {
    const fields = ["name_buyer", "gone"].map((path) => ({ path, label: "Kept" }));
    await server.upload("moved", docx("${name_buyer} ${gone}"), { fields });
    const page = await open("moved");
    await button(page, "New version").click();
    const dialog = page.getByRole("dialog");
    await control(page, "Template file").setInputFiles(file("old.docx", docx("{name_buyer}{#people}{name}{/people}")));
    await button(page, "Convert").click();
    await page.getByText("Carried 2 of 4 tags").waitFor();
    await button(page, "Upload").click();
    await page.getByText("The file is not converted yet.").waitFor();
    expect(await read("moved", "version")).toEqual({ version: 1 });
    expect((await problemsIn(dialog))[0]).toContain("Give sample data that has people");
    await inspect(page, "convert-unfinished");

    const sample = { name_buyer: "A", people: [{ name: "B" }], unused: 1 };
    await control(page, "Sample data").setInputFiles(file("data.json", JSON.stringify(sample)));
    await button(page, "Convert").click();
    await page.getByText("Carried 4 of 4 tags").waitFor();
    expect(await dialog.innerText()).not.toMatch(/--\w|ignoreUnknown|docgate convert/);
    await button(page, "Upload").click();
    await button(page, "Upload anyway").click();
    await closed(page);
    expect((await read("moved", "fields { label }")).fields.map(({ label }) => label)).toEqual([
      "Kept",
      "People",
      "Name",
    ]);
  });

  it("uploads another engine's tags unconverted only when told to", async () => {
    const page = await visit(server.url);
    await control(page, "Upload a template file").setInputFiles(file("raw.docx", docx("{#people}{name}{/people}")));
    await control(page, "Upload the original file, unconverted").check();
    await button(page, "Upload").click();
    await closed(page);
    expect(await read("raw", "version")).toEqual({ version: 1 });
  });

  it("keeps two titles that sound alike apart, and knows a title again", async () => {
    const page = await visit(server.url);
    async function choose(fileName, name) {
      await page.goto(`${server.url}/#/`);
      await control(page, "Upload a template file").setInputFiles(file(fileName, docx(`${Date.now()} \${customer}`)));
      await soon(() => control(page, "Name").inputValue()).toBe(name);
    }
    await choose("公式.docx", "gong-shi");
    await button(page, "Upload").click();
    await closed(page);
    await choose("公示.docx", "gong-shi-2");
    expect(await control(page, "Title").inputValue()).toBe("公示");
    await inspect(page, "sounds-alike");
    await button(page, "Upload").click();
    await closed(page);
    await choose("公示 (1).docx", "gong-shi-2");
    await page.getByText("The file becomes the next version of “公示”").waitFor();
    await inspect(page, "namesake");
    await button(page, "Upload as new version").click();
    await closed(page);
    expect(await read("gong-shi", "title version")).toEqual({ title: "公式", version: 1 });
    expect(await read("gong-shi-2", "title version")).toEqual({ title: "公示", version: 2 });
  });

  it("does not replace a template that took the name while the dialog was open", async () => {
    const page = await visit(server.url);
    const lookedUp = page.waitForResponse((response) => response.request().postData()?.includes('"name":"late"'));
    await control(page, "Upload a template file").setInputFiles(file("late.docx", docx("Mine ${customer}")));
    await lookedUp;
    await server.upload("late", LETTER);
    await button(page, "Upload").click();
    await button(page, "Upload as new version").waitFor();
    expect(await read("late", "version")).toEqual({ version: 1 });
  });
});
