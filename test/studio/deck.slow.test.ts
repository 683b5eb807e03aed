import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { withLibreOffice } from "../generation/pdf/libreoffice.js";
import { hostServer } from "../support/host-server.js";
import { unzip } from "../support/read-result.js";
import {
  button,
  control,
  download,
  drop,
  file,
  inspect,
  openTab,
  preview,
  soon,
  visit,
  withChromium,
} from "./browser.js";

const example = (name) => readFileSync(new URL(`../../examples/templates/${name}`, import.meta.url));

withChromium("a deck in the studio", () => {
  withLibreOffice("with LibreOffice", () => {
    it("is uploaded, previewed and downloaded", async () => {
      const deck = example("sales-review.pptx");
      const page = await visit((await hostServer()).url);
      await control(page, "Upload a template file").setInputFiles(file("Sales Review.pptx", deck));
      await button(page, "Try it first").click();
      await soon(() =>
        preview(page.getByRole("region", { name: "Trial" }))
          .locator("img")
          .count(),
      ).toBeGreaterThan(1);
      await inspect(page, "slides-trial");
      await button(page, "Upload").click();
      await drop(control(page, "Quarter"), "data.json", example("sales-review.data.json"));
      await soon(() => control(page, "Quarter").inputValue()).not.toBe("");
      await control(page, "Quarter").fill("Zebra");
      await soon(() => preview(page).getByAltText(/Zebra/).count()).toBeGreaterThan(0);
      await inspect(page, "slides");

      const { name, bytes } = await download(page, button(page, "Download .pptx"));
      const slides = Object.entries(unzip(bytes)).filter(([part]) => part.startsWith("ppt/slides/"));
      expect([name, slides.some(([, xml]) => Buffer.from(xml).includes("Zebra"))]).toEqual(["sales-review.pptx", true]);
      await openTab(page, "Versions");
      expect((await download(page, button(page, "Template file of version 1"))).name).toBe("sales-review-v1.pptx");
    });
  });
});
