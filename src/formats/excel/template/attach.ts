import { covers, type Lines } from "../../../package/spreadsheet/area.js";
import { append } from "../../../package/xml/editing.js";
import { tokensOfNodes } from "../../program/flatten.js";
import { plainTemplate, type Escapes } from "../../writers/plain-template.js";
import { capture, type Context } from "./actions.js";
import { rowOf, type Draft, type SheetDraft, type Tokens } from "./draft.js";
import { listsIn } from "./each.js";

/** Where the value of a marker outside the cells is recorded. Row 0 is the sheet itself. */
export interface Attachment {
  row: number;
  slot: number;
  /** True when its own `[]` repeats its row. */
  repeats: boolean;
}

const AS_TYPED: Escapes = { fixed: String, value: String };

/**
 * Adds the markers of a link or a drawing to the program. They run with the first of the `rows` that it lies on if
 * that may repeat, so that they see its item.
 */
export function attach(
  sheet: SheetDraft,
  rows: Lines | undefined,
  tokensFor: (attachment: Attachment) => Tokens,
): Attachment {
  const attachment: Attachment = { row: 0, slot: 0, repeats: false };
  const tokens = tokensFor(attachment);
  attachment.repeats = listsIn(tokens).length > 0;
  if (rows && (attachment.repeats || rows.first === rows.last || sheet.blocks.some((block) => covers(block, rows)))) {
    attachment.row = rows.first;
    while (sheet.tagRows.has(attachment.row)) attachment.row++;
  }
  attachment.slot = attachment.row > 0 ? rowOf(sheet.sheet, attachment.row).slots++ : sheet.ownSlots++;
  append(sheet.attached, attachment.row, tokens);
  sheet.sheet.isDynamic = true;
  return attachment;
}

export interface TextSite {
  sheet: SheetDraft;
  draft: Draft;
  location: string;
  rows?: Lines;
}

/** Records the text that the tokens give, once `finish` has checked or changed it. */
export function attachTokens(
  tokens: Tokens,
  { sheet, draft, location, rows }: TextSite,
  finish: (text: string, context: Context) => string = String,
): Attachment {
  return attach(sheet, rows, (attachment) =>
    capture(draft, { location, source: "" }, tokens, (recording, text, context) => {
      recording.store(attachment.slot, finish(text, context));
    }),
  );
}

/** Undefined for a text without markers. */
export function attachText(
  text: string,
  site: TextSite,
  escapes: Escapes = AS_TYPED,
  finish?: (text: string, context: Context) => string,
): Attachment | undefined {
  const nodes = plainTemplate(text, site.location, escapes, site.draft.context.faults);
  return nodes && attachTokens(tokensOfNodes(nodes), site, finish);
}
