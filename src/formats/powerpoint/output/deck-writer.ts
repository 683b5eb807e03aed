import type { Problem } from "../../../errors/docgate-error.js";
import type { OfficePackage } from "../../../package/office-package.js";
import { withPrefix } from "../../../package/xml/prefixes.js";
import type { XmlElement } from "../../../package/xml/tree.js";
import type { RenderState } from "../../program/render-state.js";
import { DeckFiles } from "./deck-files.js";
import { fitSlides } from "./fit-slides.js";
import { presentationXml } from "./presentation.js";
import { propertiesXml, titleOf } from "./properties.js";
import { templateParts, type TemplatePart } from "./template-parts.js";
import { writtenDeck, type DeckPlan, type SlidePlan } from "./written-deck.js";

/** Writes decks from a template's package. Only what the document's slides lead to gets into one. */
export class DeckWriter {
  readonly #root: TemplatePart;
  readonly #parts: ReadonlyMap<string, TemplatePart>;
  readonly #main: { part: TemplatePart; root: XmlElement };
  readonly #properties: { name: string; root: XmlElement } | undefined;
  /** By the id of the presentation's relationship, in the order of the deck. */
  readonly #slides = new Map<string, SlidePlan>();
  readonly #slideType: string;

  constructor(
    source: OfficePackage,
    private readonly plan: DeckPlan,
  ) {
    const { root, byName } = templateParts(source);
    this.#root = root;
    this.#parts = byName;
    const main = this.#parts.get(source.main.name)!;
    this.#main = { part: main, root: withPrefix(source.main.root, "p") };
    const linkIds = new Map(main.links.map(({ target, relationship }) => [target?.name, relationship.id]));
    for (const slide of plan.slides) this.#slides.set(linkIds.get(slide.part)!, slide);
    this.#slideType = source.relationshipType("slide");
    main.links = main.links.filter(({ kind }) => kind !== "slide");
    // It shows the template, and perhaps a slide that is dropped.
    this.#root.links = this.#root.links.filter(({ kind }) => kind !== "thumbnail");
    const [properties] = ["extended-properties", "extendedProperties"].flatMap((kind) => source.related("", kind));
    this.#properties = properties?.bytes.length ? { name: properties.name, root: properties.root } : undefined;
  }

  async write(state: RenderState, warn?: (warning: Problem) => void): Promise<Buffer> {
    await fitSlides(state, warn);
    await state.output.makeLateParts();
    const deck = state.recall(writtenDeck);
    const { name } = this.#main.part;
    state.part = name;
    const listed = deck.slides.map((slide) => ({ slide, linkId: state.relate(this.#slideType, slide.name, false) }));
    deck.parts.set(name, { name, xml: presentationXml(this.#main.root, this.#slides, listed) });
    if (this.#properties) {
      const titles = (): string[] =>
        deck.slides.map(({ plan, parts }) => {
          const xml = parts.get(plan.part)?.xml;
          return xml ? titleOf(xml) : (this.#parts.get(plan.part)!.title ?? "");
        });
      const { name: own, root } = this.#properties;
      deck.parts.set(own, { name: own, xml: propertiesXml(root, titles, deck.slides.length) });
    }

    const files = new DeckFiles(this.plan, state);
    files.addLinks(this.#root, "");
    for (const slide of deck.slides) files.addPart(this.#parts.get(slide.plan.part)!, slide.name, slide);
    return files.zip();
  }
}
