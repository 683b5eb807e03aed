import { DocgateError } from "../../../../errors/docgate-error.js";
import { limitExceeded, type Limits } from "../../../../errors/limits.js";
import { DocumentFile, type Value } from "../../../../fields/value.js";
import type { ActionContext } from "../../../../language/host.js";
import type { OfficePackage } from "../../../../package/office-package.js";
import type { XmlElement } from "../../../../package/xml/tree.js";
import { isZip } from "../../../../package/zip/read-zip.js";
import { actionSlot, markersIn } from "../../../program/nodes.js";
import type { RenderState } from "../../../program/render-state.js";
import { insertedDocuments } from "../../finishing/with-finishing.js";
import { documentStandIn } from "../../wordml/import/insert-documents.js";
import { hasNotes, leftBehind, NOTES_LOST, takesNotes } from "../../wordml/import/left-behind.js";
import { mendPackage } from "../../wordml/mend/mend-package.js";
import { openBytes } from "../../wordml/open.js";
import type { PlacedRichMarker } from "../blocks/cover-paragraphs.js";
import type { Draft } from "../draft/draft.js";
import { disarmDocument } from "./disarm-document.js";

interface Opened {
  file: OfficePackage;
  /** Unpacked. */
  size: number;
  hasLost: boolean;
}

const LOST =
  "The document has embedded objects, linked files or fields that reach outside it. Only what they last showed came along.";
const KEEP_PAGES = "To keep its own pages, end it with a section break (Layout > Breaks > Next Page).";

/** `${annex?document}`: a paragraph that is replaced in the finished file, since styles, lists and notes come along. */
export function document(marker: PlacedRichMarker, draft: Draft): XmlElement[] {
  const { place, paragraph } = marker;
  if (!draft.package)
    draft.fault("BAD_MARKER", place.location, `${place.source} does not work in Word 2003 XML. Save it as a .docx.`);
  draft.quick = false;
  const { limits } = draft.context;
  const destination = { room: marker.columnWidth, headers: draft.headerContents };
  // A writer gets a copy of its marker, which stands in no tree.
  const standing = markersIn(draft.main.root).find((other) => other.place === place);
  const keepsNotes = standing !== undefined && takesNotes(draft.main.root, standing);
  const run = (context: ActionContext<RenderState>, [value]: Value[]): string => {
    if (!(value instanceof DocumentFile)) return "";
    const { state } = context;
    const opened = state.draw(value, () => open(value.bytes, state, limits));
    if (!opened) return "";
    if (opened instanceof Error) {
      if (!(opened instanceof DocgateError) || opened.code === "LIMIT_EXCEEDED") throw opened;
      context.report("INVALID_DOCUMENT", opened.message.replace(/\b[Uu]pload\b/, "Send"));
      return "";
    }
    if (opened.hasLost) context.warn("CONTENT_DROPPED", LOST);
    const missed = leftBehind(opened.file, destination);
    if (missed) context.warn("CONTENT_DROPPED", `The document leaves its ${missed} behind. ${KEEP_PAGES}`);
    if (!keepsNotes && hasNotes(opened.file)) context.warn("CONTENT_DROPPED", `The document ${NOTES_LOST}`);
    count(opened.size, state, limits);
    const index = state.recall(insertedDocuments).files.push({ file: opened.file, room: destination.room }) - 1;
    return paragraph.close(state) + documentStandIn(index);
  };
  const operands = [{ expression: marker.value, use: { as: "kind", kind: "DOCUMENT" } as const }];
  return [actionSlot({ name: "document", operands, run }, place)];
}

async function open(bytes: Buffer, state: RenderState, limits: Limits): Promise<Opened> {
  count(0, state, limits);
  const file = isZip(bytes) && (await openBytes(bytes, limits));
  if (!file || typeof file === "string")
    throw new DocgateError("INVALID_DATA", "This is not a .docx. In Word, save it as one, without a password.");
  const size = file.parts.reduce((total, part) => total + part.bytes.length, 0);
  count(size, state, limits);
  const hasLost = disarmDocument(file);
  mendPackage(file);
  return { file, size, hasLost };
}

/** All documents together are bounded like one template. */
function count(size: number, state: RenderState, limits: Limits): void {
  const inserted = state.recall(insertedDocuments);
  inserted.size += size;
  if (inserted.size > limits.templateUnpackedBytes)
    throw limitExceeded(limits, "templateUnpackedBytes", "The documents in the data are too large");
}
