import { readFile, realpath } from "node:fs/promises";
import { dirname, join } from "node:path";
import { escapeText } from "../../package/xml/escape.js";
import { FAMILIES, regionalFamilies } from "../../pages/fonts/families.js";

const NO_COLOUR_FONTS =
  '<selectfont><rejectfont><pattern><patelt name="color"><bool>true</bool></patelt></pattern></rejectfont></selectfont>';

/** Before 7.5, LibreOffice takes a colour font for an emoji and then leaves its place blank. */
async function drawsColourFonts(program: string): Promise<boolean> {
  const settings = await realpath(program)
    .then((path) => readFile(join(dirname(path), "bootstraprc"), "utf8"))
    .catch(() => "");
  return !/^ProductKey=\D*(6\.|7\.[0-4]\b)/m.test(settings);
}

/** The system's fontconfig rules, and ours for LibreOffice. Windows and macOS do not read them. */
export async function fontRules(program: string): Promise<string> {
  const system = `<include>${escapeText(process.env.FONTCONFIG_FILE ?? "fonts.conf")}</include>`;
  const colour = (await drawsColourFonts(program)) ? "" : NO_COLOUR_FONTS;
  return `<fontconfig>${serifAliases().join("\n")}${system}${colour}</fontconfig>`;
}

/** Fontconfig gives a sans serif for any name that it does not know, such as 宋体. */
function serifAliases(): string[] {
  const listed = (names: string[]): string => names.map((name) => `<family>${name}</family>`).join("");
  // Japanese names are saved with wide letters, as ＭＳ 明朝.
  const widened = (name: string): string =>
    name.replace(/[A-Z]/g, (letter) => String.fromCharCode(letter.charCodeAt(0) + 0xfee0));
  return FAMILIES.flatMap(({ names, region, class: fontClass }) => {
    if (!region || fontClass !== "serif") return [];
    const accepted = listed([...names, ...regionalFamilies(region, fontClass)]);
    const spellings = new Set([...names, widened(names.at(-1)!)]);
    return [...spellings].map((name) => `<alias binding="same">${listed([name])}<accept>${accepted}</accept></alias>`);
  });
}
