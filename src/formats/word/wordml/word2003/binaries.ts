import { gunzipSync } from "node:zlib";
import { limitExceeded, type Limits } from "../../../../errors/limits.js";
import { descendants, elementsOf, walk, type XmlElement } from "../../../../package/xml/tree.js";

export interface PictureFile {
  bytes: Buffer;
  extension: string;
  contentType: string;
}

/** The attribute by which an element names a `w:binData`. */
export function sourceAttribute({ name }: XmlElement): string {
  return name === "w:background" ? "w:background" : "src";
}

/**
 * The `w:binData` that each element shows. Word stores a picture once and names it again wherever it recurs. A loop
 * repeats a name with other data, so the nearest one wins: in the same `w:pict`, else the last before, else the next.
 */
export function findBinaries(root: XmlElement): Map<XmlElement, XmlElement> {
  const nameOf = (binary: XmlElement): string | undefined => binary.attributes["w:name"];
  const all = descendants(root, "w:binData").reverse();
  const current = new Map(all.map((binary) => [nameOf(binary), binary]));
  const found = new Map<XmlElement, XmlElement>();
  if (all.length === 0) return found;
  walk(root, (node) => {
    if (node.name === "w:binData") current.set(nameOf(node), node);
    if (node.name === "w:pict")
      for (const binary of elementsOf(node, "w:binData").reverse()) current.set(nameOf(binary), binary);
    const source = node.attributes[sourceAttribute(node)];
    const binary = source && current.get(source);
    if (binary) found.set(node, binary);
  });
  return found;
}

const SIGNATURES: [start: RegExp, extension: string, contentType: string][] = [
  [/^89504e47/, "png", "image/png"],
  [/^ffd8ff/, "jpeg", "image/jpeg"],
  [/^47494638/, "gif", "image/gif"],
  [/^424d/, "bmp", "image/bmp"],
  [/^(49492a00|4d4d002a)/, "tiff", "image/tiff"],
  [/^01000000.{72}20454d46/, "emf", "image/x-emf"],
  [/^(d7cdc69a|0[12]000900)/, "wmf", "image/x-wmf"],
  [/^(.{1024})?.{20}(001102ff|1101)/, "pict", "image/x-pict"],
];

/** Recognises a picture by its content, since names mislead. Metafiles (.wmz, .emz, .pcz) are unpacked. */
export function readBinary(base64: string, limits: Limits): PictureFile | undefined {
  const stored = Buffer.from(base64, "base64");
  const bytes = stored.toString("hex", 0, 2) === "1f8b" ? gunzip(stored, limits) : stored;
  const start = bytes?.toString("hex", 0, 528) ?? "";
  const [, extension, contentType] = SIGNATURES.find(([signature]) => signature.test(start)) ?? [];
  return bytes && extension && contentType ? { bytes, extension, contentType } : undefined;
}

function gunzip(bytes: Buffer, limits: Limits): Buffer | undefined {
  try {
    return gunzipSync(bytes, { maxOutputLength: limits.pictureBytes });
  } catch (error) {
    if (error instanceof RangeError)
      throw limitExceeded(limits, "pictureBytes", "A picture is too large once unpacked");
    return undefined;
  }
}
