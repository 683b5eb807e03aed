import type { OfficePackage } from "../../package/office-package.js";
import type { Part } from "../../package/part.js";
import {
  kindOf,
  RELATIONSHIPS_TYPE,
  relationshipsPartOf,
  relationshipsXml,
  relativeTarget,
} from "../../package/relationships.js";
import { deflate, type Packed } from "../../package/zip/entry.js";
import { addLatePart } from "../program/late-parts.js";
import type { RenderState } from "../program/render-state.js";

/** What one copy of a chart has in place of the template's parts, by their names. */
export type Contents = ReadonlyMap<string, string | (() => Promise<Buffer>)>;

/** Adds a copy of a part with all that it leads to, and answers the copy's name. */
export type AddPart = (state: RenderState, contents: Contents) => string;

export function partAdder(source: OfficePackage, part: Part, ancestors: readonly Part[] = []): AddPart {
  const { name: original, contentType, packed } = part;
  const links = source.relationships(original).flatMap((link) => {
    const target = source.targetOf(original, link);
    if (!target || ancestors.includes(target) || kindOf(link) === "slide") return [{ link, add: undefined }];
    const add = partAdder(source, target, [...ancestors, part]);
    return [{ link, add: (kindOf(link) === "image" ? oncePerDocument(add) : add) as AddPart | undefined }];
  });
  return (state, contents) => {
    const name = state.freshPartName(original);
    const content = contents.get(original);
    if (typeof content === "function") addLatePart(state, { name, contentType, make: content });
    else state.addedParts.push({ name, contentType, packed: content ? pack(content) : packed });
    if (links.length > 0) {
      const own = links.map(({ link, add }) =>
        add ? { ...link, target: relativeTarget(name, add(state, contents)) } : link,
      );
      const listing = pack(relationshipsXml(own));
      state.addedParts.push({ name: relationshipsPartOf(name), contentType: RELATIONSHIPS_TYPE, packed: listing });
    }
    return name;
  };
}

function oncePerDocument(add: AddPart): AddPart {
  const memory = (): { name?: string } => ({});
  return (state, contents) => (state.recall(memory).name ??= add(state, contents));
}

function pack(xml: string): Packed {
  return deflate(Buffer.from(xml));
}
