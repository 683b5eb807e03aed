import { append, become } from "../../../../package/xml/editing.js";
import { escapeAttribute } from "../../../../package/xml/escape.js";
import { XML_DECLARATION } from "../../../../package/xml/serialize.js";
import { clone, descendants, elementsOf, type XmlElement } from "../../../../package/xml/tree.js";
import { deflate } from "../../../../package/zip/entry.js";
import { group, isDynamic, lateSlot, setDynamicAttribute, stateSlot, type Slot } from "../../../program/nodes.js";
import { walkScopes } from "../../../program/scopes.js";
import { highestId } from "../../wordml/ids.js";
import { isHeaderReference } from "../../wordml/structure.js";
import type { Draft, DraftPart } from "../draft/draft.js";

// A note or header lives in a part of its own, but belongs to the place that refers to it: it sees that place's loop
// variables, and is copied with it. Inlining moves its tree to that place.

/** A slot whose body is written to another part. */
export interface InlinedStory extends Slot {
  /** The part that the body's relationship ids belong to. */
  part: string;
  /** True when each copy becomes a new part, which has no relationships yet. */
  isCopied?: boolean;
  /** For a header or footer, what named it in the template. */
  reference?: XmlElement;
}

export function isInlinedStory(node: XmlElement): node is InlinedStory {
  return node.name === "#slot" && "part" in node;
}

/** Inlines the footnotes, or endnotes, if any of them holds a marker or stands in a block. */
export function inlineNotes(draft: Draft): void {
  for (const note of ["footnote", "endnote"]) {
    const [part] = draft.related(`${note}s`);
    if (!part || descendants(part.root, "#late").length > 0) continue;
    const references: XmlElement[] = [];
    let isNeeded = isDynamic(part.root);
    walkScopes(draft.main.root, (node, { scope }) => {
      if (node.name !== `w:${note}Reference`) return;
      references.push(node);
      isNeeded ||= scope !== undefined;
    });
    if (isNeeded) inlineAll(part, references);
  }
}

// All are numbered anew in the order of the text, which is the order that LibreOffice reads them in.
function inlineAll(part: DraftPart, references: XmlElement[]): void {
  const notes = new Map(elementsOf(part.root).map((note) => [note.attributes["w:id"], note]));
  const used = new Set(references.map(({ attributes }) => notes.get(attributes["w:id"])));
  const kept = elementsOf(part.root).filter((note) => !used.has(note));
  const firstId = 1 + highestId(kept, "w:id");
  const written = (): string[] => [];
  const currentId = (offset: number): Slot =>
    stateSlot("note-id", (state) => String(firstId + state.recall(written).length + offset));
  part.root.children = [...kept, lateSlot((state) => state.recall(written).join(""))];

  for (const reference of references) {
    const original = notes.get(reference.attributes["w:id"]);
    if (!original) continue;
    const note = clone(original);
    setDynamicAttribute(note, "w:id", currentId(0));
    setDynamicAttribute(reference, "w:id", currentId(-1));
    const write = stateSlot(
      "note",
      (state, body) => {
        state.recall(written).push(state.within(part.name, body));
        return "";
      },
      [note],
    );
    const story: InlinedStory = { ...write, part: part.name };
    become(reference, (former) => group([story, former]));
  }
}

/** Gives each copy of a section break its own header or footer, where that holds markers. */
export function inlineHeaders(draft: Draft): void {
  const uses = new Map<DraftPart, { node: XmlElement; isRepeated: boolean }[]>();
  walkScopes(draft.main.root, (node, { scope }) => {
    const part = isHeaderReference(node) && draft.partAt(node.attributes["r:id"]);
    if (part) append(uses, part, { node, isRepeated: scope?.repeated ?? false });
  });
  for (const [part, references] of uses) {
    if (!isDynamic(part.root) || !references.every(({ isRepeated }) => isRepeated)) continue;
    const { contentType } = draft.package!.part(part.name)!;
    const type = `${draft.dialect.namespaces.r}/${part.kind}`;
    for (const { node } of references) {
      const start = `<${node.name} w:type="${escapeAttribute(node.attributes["w:type"] ?? "default")}"`;
      const write = stateSlot(
        part.kind,
        (state, body) => {
          const name = state.output.freshName(part.name);
          state.output.add({ name, contentType, content: deflate(XML_DECLARATION + state.within(name, body)) });
          return `${start} r:id="${state.relate(type, name, false)}"/>`;
        },
        [clone(part.root)],
      );
      const story: InlinedStory = { ...write, part: part.name, isCopied: true, reference: { ...node } };
      become(node, () => story);
    }
    draft.retire(part);
  }
}
