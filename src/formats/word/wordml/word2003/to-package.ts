import type { Problem } from "../../../../errors/docgate-error.js";
import type { Limits } from "../../../../errors/limits.js";
import type { OfficePackage } from "../../../../package/office-package.js";
import { child, element, elementsOf, type XmlElement } from "../../../../package/xml/tree.js";
import { mendPackage } from "../mend/mend-package.js";
import { convertContent } from "./content.js";
import { Conversion } from "./conversion.js";
import { convertDocumentProperties } from "./document-properties.js";
import { convertBackground } from "./drawing.js";
import { locate } from "./locate.js";
import { divisions, fonts, numbering, styles } from "./vocabulary/definitions.js";
import { fontNames } from "./vocabulary/formatting.js";
import { convertSettings } from "./vocabulary/settings.js";
import type { ElementConverter } from "./vocabulary/shape.js";

/** The .docx package for a `w:wordDocument`, which stays unchanged, with a warning for each kind of loss. */
export function word2003ToPackage(
  root: XmlElement,
  limits: Limits,
): { wordPackage: OfficePackage; warnings: Problem[] } {
  const conversion = new Conversion(root, limits, convertContent);
  // A loop in an .ftl may repeat any of the top elements, even the body.
  const merged = (name: string): XmlElement =>
    element(
      name,
      {},
      elementsOf(root, name).flatMap(({ children }) => children),
    );
  const converted = (convert: ElementConverter, name: string): XmlElement[] =>
    elementsOf(convert(merged(name), name, conversion));

  conversion.addMainPart([
    ...convertBackground(merged("w:bgPict"), conversion),
    element("w:body", {}, conversion.content(merged("w:body"))),
  ]);
  conversion.addPart("styles", "w:styles", () => [defaults(root, conversion), ...converted(styles, "w:styles")]);
  if (child(root, "w:lists")) conversion.addPart("numbering", "w:numbering", () => converted(numbering, "w:lists"));
  if (child(root, "w:fonts")) conversion.addPart("fontTable", "w:fonts", () => converted(fonts, "w:fonts"));
  const divs = converted(divisions, "w:divs");
  if (divs.length > 0) conversion.addPart("webSettings", "w:webSettings", () => [element("w:divs", {}, divs)]);
  conversion.addPart("settings", "w:settings", () => convertSettings(withNoteSettings(merged("w:docPr")), conversion));
  convertDocumentProperties(root, conversion);
  const frameset = child(root, "w:frameset");
  if (frameset) conversion.warn(frameset, "The frames of a frames page are left out of a .docx.");

  const wordPackage = conversion.finish();
  mendPackage(wordPackage);
  return { wordPackage, warnings: describeLosses(root, conversion.losses) };
}

function defaults(root: XmlElement, conversion: Conversion): XmlElement {
  const given = fontNames(
    child(root, "w:fonts", "w:defaultFonts") ?? element("w:defaultFonts"),
    "w:rFonts",
    conversion,
  );
  // Word 2003 falls back on Times New Roman at 10 points; readers of a .docx differ in what they assume.
  const fallback = Object.fromEntries(["w:ascii", "w:hAnsi", "w:cs"].map((name) => [name, "Times New Roman"]));
  const properties = element("w:rPr", {}, [
    element("w:rFonts", { ...fallback, ...given?.attributes }),
    ...["w:sz", "w:szCs"].map((name) => element(name, { "w:val": "20" })),
  ]);
  return element("w:docDefaults", {}, [element("w:rPrDefault", {}, [properties]), element("w:pPrDefault")]);
}

/** Notes need their separators, and those are listed in the settings. */
function withNoteSettings(settings: XmlElement): XmlElement {
  const missing = ["w:footnotePr", "w:endnotePr"].filter((name) => !child(settings, name));
  return { ...settings, children: [...settings.children, ...missing.map((name) => element(name))] };
}

const MOST_WARNINGS = 100;

function describeLosses(root: XmlElement, losses: Map<XmlElement, string>): Problem[] {
  if (losses.size === 0) return [];
  const places = locate(root, losses);
  const kinds = new Map<string, { location: string; count: number }>();
  for (const [node, message] of losses) {
    const { location = places.get(node) ?? "document", count = 0 } = kinds.get(message) ?? {};
    kinds.set(message, { location, count: count + 1 });
  }
  return [...kinds].slice(0, MOST_WARNINGS).map(([message, { location, count }]) => ({
    code: "NOT_CONVERTED",
    message: count > 1 ? `${message} This is the first of ${count} such places.` : message,
    location,
  }));
}
