import { child, elementsOf, localName, type XmlElement } from "../../../../package/xml/tree.js";
import type { Colour } from "../../../../pages/frames.js";
import { hexColour, type Palette } from "../properties/colours.js";
import type { Properties } from "../properties/properties.js";

export interface Theme {
  palette: Palette;
  /** Families, by names such as `minorHAnsi`. */
  fonts: ReadonlyMap<string, string>;
  /** The fills, lines and effects that shapes refer to by number. */
  shapeStyles: XmlElement | undefined;
}

/** A role's names in the settings, in text and in drawings, and the colour that plays it unless the settings differ. */
const ROLES = [
  ["bg1", "background1", "bg1", "light1"],
  ["t1", "text1", "tx1", "dark1"],
  ["bg2", "background2", "bg2", "light2"],
  ["t2", "text2", "tx2", "dark2"],
] as const;
const LONG_NAMES: Record<string, string> = {
  dk1: "dark1",
  lt1: "light1",
  dk2: "dark2",
  lt2: "light2",
  hlink: "hyperlink",
  folHlink: "followedHyperlink",
};

export function readTheme(root: XmlElement | undefined, settings: Properties): Theme {
  const elements = child(root, "a:themeElements");
  return {
    palette: readPalette(child(elements, "a:clrScheme"), settings),
    fonts: readFonts(child(elements, "a:fontScheme"), settings.get("themeFontLang")?.eastAsia),
    shapeStyles: child(elements, "a:fmtScheme"),
  };
}

function readPalette(scheme: XmlElement | undefined, settings: Properties): Palette {
  const palette = new Map<string, Colour>();
  const add = (colour: Colour | undefined, ...names: string[]): void => {
    if (colour) for (const name of names) palette.set(name, colour);
  };
  for (const entry of elementsOf(scheme)) {
    const { lastClr, val } = elementsOf(entry)[0]?.attributes ?? {};
    const name = localName(entry.name);
    add(hexColour(lastClr ?? val), name, LONG_NAMES[name] ?? name);
  }
  for (const [setting, inText, inDrawings, usual] of ROLES)
    add(palette.get(settings.get("clrSchemeMapping")?.[setting] ?? usual), inText, inDrawings);
  return palette;
}

function readFonts(scheme: XmlElement | undefined, eastAsianLanguage = ""): Map<string, string> {
  const script = scriptOf(eastAsianLanguage);
  const fonts = new Map<string, string>();
  for (const rank of ["major", "minor"]) {
    const listed = child(scheme, `a:${rank}Font`);
    const family = (name: string): string | undefined => child(listed, name)?.attributes.typeface;
    const ofScript = elementsOf(listed, "a:font").find(({ attributes }) => attributes.script === script);
    const latin = family("a:latin");
    if (!latin) continue;
    fonts.set(`${rank}Ascii`, latin).set(`${rank}HAnsi`, latin);
    fonts.set(`${rank}EastAsia`, ofScript?.attributes.typeface || family("a:ea") || latin);
    fonts.set(`${rank}Bidi`, family("a:cs") || latin);
  }
  return fonts;
}

function scriptOf(language: string): string {
  if (/^zh/i.test(language)) return /TW|HK|MO|Hant/i.test(language) ? "Hant" : "Hans";
  return /^ja/i.test(language) ? "Jpan" : /^ko/i.test(language) ? "Hang" : "";
}
