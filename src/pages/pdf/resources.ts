import { getOrAdd } from "../../collections/get-or-add.js";
import type { FontProgram } from "../fonts/font.js";
import type { Image } from "../frames.js";
import { EmbeddedFont } from "./embedded-font.js";
import { prepareImage } from "./images/prepare-image.js";
import type { PdfFile } from "./pdf-file.js";
import { reference } from "./syntax.js";

/** The fonts, pictures and opacities that a document's pages name. */
export class Resources {
  readonly #fonts = new Map<FontProgram, EmbeddedFont>();
  readonly #images = new Map<Buffer, { name: string; image: Image }>();
  readonly #opacities = new Map<string, string>();

  font(program: FontProgram): EmbeddedFont {
    return getOrAdd(this.#fonts, program, () => new EmbeddedFont(`/F${this.#fonts.size}`, program));
  }

  imageName(image: Image): string {
    return getOrAdd(this.#images, image.bytes, () => ({ name: `/I${this.#images.size}`, image })).name;
  }

  opacityName(fill: number, stroke: number): string {
    const share = (opacity: number): string => Math.max(0, Math.min(1, opacity)).toFixed(3);
    return getOrAdd(this.#opacities, `<</ca ${share(fill)}/CA ${share(stroke)}>>`, () => `/G${this.#opacities.size}`);
  }

  /** Returns the number of the dictionary that lists them. */
  async writeTo(file: PdfFile, isArchive: boolean): Promise<number> {
    let fonts = "";
    for (const font of this.#fonts.values()) fonts += `${font.resourceName} ${reference(font.writeTo(file))}`;
    let images = "";
    for (const { name, image } of this.#images.values()) {
      const { entries, bytes, mask } = await prepareImage(image, file.limits, isArchive);
      const masked = mask ? `/SMask ${reference(file.addStream(mask.entries, mask.bytes))}` : "";
      images += `${name} ${reference(file.addStream(entries + masked, bytes))}`;
    }
    const opacities = [...this.#opacities].map(([state, name]) => name + state).join("");
    return file.add(`<</Font<<${fonts}>>/XObject<<${images}>>/ExtGState<<${opacities}>>>>`);
  }
}
