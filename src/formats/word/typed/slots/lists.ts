import { become } from "../../../../package/xml/editing.js";
import { serialize } from "../../../../package/xml/serialize.js";
import { child, clone, element, elementsOf, rewrite, valueAt, type XmlElement } from "../../../../package/xml/tree.js";
import type { ListKind } from "../../../html/lists.js";
import { lateSlot } from "../../../program/nodes.js";
import type { RenderState } from "../../../program/render-state.js";
import { writtenLists } from "../../finishing/with-finishing.js";
import { insertInOrder } from "../../wordml/child-order.js";
import { highestId } from "../../wordml/ids.js";
import { atLevel, LIST_KINDS, LIST_LEVELS, listDefinition } from "../../wordml/rich/list-definition.js";
import type { Draft } from "../draft/draft.js";

const OOXML_NAMES = {
  definition: "w:abstractNum",
  definitionId: "w:abstractNumId",
  list: "w:num",
  listId: "w:numId",
  link: "w:abstractNumId",
};
const WORD_2003_NAMES = {
  definition: "w:listDef",
  definitionId: "w:listDefId",
  list: "w:list",
  listId: "w:ilfo",
  link: "w:ilst",
};

export type StartList = (state: RenderState, kind: ListKind, level: number, start: number) => string;

/** Markup, and the id of the one list that all bullets of rich text share. */
const added = (): { lists: string[]; definitions: Set<string>; bullets?: string } => ({
  lists: [],
  definitions: new Set(),
});

/** What ties a definition to one list or to styles, and so cannot be in its copy. */
const TIES = new Set(["w:nsid", "w:lsid", "w:name", "w:listDefName", "w:styleLink", "w:pStyle"]);

/** The template's numbering, and the lists that a document adds to it. */
export class Lists {
  readonly #names: typeof OOXML_NAMES;
  #firstFree: { list: number; definition: number } | undefined;
  #richDefinitions: Map<ListKind, { id: string; markup: string }> | undefined;

  constructor(private readonly draft: Draft) {
    this.#names = draft.package ? OOXML_NAMES : WORD_2003_NAMES;
  }

  /** False for a bulleted level, where a restart would not show, and for a list that the template lacks. */
  isNumbered(id: string, level: string): boolean {
    const { list, definition } = this.#find(id);
    const format = atLevel(definition, "w:lvl", level);
    const isBullet = valueAt(format, "w:numFmt") === "bullet" || valueAt(format, "w:nfc") === "23";
    return list !== undefined && !isBullet;
  }

  /**
   * Makes the function that adds a copy of a list, counting from its start, and returns the copy's id. Lists of one
   * definition share their count, so copies that must leave the original's alone get a definition apart.
   */
  restarter(id: string, isApart: boolean): (state: RenderState) => string {
    const { list, definition } = this.#find(id);
    const overrides = Array.from({ length: LIST_LEVELS }, (_, index) => {
      const level = String(index);
      const own = atLevel(list, "w:lvlOverride", level);
      const format = child(own, "w:lvl") ?? atLevel(definition, "w:lvl", level);
      if (!format && index > 0) return "";
      const override = own ? clone(own) : element("w:lvlOverride", { "w:ilvl": level });
      if (!child(override, "w:startOverride"))
        override.children.unshift(element("w:startOverride", { "w:val": valueAt(format, "w:start") ?? "1" }));
      return serialize(override);
    }).join("");
    const add = this.#adder();
    if (!isApart || !definition) return (state) => add(state, valueAt(list, this.#names.link) ?? "0", overrides);
    const copy = clone(definition);
    const definitionId = String(this.#firstFree!.definition++);
    copy.attributes[this.#names.definitionId] = definitionId;
    rewrite(copy, ({ name }) => (TIES.has(name) ? [] : undefined));
    const markup = serialize(copy);
    return (state) => {
      state.recall(added).definitions.add(markup);
      return add(state, definitionId, overrides);
    };
  }

  /** Makes the function that starts a list of rich text. */
  starter(): StartList {
    const add = this.#adder();
    this.#richDefinitions ??= new Map(
      LIST_KINDS.map((kind) => {
        const id = this.#firstFree!.definition++;
        return [kind, { id: String(id), markup: listDefinition(kind, id, this.draft.dialect) }];
      }),
    );
    const definitions = this.#richDefinitions;
    return (state, kind, level, start) => {
      const { id, markup } = definitions.get(kind)!;
      const memory = state.recall(added);
      memory.definitions.add(markup);
      if (kind === "bullet") {
        memory.bullets ??= add(state, id, "");
        return memory.bullets;
      }
      return add(state, id, `<w:lvlOverride w:ilvl="${level}"><w:startOverride w:val="${start}"/></w:lvlOverride>`);
    };
  }

  #adder(): (state: RenderState, definitionId: string, overrides: string) => string {
    this.#firstFree ??= this.#makeRoom();
    const { list: first } = this.#firstFree;
    const { list, listId, link } = this.#names;
    const own = elementsOf(this.draft.ensure("numbering", "w:lists"), list).length;
    return (state, definitionId, overrides) => {
      const { lists } = state.recall(added);
      const id = String(first + lists.length);
      lists.push(`<${list} ${listId}="${id}"><${link} w:val="${definitionId}"/>${overrides}</${list}>`);
      state.recall(writtenLists).count = own + lists.length;
      return id;
    };
  }

  #makeRoom(): { list: number; definition: number } {
    const names = this.#names;
    const root = this.draft.ensure("numbering", "w:lists");
    const after = (name: string, attribute: string): number => 1 + highestId(elementsOf(root, name), attribute);
    const free = { list: after(names.list, names.listId), definition: after(names.definition, names.definitionId) };
    const [definitions, lists] = [names.definition, names.list].map((name) => insertInOrder(root, element(name)));
    become(definitions!, () => lateSlot((state) => [...state.recall(added).definitions].join("")));
    become(lists!, () => lateSlot((state) => state.recall(added).lists.join("")));
    return free;
  }

  #find(id: string): { list?: XmlElement; definition?: XmlElement } {
    const names = this.#names;
    const root = this.draft.package ? this.draft.related("numbering")[0]?.root : child(this.draft.main.root, "w:lists");
    const list = elementsOf(root, names.list).find(({ attributes }) => attributes[names.listId] === id);
    const definition = elementsOf(root, names.definition).find(
      ({ attributes }) => attributes[names.definitionId] === valueAt(list, names.link),
    );
    return { list, definition };
  }
}
