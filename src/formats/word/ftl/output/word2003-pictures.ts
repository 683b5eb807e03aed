import { descendants, isElement, rewrite, textOf, type XmlElement } from "../../../../package/xml/tree.js";
import { findBinaries, sourceAttribute } from "../../wordml/word2003/binaries.js";
import type { PictureOf } from "./picture-slots.js";

const SHAPES = /^v:(shape|rect|image)$/;

/** Fills each `w:binData`, gives it a name that no other picture has, and takes out the frames that stay empty. */
export function placeWord2003Pictures(root: XmlElement, pictureOf: PictureOf): void {
  const binaries = descendants(root, "w:binData");
  if (binaries.length === 0) return;
  const shown = findBinaries(root);
  const taken = new Set(binaries.map(({ attributes }) => attributes["w:name"]));
  const contents = new Map<string | undefined, string>();
  const absent = new Set<XmlElement>();
  let number = 0;
  for (const binary of binaries) {
    const picture = pictureOf(binary);
    const base64 = picture?.bytes.toString("base64") ?? textOf(binary).trim();
    let name = binary.attributes["w:name"] ?? "";
    if (picture || (contents.get(name) ?? base64) !== base64) {
      const extension = picture ? `.${picture.format}` : (/\.\w+$/.exec(name)?.[0] ?? "");
      do name = `wordml://picture${++number}${extension}`;
      while (taken.has(name));
    }
    contents.set(name, base64);
    binary.attributes["w:name"] = name;
    binary.children = [base64];
    if (!base64) absent.add(binary);
  }
  for (const [node, binary] of shown) {
    node.attributes[sourceAttribute(node)] = binary.attributes["w:name"]!;
    if (absent.has(binary)) absent.add(node);
  }
  if (absent.size > 0) removeAbsent(root, absent);
}

function removeAbsent(root: XmlElement, absent: Set<XmlElement>): void {
  const emptied = new Set<XmlElement>();
  rewrite(root, (node, parent) => {
    const isFrame =
      SHAPES.test(node.name) && !node.children.some((inner) => isElement(inner) && inner.name === "v:textbox");
    const isBare =
      node.name === "w:pict" && node.children.every((inner) => !isElement(inner) || inner.name === "v:shapetype");
    if (!absent.has(node) && !(emptied.has(node) && (isFrame || isBare))) return undefined;
    emptied.add(parent);
    return [];
  });
}
