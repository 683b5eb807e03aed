import type { OfficePackage } from "../../package/office-package.js";
import { OutputBasis } from "../../package/output-basis.js";
import { descendants } from "../../package/xml/tree.js";
import { fillCharts } from "../chart/fill-charts.js";
import { refusal } from "../contract/refusal.js";
import type { FileSource, SourceContext } from "../contract/source.js";
import { coverParagraphs } from "../drawingml/cover-paragraphs.js";
import { expandText } from "../drawingml/expand-text.js";
import { DRAWING_MARKUP } from "../drawingml/markup.js";
import { tokensOfNodes } from "../program/flatten.js";
import { PackageWriter } from "../program/package-writer.js";
import { RenderState, type Reserved } from "../program/render-state.js";
import { DeckWriter } from "./output/deck-writer.js";
import { fitSlides } from "./output/fit-slides.js";
import { arrangeBlocks } from "./template/arrange-blocks.js";
import { readDeck, TEXT_BODIES } from "./template/deck.js";
import { findFills } from "./template/fills.js";
import { findGrowingShapes } from "./template/growing-shapes.js";
import { fillPictures } from "./template/pictures.js";
import { fillPlainPlaces } from "./template/plain-places.js";
import { findAllMarkers } from "./template/read-markers.js";
import { recordParts } from "./template/record-parts.js";
import { repeatLists } from "./template/repeat-lists.js";
import { shareSlideVariables } from "./template/slide-variables.js";
import { SLIDE_WRITERS } from "./template/slide-writers.js";
import { fillTables } from "./template/tables.js";

// An estimate of what a part's tree, tokens and program take for each byte of its XML.
const BYTES_PER_BYTE = 12;

/** A presentation as a template. Each step changes the trees in place. */
export async function deckSource(source: OfficePackage, context: SourceContext): Promise<FileSource<RenderState>> {
  const { faults, limits } = context;
  const reserved: Reserved = { ids: new Set(), basis: new OutputBasis(limits, source) };
  const weight = source.parts.reduce(
    (total, { name, bytes }) => total + bytes.length * (name.endsWith(".xml") ? BYTES_PER_BYTE : 1),
    0,
  );

  const deck = readDeck(source, context);
  findAllMarkers(deck);
  fillPlainPlaces(deck);
  arrangeBlocks(deck);
  if (faults.length > 0) throw refusal(faults);
  findGrowingShapes(deck);
  fillPictures(deck);
  for (const body of descendants(deck.root, ...TEXT_BODIES)) coverParagraphs(body, faults);
  // First for the tags that were typed, so that a condition on the item gets inside its loop, and then for that loop.
  shareSlideVariables(deck);
  repeatLists(deck);
  shareSlideVariables(deck);
  const hasCharts = await fillCharts([{ name: source.main.name, root: deck.root }], source, context);
  const openFills = findFills(deck);
  fillTables(deck);
  openFills();
  for (const body of descendants(deck.root, ...TEXT_BODIES)) expandText(body, SLIDE_WRITERS, deck);
  const plan = recordParts(deck, reserved.basis.checkSize);

  const writer = plan ? new DeckWriter(source, plan) : new PackageWriter(source, new Map(), reserved);
  return {
    tokens: plan ? tokensOfNodes([deck.root]) : [],
    markup: DRAWING_MARKUP,
    literalsAreMarkup: false,
    quick: !deck.isSlow && !hasCharts,
    weight,
    defaultFormat: "PPTX",
    begin: (previous, _, options) => new RenderState(reserved, previous?.drawn, false, options?.picturePpi),
    prepareRerun: (state) => (state.wanted.size > 0 ? state.drawWanted() : undefined),
    review: (state, { onWarning }) => fitSlides(state, onWarning),
    finish: (_output, state, _format, options) =>
      writer instanceof DeckWriter ? writer.write(state, options?.onWarning) : writer.write(state, "zip"),
  };
}
