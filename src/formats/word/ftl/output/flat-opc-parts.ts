import { posix } from "node:path";
import { CONTENT_TYPES_PART } from "../../../../package/content-types.js";
import { relativeTarget, resolveTarget } from "../../../../package/relationships.js";
import { child, element, elementsOf, textOf, type XmlElement } from "../../../../package/xml/tree.js";
import type { PictureOf } from "./picture-slots.js";

// Steps of plain characters. Data may have gone into a name, and a zip entry such as `../x` must never result.
const SOUND_NAME = /^(\/(?!\.+(\/|$))([\w.~-]|%[2-9a-f][\da-f])+)+$/i;

/**
 * Fills the `pkg:binaryData` of a rendered package. A picture's part gets the extension and content type of its real
 * format, a part with an unsound name a sound one, and an empty part goes.
 */
export function placeFlatOpcParts(root: XmlElement, pictureOf: PictureOf): void {
  const nameOf = (part: XmlElement): string => posix.join("/", part.attributes["pkg:name"] ?? "");
  const taken = new Set(elementsOf(root, "pkg:part").map((part) => nameOf(part).toLowerCase()));
  const renamed = new Map<string, string>();
  const seen = new Set([`/${CONTENT_TYPES_PART.toLowerCase()}`]);
  let number = 0;
  root.children = elementsOf(root, "pkg:part").filter((part) => {
    const name = nameOf(part);
    const binary = child(part, "pkg:binaryData");
    const picture = binary && pictureOf(binary);
    const isEmpty = !picture && !(binary ? textOf(binary).trim() : elementsOf(child(part, "pkg:xmlData")).length);
    if (isEmpty || seen.has(name.toLowerCase())) return false;
    seen.add(name.toLowerCase());
    let sound = name;
    if (picture || (binary && !SOUND_NAME.test(name))) {
      const extension = picture?.format ?? /\.(\w+)$/.exec(name)?.[1] ?? "bin";
      do sound = `/word/media/picture${++number}.${extension}`;
      while (taken.has(sound));
      renamed.set(name.toLowerCase(), sound);
    }
    part.attributes["pkg:name"] = sound;
    if (picture) {
      part.attributes["pkg:contentType"] = `image/${picture.format}`;
      part.children = [element("pkg:binaryData", {}, [picture.bytes.toString("base64")])];
    }
    return !sound.includes("\\");
  });
  if (renamed.size > 0) for (const part of elementsOf(root)) retarget(part, renamed);
}

function retarget(part: XmlElement, renamed: Map<string, string>): void {
  const [, folder, file] = /^\/(.*)_rels\/([^/]*)\.rels$/.exec(part.attributes["pkg:name"]!) ?? [];
  if (folder === undefined) return;
  const source = folder + file;
  for (const { attributes } of elementsOf(elementsOf(child(part, "pkg:xmlData"))[0])) {
    const target = renamed.get(`/${resolveTarget(source, attributes.Target ?? "").toLowerCase()}`);
    if (target && attributes.TargetMode !== "External") attributes.Target = relativeTarget(source, target.slice(1));
  }
}
