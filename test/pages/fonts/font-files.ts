// The packaged fonts as files to install, embed, rename or damage.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { packagedFolders } from "../../../src/pages/fonts/font-folders.js";

export const fontFile = (name) =>
  readFileSync(
    packagedFolders()
      .map((folder) => join(folder, name))
      .find(existsSync),
  );

function entryOf(font, tag) {
  const entries = Array.from({ length: font.readUInt16BE(4) }, (_, index) => 12 + index * 16);
  return entries.find((at) => font.toString("latin1", at, at + 4) === tag);
}

/** Writing to the result changes the font. */
export function tableOf(font, tag) {
  const start = font.readUInt32BE(entryOf(font, tag) + 8);
  return font.subarray(start, start + font.readUInt32BE(entryOf(font, tag) + 12));
}

/** A style of Selawik under another name of seven letters. */
export function renamed(family, style = "Regular") {
  const font = fontFile(`Selawik-${style}.ttf`);
  const names = tableOf(font, "name");
  const wide = (text) => Buffer.from(text, "utf16le").swap16();
  for (let at = names.indexOf(wide("Selawik")); at >= 0; at = names.indexOf(wide("Selawik")))
    wide(family).copy(names, at);
  return font;
}

export function withEmbedding(font, flags) {
  tableOf(font, "OS/2").writeUInt16BE(flags, 8);
  return font;
}

/** The fonts as one .ttc file. */
export function collection(...fonts) {
  const header = Buffer.alloc(12 + fonts.length * 4);
  header.write("ttcf\0\x01", "latin1");
  header.writeUInt32BE(fonts.length, 8);
  let start = header.length;
  for (const [index, font] of fonts.entries()) {
    header.writeUInt32BE(start, 12 + index * 4);
    for (let table = 0; table < font.readUInt16BE(4); table++) {
      const offset = 12 + table * 16 + 8;
      font.writeUInt32BE(font.readUInt32BE(offset) + start, offset);
    }
    start += font.length;
  }
  return Buffer.concat([header, ...fonts]);
}
