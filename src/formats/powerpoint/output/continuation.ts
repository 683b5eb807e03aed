import { posix } from "node:path";
import { relativeTarget, type Relationship } from "../../../package/relationships.js";
import type { RenderState } from "../../program/render-state.js";
import type { WrittenPart, WrittenSlide } from "./written-deck.js";

/** Returns what makes a further copy of a written slide, with other markup, and with notes and charts of its own. */
export function continuation(slide: WrittenSlide, { output }: RenderState): (xml: string) => WrittenSlide {
  const linksOf = (name: string): Map<string, Relationship> =>
    new Map(output.relationships.get(name)?.list.map((link) => [link.id, link]));
  const originals = Array.from(slide.parts, ([source, part]) => ({ source, part, links: linksOf(part.name) }));

  const copyLink = (link: Relationship, owner: string): Relationship => {
    const copyAgain = link.external ? undefined : output.copiers.get(posix.join(posix.dirname(owner), link.target));
    return copyAgain ? { ...link, target: relativeTarget(owner, copyAgain()) } : link;
  };

  return (slideXml) => {
    const parts = new Map<string, WrittenPart>();
    for (const { source, part, links } of originals) {
      const name = output.freshName(source);
      const xml = source === slide.plan.part ? slideXml : part.xml;
      for (const id of new Set(Array.from(xml.matchAll(/\sr:\w+="([^"]*)"/g), ([, id]) => id!))) {
        const link = links.get(id);
        if (link) output.relationshipsOf(name).list.push(copyLink(link, name));
      }
      parts.set(source, { name, xml });
    }
    return { plan: slide.plan, turns: slide.turns, name: parts.get(slide.plan.part)!.name, parts };
  };
}
