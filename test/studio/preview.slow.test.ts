import { beforeAll, expect, it } from "vitest";
import { hostServer } from "../support/host-server.js";
import { box, cell, docx, docxWith, p, picture, run, runs, table, word2003, xml } from "../support/word.js";
import { button, control, download, openTab, preview, previewLines, soon, visit, withChromium } from "./browser.js";

const fieldChar = (type, data = "") => `<w:r><w:fldChar w:fldCharType="${type}">${data}</w:fldChar></w:r>`;
const formField = (data, code) =>
  xml(
    `${fieldChar("begin", `<w:ffData>${data}</w:ffData>`)}<w:r><w:instrText> ${code} </w:instrText></w:r>${fieldChar("end")}`,
  );
const FORM_BOX = formField('<w:checkBox><w:sizeAuto/><w:default w:val="0"/></w:checkBox>', "FORMCHECKBOX");
const CONTROL_BOX = xml(
  '<w:sdt><w:sdtPr><w14:checkbox><w14:checked w14:val="0"/><w14:checkedState w14:val="2612" w14:font="MS Gothic"/>' +
    `<w14:uncheckedState w14:val="2610" w14:font="MS Gothic"/></w14:checkbox></w:sdtPr><w:sdtContent>${runs(["☐"])}</w:sdtContent></w:sdt>`,
);

withChromium("the studio's preview", () => {
  let server;
  beforeAll(async () => void (server = await hostServer()));

  async function open(name, bytes, input) {
    await server.upload(name, bytes, input);
    return visit(`${server.url}/#/templates/${name}`);
  }

  it("shows every kind of box, empty and ticked, without symbol fonts", async () => {
    const boxes = [box("00A3"), box("F0A3"), box("F0A8", "Wingdings"), box("F06F", "Wingdings"), FORM_BOX, CONTROL_BOX];
    const page = await open("boxes", docx(...boxes.map((one) => p(one, "#{done}"))));
    await control(page, "Done").uncheck();
    await soon(() => previewLines(page)).toEqual([..."☐☐☐☐☐☐"]);
    await control(page, "Done").check();
    await soon(() => previewLines(page)).toEqual([..."☑☑☑☑☒☒"]);
  });

  it("shows Word's bullets without symbol fonts", async () => {
    const levels = [
      ["Symbol", "\uF0B7"],
      ["Wingdings", "\uF0A7"],
    ].map(
      ([font, text], level) =>
        `<w:lvl w:ilvl="${level}"><w:numFmt w:val="bullet"/><w:lvlText w:val="${text}"/><w:rPr><w:rFonts w:ascii="${font}"/></w:rPr></w:lvl>`,
    );
    const numbering = `<w:abstractNum w:abstractNumId="0">${levels.join("")}</w:abstractNum><w:num w:numId="1"><w:abstractNumId w:val="0"/></w:num>`;
    const item = (level) =>
      p(xml(`<w:pPr><w:numPr><w:ilvl w:val="${level}"/><w:numId w:val="1"/></w:numPr></w:pPr>`), "x");
    const page = await open("bullets", docxWith({ parts: { numbering } }, item(0), item(1)));
    const bullets = (items) => items.map((one) => getComputedStyle(one, "::before").content[1]);
    await soon(() => preview(page).locator("p").evaluateAll(bullets)).toEqual(["•", "▪"]);
  });

  it("shows what stands in simple fields and in controls around cells", async () => {
    const wrapped = `<w:sdt><w:sdtContent>${cell("In a control").markup}</w:sdtContent></w:sdt>`;
    const rows = xml(table([""]).markup.replace(/<w:tc>.*<\/w:tc>/, wrapped));
    const page = await open(
      "wrapped",
      docx(rows, p(xml(`<w:fldSimple w:instr="PAGE">${run("7").markup}</w:fldSimple>`))),
    );
    await soon(() => previewLines(page)).toEqual(["In a control", "7"]);
  });

  it("takes tabs to the stops of the paragraph and of its style", async () => {
    const tabs = (align, twips) => `<w:tabs><w:tab w:val="${align}" w:pos="${twips}"/></w:tabs>`;
    const styles = `<w:style w:type="paragraph" w:styleId="Line"><w:pPr>${tabs("right", 6000)}</w:pPr></w:style>`;
    const tab = xml("<w:r><w:tab/></w:r>");
    const properties = xml(`<w:pPr><w:pStyle w:val="Line"/>${tabs("left", 1500)}</w:pPr>`);
    const page = await open("tabs", docxWith({ parts: { styles } }, p(properties, "a", tab, "b", tab, "c")));
    const edge = (text, side) =>
      preview(page)
        .getByText(text, { exact: true })
        .evaluate((span, side) => span.getBoundingClientRect()[side], side);
    const start = await edge("a", "left");
    expect([(await edge("b", "left")) - start, (await edge("c", "right")) - start].map(Math.round)).toEqual([100, 400]);
  });

  it("shows the choice of a legacy drop-down, and the text of a rounded box", async () => {
    const list = '<w:ddList><w:listEntry w:val="Red"/><w:listEntry w:val="Blue"/></w:ddList>';
    const dropDown = formField(`<w:name w:val="colour"/>${list}`, "FORMDROPDOWN");
    const textBox = `<v:textbox><w:txbxContent>${p("Boxed").markup}</w:txbxContent></v:textbox>`;
    const rounded = xml(
      `<w:r><w:pict><v:roundrect style="width:90pt;height:30pt">${textBox}</v:roundrect></w:pict></w:r>`,
    );
    const page = await open("shapes", docx(p(dropDown), p(rounded)));
    await control(page, "Colour").selectOption("Blue");
    await preview(page).getByText("Blue").waitFor();
    expect(await preview(page).getByText("Boxed").isVisible()).toBe(true);
  });

  it("requests nothing for a linked picture", async () => {
    const linked = xml(picture().markup.replace('r:embed="rIdPicture"', 'r:link="rIdLinked"'));
    const links = [["rIdLinked", "image", "https://example.com/logo.png", true]];
    const page = await open("linked", docxWith({ links }, p(linked, "Caption")));
    await soon(() => previewLines(page)).toEqual(["Caption"]);
    expect(await preview(page).locator("img").count()).toBe(0);
  });

  it("shows a Word 2003 template, and offers it in its own format too", async () => {
    const page = await open("old", word2003(p(box(), "#{done}Done ${who}").markup));
    await button(page, "Clear").click();
    await control(page, "Done").check();
    await control(page, "Who").fill("today");
    await soon(() => previewLines(page)).toEqual(["☑Done today"]);
    expect((await download(page, button(page, "Download Word XML"))).name).toBe("old.xml");
  });

  it("keeps markup in labels, options, descriptions and values as text", async () => {
    const markup = "<img src=x onerror=alert(1)>[a](b)";
    const hyperlink = xml(`<w:hyperlink r:id="rIdLink">${run("Link").markup}</w:hyperlink>`);
    const bytes = docxWith(
      { links: [["rIdLink", "hyperlink", "https://example.com/", true]] },
      "${note}",
      `☐#{kinds}${markup};☐#{kinds}Other;`,
      p(hyperlink),
    );
    const page = await open("markup", bytes, {
      description: markup,
      fields: [{ path: "note", label: markup, description: markup }],
    });
    await page.getByRole("textbox", { name: markup }).fill(markup);
    await page.getByRole("checkbox", { name: markup }).check();
    await control(page, "Other").uncheck();
    await soon(() => previewLines(page)).toEqual([markup, `☑${markup};☐Other;`, "Link"]);
    expect(await page.locator("iframe").getAttribute("sandbox")).toBe("allow-same-origin");
    expect(await preview(page).locator("img, [href]").count()).toBe(0);
    // The description, the label, the hint, the value and the option.
    expect(await page.getByText(markup, { exact: true }).count()).toBe(5);

    for (const tab of ["Fields", "Versions", "Batch", "API"]) {
      await openTab(page, tab);
      await page.getByRole("heading", { name: tab, level: 2 }).waitFor();
      expect(await page.locator("main img").count()).toBe(0);
    }
  });
});
