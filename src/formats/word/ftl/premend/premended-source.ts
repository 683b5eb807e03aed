import { DocgateError } from "../../../../errors/docgate-error.js";
import type { Limits } from "../../../../errors/limits.js";
import type { Markup } from "../../../../language/host.js";
import type { Tag } from "../../../../language/syntax.js";
import type { Part } from "../../../../package/part.js";
import { descendants, walk, type XmlElement } from "../../../../package/xml/tree.js";
import { opaque, type FileSource, type SourceContext } from "../../../contract/source.js";
import { keepOnlyWith } from "../../../program/keep-only-with.js";
import { isDynamic, isTag, tagNodesIn } from "../../../program/nodes.js";
import { Draft } from "../../typed/draft/draft.js";
import { emitSource } from "../../typed/output/emit-source.js";
import { nameCopiedBookmarks } from "../../typed/soundness/bookmark-names.js";
import { refreshIds } from "../../typed/soundness/fresh-ids.js";
import { guardStructure } from "../../typed/soundness/guards.js";
import { keepRangesWhole } from "../../typed/soundness/ranges.js";
import { settleRelationships } from "../../typed/soundness/relationships.js";
import { mendIds } from "../../wordml/mend/mend-ids.js";
import { mendPackage } from "../../wordml/mend/mend-package.js";
import { mendRelationships } from "../../wordml/mend/mend-relationships.js";
import { isPackage, openXml, type WordFile } from "../../wordml/open.js";
import { PLACE_HOLDER } from "../../wordml/word2003/content.js";
import { word2003ToPackage } from "../../wordml/word2003/to-package.js";
import { expandText } from "../output/expand-text.js";
import { placeFlatOpcParts } from "../output/flat-opc-parts.js";
import { parseOutput } from "../output/parse-output.js";
import { placeWord2003Pictures } from "../output/word2003-pictures.js";
import type { FtlToken } from "../tokens/read-tokens.js";
import { checkBlocks, checkBookmarks, checkCovered, mendInPlace } from "./check-nesting.js";
import { fillPlaces, propertyMender } from "./fill-places.js";
import { needsParser } from "./islands.js";
import { skeletonOf, type Island, type Skeleton } from "./skeleton.js";
import { Unsuited } from "./unsuited.js";

export interface Premending {
  format: string;
  otherParts: readonly Part[];
  markup: Markup;
}

/** Tags that may stand outside the document's stories, since they leave nothing out. */
const OUTER_TAGS = /^(assign|global|setting|ftl|escape|outputformat|t|lt|rt|nt|flush)$/;

/**
 * An .ftl whose tags nest with its elements is a tree like a typed template. It is parsed, mended and converted once, and
 * the typed steps keep it sound. Undefined for any other.
 */
export function premendedSource(
  tokens: readonly FtlToken[],
  premending: Premending,
  context: SourceContext,
): FileSource | undefined {
  try {
    return premend(tokens, premending, context);
  } catch (error) {
    if (error instanceof Unsuited || error instanceof DocgateError) return undefined;
    throw error;
  }
}

function premend(
  tokens: readonly FtlToken[],
  { format, otherParts, markup }: Premending,
  context: SourceContext,
): FileSource {
  const { limits } = context;
  const { xml, places } = skeletonOf(tokens);
  const root = parseOutput(withoutOuterTags(xml), () => "", limits);
  checkBookmarks(root);
  expandText(root);
  mendInPlace(root);
  walk(root, (node) => {
    if (PLACE_HOLDER in node.attributes) node.name = PLACE_HOLDER;
  });
  const converts = root.name !== "pkg:package" && format === "DOCX";
  const draft = new Draft(mendedFile(root, converts, otherParts, limits), context);
  const homes = fillPlaces(draft, places, propertyMender(converts, limits));

  const tags = tokens.filter((token) => token.type === "tag");
  const { before, after } = outerTags(places, homes);
  const openers = new Set(checkBlocks(tags, homes).map(({ open }) => open));

  const stories = draft.stories.map((story) => story.root).filter(isDynamic);
  // Parts run in another order than the file has them.
  if (stories.length > 1 && tags.some((tag) => homes.has(tag) && /^(assign|global|setting)$/.test(tag.name)))
    throw new Unsuited();
  for (const story of stories) {
    for (const node of tagNodesIn(story)) if (openers.has(node.tag)) node.role = "open";
    checkCovered(story);
  }
  keepSound(draft, stories);
  const source = emitSource(draft);
  return opaque({
    ...source,
    tokens: [...before, ...source.tokens, ...after],
    markup,
    literalsAreMarkup: true,
    givesUp: (state) => state.recall(needsParser).isFound,
  });
}

/** What has found no place in a story must stand before or after all that has. */
function outerTags(
  places: Skeleton["places"],
  homes: ReadonlyMap<Tag | Island, unknown>,
): { before: Tag[]; after: Tag[] } {
  const before: Tag[] = [];
  const after: Tag[] = [];
  let isPastStart = false;
  for (const place of places) {
    if (homes.has(place) && after.length === 0) isPastStart = true;
    else if (homes.has(place) || "tokens" in place || !OUTER_TAGS.test(place.name)) throw new Unsuited();
    else (isPastStart ? after : before).push(place);
  }
  return { before, after };
}

/** Tags before and after the root element would be no XML. */
function withoutOuterTags(xml: string): string {
  const start = xml.search(/<(pkg:package|w:wordDocument)[\s>]/);
  const end = Math.max(xml.lastIndexOf("</pkg:package>"), xml.lastIndexOf("</w:wordDocument>"));
  if (start < 0 || end < 0) throw new Unsuited();
  const holders = new RegExp(`<${PLACE_HOLDER} [^>]*>`, "g");
  return xml.slice(0, start).replace(holders, "") + xml.slice(start, end) + xml.slice(end).replace(holders, "");
}

function mendedFile(root: XmlElement, converts: boolean, otherParts: readonly Part[], limits: Limits): WordFile {
  (root.name === "pkg:package" ? placeFlatOpcParts : placeWord2003Pictures)(root, () => undefined);
  const file = openXml(root, limits, otherParts);
  if (isPackage(file)) {
    mendRelationships(file);
    mendPackage(file);
  } else if (converts) return word2003ToPackage(file, limits).wordPackage;
  else mendIds([file]);
  return file;
}

function keepSound(draft: Draft, stories: XmlElement[]): void {
  for (const row of stories.flatMap((story) => descendants(story, "w:tr"))) {
    if (row.children.some(isTag)) keepOnlyWith(/<w:tc[ >]/, row);
  }
  guardStructure(draft);
  for (const story of stories) {
    keepRangesWhole(story);
    nameCopiedBookmarks(story);
    refreshIds(story);
  }
  if (draft.package) settleRelationships(draft, draft.package);
}
