import type { Limits } from "../../../errors/limits.js";
import { flatPart, readFlatOpc, writeFlatOpc } from "../../../package/flat-opc.js";
import { parseXml } from "../../../package/xml/parse.js";
import { serialize, WORD_XML_PROLOG } from "../../../package/xml/serialize.js";
import { readGenerated, writeZippedPackage } from "../../../package/zipped-package.js";
import type { DocumentOptions, FileSource } from "../../contract/source.js";
import { isPackage, type WordFile } from "../wordml/open.js";

export interface Rewrite {
  isWanted(options: DocumentOptions, state: unknown): boolean;
  apply(file: WordFile, options: DocumentOptions, state: unknown): void;
}

/** The same source, but a document that wants it is parsed and changed once it is written. That is slow. */
export function rewriteOutput(source: FileSource, limits: Limits, rewrite: Rewrite): FileSource {
  const { asZipped, premended } = source;
  const asked = new WeakMap<object, DocumentOptions>();
  const alike = (other: FileSource | undefined): FileSource | undefined =>
    other && rewriteOutput(other, limits, rewrite);
  return {
    ...source,
    asZipped: asZipped && (async (context) => alike(await asZipped(context))!),
    premended: premended && ((format, context) => alike(premended(format, context))),
    begin(previous, format, options) {
      const state = source.begin(previous, format, options);
      if (options) asked.set(state as object, options);
      return state;
    },
    finish(output, state, format) {
      const options = asked.get(state as object);
      const written = source.finish(output, state, format);
      if (!options || !rewrite.isWanted(options, state)) return written;
      return change(written, limits, (file) => rewrite.apply(file, options, state));
    },
  };
}

async function change(
  written: Buffer | Promise<Buffer>,
  limits: Limits,
  apply: (file: WordFile) => void,
): Promise<Buffer> {
  const bytes = await written;
  const isZip = bytes.toString("latin1", 0, 2) === "PK";
  const file = isZip ? await readGenerated(bytes, limits) : openText(bytes, limits);
  apply(file);
  if (!isPackage(file)) return Buffer.from(WORD_XML_PROLOG + serialize(file));
  if (isZip) return writeZippedPackage(file);
  return writeFlatOpc(file.parts.map((part) => flatPart(part.name, part.contentType, part.bytes)));
}

function openText(bytes: Buffer, limits: Limits): WordFile {
  const root = parseXml(bytes.toString(), "the document", limits);
  return root.name === "pkg:package" ? readFlatOpc(root, { ...limits, templateParts: Infinity }) : root;
}
