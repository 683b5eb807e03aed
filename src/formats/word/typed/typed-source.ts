import { fillCharts } from "../../chart/fill-charts.js";
import { refusal } from "../../contract/refusal.js";
import { opaque, type SourceContext } from "../../contract/source.js";
import { group, isDynamic, tagNodesIn } from "../../program/nodes.js";
import { expandMarkers } from "../../writers/node-writers.js";
import type { WordSource } from "../finishing/with-finishing.js";
import { importNamespaces } from "../wordml/import/import-namespaces.js";
import { hasMarkedSections } from "../wordml/import/imported-sections.js";
import type { WordFile } from "../wordml/open.js";
import { fillPlainPlaces } from "./attributes/plain-places.js";
import { arrangeBlocks } from "./blocks/arrange-blocks.js";
import { dropEmptiedParagraphs } from "./blocks/drop-emptied-paragraphs.js";
import { guessLists } from "./blocks/guess-lists.js";
import { inheritHeaders } from "./blocks/inherit-headers.js";
import { inlineHeaders, inlineNotes } from "./blocks/inline-stories.js";
import { carryLastHeaders, linkToLoopHeaders } from "./blocks/last-turn-headers.js";
import { breakBeforeParagraphs } from "./blocks/page-breaks.js";
import { repeatRows } from "./blocks/repeat-rows.js";
import { spanMergedCells } from "./blocks/span-merged-cells.js";
import type { Draft } from "./draft/draft.js";
import { shareBinaryData } from "./expanding/binary-data.js";
import { shadeHolders } from "./expanding/colours.js";
import { mergeCells } from "./expanding/merged-cells.js";
import { joinCells } from "./expanding/merged-left.js";
import type { WordHost } from "./expanding/word-host.js";
import { WORD_WRITERS } from "./expanding/word-writers.js";
import { fillForms } from "./forms/fill-forms.js";
import { emitSource } from "./output/emit-source.js";
import { readTemplate } from "./reading/read-template.js";
import { warnOfUnfilledMarkers } from "./reading/unfilled-markers.js";
import { Lists } from "./slots/lists.js";
import { nameCopiedBookmarks } from "./soundness/bookmark-names.js";
import { numberCaptions } from "./soundness/captions.js";
import { refreshIds } from "./soundness/fresh-ids.js";
import { guardStructure } from "./soundness/guards.js";
import { keepLinesUnstretched } from "./soundness/justified-lines.js";
import { dropEmptyLastSection } from "./soundness/last-section.js";
import { dropLostComments, keepRangesWhole, refuseCutFields } from "./soundness/ranges.js";
import { settleRelationships } from "./soundness/relationships.js";
import { restartLists } from "./soundness/restart-lists.js";
import { fillClockFields } from "./word-fields/clock-fields.js";
import { surveyFields } from "./word-fields/survey-fields.js";

/** A document whose markers were typed in Word. Each step changes the trees in place. */
export async function typedSource(file: WordFile, context: SourceContext): Promise<WordSource> {
  const draft = await readTemplate(file, context);
  const hasImportedSections = hasMarkedSections(draft.main.root);
  fillForms(draft);
  keepLinesUnstretched(draft);
  fillPlainPlaces(draft);
  warnOfUnfilledMarkers(draft);
  spanMergedCells(draft);
  if (!arrangeBlocks(draft)) throw refusal(context.faults);

  // Once for the notes whose markers a row may bind, and once for those that a row then repeats.
  inlineNotes(draft);
  guessLists(draft);
  repeatRows(draft);
  if (draft.package && (await fillCharts(draft.stories, draft.package, context))) draft.quick = false;
  inlineNotes(draft);
  const bookmarksToRefresh = surveyFields(draft);
  if (bookmarksToRefresh || hasImportedSections) draft.quick = false;
  fillClockFields(draft);
  linkToLoopHeaders(draft);
  inheritHeaders(draft);
  inlineHeaders(draft);
  carryLastHeaders(draft);
  if (draft.package) breakBeforeParagraphs(draft.main.root);
  dropEmptiedParagraphs(draft);

  const lists = new Lists(draft);
  const placeBinaryData = !draft.package && isDynamic(draft.main.root) ? shareBinaryData(draft.main.root) : undefined;
  joinCells(draft);
  mergeCells(draft);
  const host: WordHost = { draft, faults: context.faults, lists, fills: new Map() };
  for (const { root } of draft.stories) expandMarkers(root, WORD_WRITERS, host);
  placeBinaryData?.();
  makeSound(draft, lists);
  shadeHolders(host);
  return { ...opaque(emitSource(draft)), bookmarksToRefresh, hasImportedSections };
}

function makeSound(draft: Draft, lists: Lists): void {
  const dynamic = draft.stories.map(({ root }) => root).filter(isDynamic);
  if (dynamic.length === 0) return;
  for (const root of dynamic) refuseCutFields(root, draft);
  if (dynamic.includes(draft.main.root)) numberCaptions(draft.main.root);
  restartLists(draft, lists);
  guardStructure(draft);
  for (const root of dynamic) {
    dropLostComments(root);
    keepRangesWhole(root);
    nameCopiedBookmarks(root);
    refreshIds(root);
  }
  if (draft.package) settleRelationships(draft, draft.package);
  if (draft.package) dropEmptyLastSection(draft.main.root);

  // A macro brings its markup, and so its prefixes, to wherever it is called.
  const definers = dynamic.filter((root) => tagNodesIn(root).some(({ tag }) => tag.name === "macro"));
  for (const from of definers) for (const to of dynamic) importNamespaces(group([]), from.attributes, to);
}
