import type { Draft, SheetDraft } from "../template/draft.js";
import type { TemplateParts } from "./template-parts.js";

/** What the compiler of a sheet's parts works with. */
export interface SheetCompilation {
  draft: Draft;
  sheet: SheetDraft;
  parts: TemplateParts;
}
