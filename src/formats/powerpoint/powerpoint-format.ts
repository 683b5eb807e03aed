import type { Format } from "../contract/format.js";
import { opaque } from "../contract/source.js";
import { DECK_TYPE, isPresentation, openDeck } from "./open-deck.js";
import { POWERPOINT_PDF } from "./powerpoint-pdf.js";

export const POWERPOINT: Format<"PPTX"> = {
  outputs: { PPTX: { extension: "pptx", contentType: DECK_TYPE, description: "A PowerPoint presentation." } },
  beforePdf: "PPTX",
  templateExtensions: ["pptx", "potx", "ppsx"],
  pdf: POWERPOINT_PDF,
  claims: isPresentation,
  readLines: async (file) => (await import("./read-lines.js")).readLines(file),
  async read(file, context) {
    const deck = openDeck(file);
    // Loaded on demand, so that a program that only writes Word files starts no slower.
    const { deckSource } = await import("./deck-source.js");
    return opaque(await deckSource(deck, context));
  },
};
