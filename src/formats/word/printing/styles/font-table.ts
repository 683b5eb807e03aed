import { getOrAdd } from "../../../../collections/get-or-add.js";
import { once } from "../../../../collections/once.js";
import { child, elementsOf, valueAt, type XmlElement } from "../../../../package/xml/tree.js";
import type { FontRequest } from "../../../../pages/fonts/font-library.js";
import type { Parts, StoredPart } from "../parts/parts.js";

/** What a document says about a family. */
export type FamilyFacts = Pick<FontRequest, "class" | "alternatives" | "embedded">;

const EMBEDDINGS = ["w:embedRegular", "w:embedBold", "w:embedItalic", "w:embedBoldItalic"];
const CLASSES = new Map<string | undefined, FontRequest["class"]>([
  ["roman", "serif"],
  ["swiss", "sans"],
]);
const OBFUSCATED_BYTES = 32;
const FONT_FILES = new WeakMap<StoredPart, Buffer>();

/** By the family's name in lower case. A font's file is unpacked only when text asks for it. */
export function readFontTable(parts: Parts, name: string | undefined): Map<string, () => FamilyFacts> {
  const families = new Map<string, () => FamilyFacts>();
  for (const font of elementsOf(parts.stored(name)?.root, "w:font")) {
    const files = EMBEDDINGS.flatMap((embedding) => {
      const { "r:id": id, "w:fontKey": key = "" } = child(font, embedding)?.attributes ?? {};
      const part = parts.target(name!, id);
      return part ? [{ part, key }] : [];
    });
    families.set(font.attributes["w:name"]?.toLowerCase() ?? "", factsOf(font, files));
  }
  return families;
}

function factsOf(font: XmlElement, files: { part: StoredPart; key: string }[]): () => FamilyFacts {
  return once(() => ({
    class: valueAt(font, "w:pitch") === "fixed" ? "mono" : CLASSES.get(valueAt(font, "w:family")),
    alternatives: valueAt(font, "w:altName")?.split(/\s*,\s*/),
    embedded: files.map(({ part, key }) => getOrAdd(FONT_FILES, part, () => deobfuscate(part.unpack(), key))),
  }));
}

/** Word scrambles the start of an embedded font with the bytes of its key, last to first. */
function deobfuscate(stored: Buffer, key: string): Buffer {
  const mask = Buffer.from(key.replace(/[{}-]/g, ""), "hex").reverse();
  const bytes = Buffer.from(stored);
  for (let at = 0; at < Math.min(OBFUSCATED_BYTES, bytes.length); at++) bytes[at]! ^= mask[at % mask.length] ?? 0;
  return bytes;
}
