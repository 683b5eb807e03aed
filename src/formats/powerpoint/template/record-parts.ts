import { serialize, XML_DECLARATION } from "../../../package/xml/serialize.js";
import { elementsOf, walk, type XmlElement } from "../../../package/xml/tree.js";
import { isDynamic, isTag, rawSlot, stateSlot, type StateWriter } from "../../program/nodes.js";
import type { RenderState } from "../../program/render-state.js";
import { chainOf, walkScopes } from "../../program/scopes.js";
import { addSlide, copyName, writtenDeck, type DeckPlan, type SlidePlan } from "../output/written-deck.js";
import { guardAnimations } from "./animations.js";
import { PART, partsOf, SLIDE, type Deck, type PartNode, type SlideNode } from "./deck.js";

type CheckSize = (bytes: number) => void;

/** Makes the program hand over each slide and part that it writes. Undefined when no document changes anything. */
export function recordParts({ root, source }: Deck, checkSize: CheckSize): DeckPlan | undefined {
  const mentioned = new Map<string, ReadonlySet<string>>();
  const recorders = (part: PartNode, isOnSlide: boolean): XmlElement[] => {
    const content = elementsOf(part);
    if (!content.some(isDynamic) && serialize(content[0]!) === part.original) return [];
    mentioned.set(part.part, idsIn(source.part(part.part)!.root));
    return [
      stateSlot("part", partRecorder(part.part, isOnSlide, checkSize), [
        rawSlot(XML_DECLARATION),
        ...guardAnimations(content),
      ]),
    ];
  };

  const loopsAround = loopNumbers(root);
  const slides: SlidePlan[] = [];
  const hasBlocks = root.children.some(isTag);
  root.children = elementsOf(root).flatMap((node) => {
    if (node.name === PART) return recorders(node as PartNode, false);
    if (node.name !== SLIDE) return loopsAround.has(node) ? [node, turnCounter(loopsAround.get(node)!.length)] : [node];
    const parts = partsOf(node);
    const { id, growing = [] } = node as SlideNode;
    const plan = { part: parts[0]!.part, id, loops: loopsAround.get(node)!, growing };
    slides.push(plan);
    return [stateSlot("slide", slideRecorder(plan)), ...parts.flatMap((part) => recorders(part, true))];
  });
  return hasBlocks || mentioned.size > 0 ? { slides, mentioned } : undefined;
}

/** The loops around each slide, and around each tag that starts a turn, its own loop included. */
function loopNumbers(root: XmlElement): Map<XmlElement, number[]> {
  const numbers = new Map<XmlElement, number[]>();
  const nodes = elementsOf(root);
  const flat = { ...root, children: nodes.map((node) => (isTag(node) ? node : { ...node, children: [] })) };
  let index = 0;
  walkScopes(flat, (_, { scope }) => {
    const node = nodes[index++]!;
    const loops = chainOf(scope).flatMap(({ first, loops: isLoop }) => (isLoop ? [nodes.indexOf(first)] : []));
    if (node.name === SLIDE) numbers.set(node, loops);
    else if (isTag(node) && node.role === "open" && node.tag.binds.length > 0 && /^(list|items)$/.test(node.tag.name))
      numbers.set(node, [...loops, index - 1]);
  });
  return numbers;
}

function turnCounter(depth: number): XmlElement {
  return stateSlot("turn", (state) => {
    const deck = state.recall(writtenDeck);
    deck.turns[depth] = ++deck.lastTurn;
    return "";
  });
}

function slideRecorder(plan: SlidePlan): (state: RenderState) => string {
  return (state) => {
    const deck = state.recall(writtenDeck);
    const turns = deck.turns.slice(0, plan.loops.length + 1);
    addSlide({ plan, name: copyName(plan.part, state), turns, parts: new Map() }, deck);
    return "";
  };
}

function partRecorder(part: string, isOnSlide: boolean, checkSize: CheckSize): StateWriter {
  return (state, render) => {
    const deck = state.recall(writtenDeck);
    const slide = isOnSlide ? deck.slides.at(-1) : undefined;
    const name = slide?.plan.part === part ? slide.name : copyName(part, state);
    const xml = state.within(name, render);
    // Reading a character makes V8 join the pieces now, so that a slide is one object while the others are written.
    xml.charCodeAt(0);
    deck.size += xml.length;
    checkSize(deck.size);
    (slide ?? deck).parts.set(part, { name, xml });
    return "";
  };
}

function idsIn(root: XmlElement): Set<string> {
  const ids = new Set<string>();
  walk(root, ({ attributes }) => {
    for (const name in attributes) if (name.startsWith("r:")) ids.add(attributes[name]!);
  });
  return ids;
}
