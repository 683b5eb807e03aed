import { relationshipsPart, sizeOf, type OutputPart } from "../../../package/output-part.js";
import { relativeTarget, type Relationship } from "../../../package/relationships.js";
import type { RenderState } from "../../program/render-state.js";
import type { DeckLink, TemplatePart } from "./template-parts.js";
import {
  copyName,
  writtenDeck,
  type DeckPlan,
  type SlidePlan,
  type WrittenDeck,
  type WrittenSlide,
} from "./written-deck.js";

/** Kinds of part that any number of slides can share. Notes, a chart or an embedded object belong to one. */
const SHAREABLE = /^(slideLayout|slideMaster|notesMaster|theme|image|hdphoto|media|audio|video|font|model3d)$/;

/** Gathers the files of one deck by following its relationships. */
export class DeckFiles {
  readonly #files: OutputPart[] = [];
  readonly #shared = new Set<TemplatePart>();
  readonly #deck: WrittenDeck;
  readonly #plans: ReadonlyMap<string, SlidePlan>;
  /** The first copy of a slide within a turn, by the slide's part and the turn's number. */
  #copies: Map<string, WrittenSlide> | undefined;
  #size = 0;

  constructor(
    private readonly plan: DeckPlan,
    private readonly state: RenderState,
  ) {
    this.#deck = state.recall(writtenDeck);
    this.#plans = new Map(plan.slides.map((slide) => [slide.part, slide]));
  }

  /** Adds a copy of a part and what it leads to. `slide` is the one that it belongs to. */
  addPart(part: TemplatePart, name: string, slide?: WrittenSlide, ancestors: readonly TemplatePart[] = []): void {
    let xml = (slide ?? this.#deck).parts.get(part.name)?.xml;
    for (const id of this.addLinks(part, name, xml, slide, ancestors)) xml = withoutLink(xml ?? part.xml ?? "", id);
    const content = xml ? [xml] : part.packed;
    this.#size += sizeOf(content);
    this.state.output.checkSize(this.#size);
    this.#files.push({ name, contentType: part.contentType, content });
  }

  /** Adds the relationships of a copy, and returns the ids of those that lead nowhere in this document. */
  addLinks(
    part: TemplatePart,
    name: string,
    xml?: string,
    slide?: WrittenSlide,
    ancestors: readonly TemplatePart[] = [],
  ): string[] {
    const mentioned = this.plan.mentioned.get(part.name);
    const kept: Relationship[] = [];
    const lost: string[] = [];
    for (const link of part.links) {
      const { relationship, target, followsId: id = relationship.id } = link;
      if (mentioned?.has(id) && !xml?.includes(`="${id}"`)) continue;
      const own = target && this.#follow(link, target, slide, [...ancestors, part]);
      if (target && !own) lost.push(relationship.id);
      else if (own === target?.name) kept.push(relationship);
      else kept.push({ ...relationship, target: relativeTarget(name, own!) });
    }
    const all = [...kept, ...(this.state.output.relationships.get(name)?.list ?? [])];
    if (all.length > 0) this.#files.push(relationshipsPart(name, all));
    return lost;
  }

  zip(): Promise<Buffer> {
    return this.state.output.zip(this.#files);
  }

  /** The name of the link's target in this document, or undefined when it has none. */
  #follow(
    { kind }: DeckLink,
    target: TemplatePart,
    slide: WrittenSlide | undefined,
    ancestors: TemplatePart[],
  ): string | undefined {
    if (kind === "slide") return this.#copyNear(this.#plans.get(target.name), slide)?.name;
    if (ancestors.includes(target)) return target.name;
    if (!slide || SHAREABLE.test(kind)) {
      if (this.#shared.has(target)) return target.name;
      this.#shared.add(target);
      this.#deck.takenNames.add(target.name);
      this.addPart(target, target.name, undefined, ancestors);
      return target.name;
    }
    // A comment has an id of its own and names its slide, so only the first copy has it.
    if (kind === "comments" && slide.name !== slide.plan.part) return undefined;
    const name = slide.parts.get(target.name)?.name ?? copyName(target.name, this.state);
    this.addPart(target, name, slide, ancestors);
    return name;
  }

  /** The copy of a slide that is in the same turn of every loop that it shares with `from`. */
  #copyNear(plan: SlidePlan | undefined, from: WrittenSlide | undefined): WrittenSlide | undefined {
    if (!plan || plan === from?.plan) return plan && from;
    this.#copies ??= new Map(
      this.#deck.slides.toReversed().flatMap((copy) => copy.turns.map((turn) => [`${copy.plan.part} ${turn}`, copy])),
    );
    const common = plan.loops.filter((loop, depth) => from?.plan.loops[depth] === loop).length;
    return this.#copies.get(`${plan.part} ${from?.turns[common] ?? 0}`);
  }
}

/** Removes the elements that refer to a relationship, so that a link becomes plain text. */
function withoutLink(xml: string, id: string): string {
  const reference = `\\sr:id="${id.replace(/\W/g, "\\$&")}"`;
  const holder = new RegExp(`<([\\w:]+)(?=\\s)[^<>]*?${reference}[^<>]*?(?:/>|>.*?</\\1>)`, "gs");
  return xml.replace(holder, "").replace(/<p:ext uri="[^"]*"><\/p:ext>/g, "");
}
