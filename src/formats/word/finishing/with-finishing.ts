import type { Limits } from "../../../errors/limits.js";
import { flatPart, readFlatOpc, writeFlatOpc } from "../../../package/flat-opc.js";
import { parseXml } from "../../../package/xml/parse.js";
import { serialize, WORD_XML_PROLOG } from "../../../package/xml/serialize.js";
import { readGenerated, writeZippedPackage } from "../../../package/zipped-package.js";
import type { FileSource, SourceContext } from "../../contract/source.js";
import { RenderState } from "../../program/render-state.js";
import { allFieldsIn } from "../wordml/field-codes.js";
import { settleSections } from "../wordml/import/imported-sections.js";
import { insertDocuments, type InsertedDocument } from "../wordml/import/insert-documents.js";
import { limitLists, MOST_LISTS } from "../wordml/list-limit.js";
import { isPackage, type WordFile } from "../wordml/open.js";
import { REFRESHED, refreshFields } from "./refresh/refresh-fields.js";
import { updateOnOpening } from "./update-on-opening.js";

export interface WordSource extends FileSource {
  /** The template's bookmarks, if it has fields that each document must work out anew. */
  bookmarksToRefresh?: ReadonlySet<string>;
  /** True when an include has section breaks. */
  hasImportedSections?: boolean;
  /** Whether the document that was just written has page numbers from another template, which hold no longer. */
  includesPageNumbers?(state: unknown): boolean;
  sourceFor?(format: string, context: SourceContext): Promise<WordSource | undefined>;
}

const TOO_MANY_LISTS = {
  code: "TOO_MANY_LISTS",
  message: `Word allows ${MOST_LISTS} lists, and this Word 2003 XML has more. Ask for DOCX.`,
};

/** The documents from the data that one run has left stand-ins for, and their unpacked size. */
export const insertedDocuments = (): { files: InsertedDocument[]; size: number } => ({ files: [], size: 0 });

/** How many lists the document of one run has, once it has added any. */
export const writtenLists = (): { count: number } => ({ count: 0 });

/** The same source, but a document that needs more work is parsed once it is written, and written again. That is slow. */
export function withFinishing(source: WordSource, { limits, fonts }: SourceContext): FileSource {
  const { sourceFor, bookmarksToRefresh: bookmarks, hasImportedSections } = source;
  const finishedSourceFor: FileSource["sourceFor"] = async (format, context) => {
    const other = await sourceFor!(format, context);
    return other && withFinishing(other, context);
  };
  return {
    ...source,
    sourceFor: sourceFor && finishedSourceFor,
    async finish(output, state, format, options) {
      const bytes = await source.finish(output, state, format);
      const documents = state instanceof RenderState ? state.recall(insertedDocuments).files : [];
      const hasTooManyLists = state instanceof RenderState && state.recall(writtenLists).count > MOST_LISTS;
      const movesPages = options?.pageNumbers !== false && source.includesPageNumbers?.(state);
      const needsWork =
        documents.length > 0 ||
        hasImportedSections ||
        hasTooManyLists ||
        bookmarks ||
        movesPages ||
        options?.updateFields === true;
      if (!options || !needsWork) return bytes;

      const { locale, updateFields, onWarning: warn = () => {} } = options;
      const isZip = bytes.toString("latin1", 0, 2) === "PK";
      const file = isZip ? await readGenerated(bytes, limits) : openText(bytes, limits);
      if (documents.length > 0 && isPackage(file)) insertDocuments(file, documents);
      if (documents.length > 0 || hasImportedSections) settleSections(file);
      const needsRefresh = bookmarks !== undefined || documents.some(hasFields);
      if (needsRefresh) refreshFields(file, { locale, bookmarks: bookmarks ?? new Set(), warn });
      if ((needsRefresh || movesPages) && options.pageNumbers !== false && isPackage(file)) {
        const { numberPages } = await import("./number-pages.js");
        // With updateFields, Word mends the numbers that stay stale.
        await numberPages(file, { fonts, limits, locale, warn: updateFields ? () => {} : warn });
      }
      if (isPackage(file) && (hasTooManyLists || documents.length > 0)) limitLists(file);
      else if (hasTooManyLists) warn(TOO_MANY_LISTS);
      if (updateFields === true) updateOnOpening(file, warn);
      if (!isPackage(file)) return Buffer.from(WORD_XML_PROLOG + serialize(file));
      if (isZip) return writeZippedPackage(file);
      return writeFlatOpc(file.parts.map((part) => flatPart(part.name, part.contentType, part.bytes)));
    },
  };
}

/** Its captions and headings count on from the template's, so its references must follow. */
function hasFields({ file }: InsertedDocument): boolean {
  return allFieldsIn(file.main.root).some(({ instruction }) => REFRESHED.test(instruction));
}

function openText(bytes: Buffer, limits: Limits): WordFile {
  const root = parseXml(bytes.toString(), "the document", limits);
  return root.name === "pkg:package" ? readFlatOpc(root, { ...limits, templateParts: Infinity }) : root;
}
