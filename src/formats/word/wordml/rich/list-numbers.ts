import { HIGHEST_START, type ListKind } from "../../../html/lists.js";
import { LIST_LEVELS } from "./list-definition.js";
import type { RichHost } from "./rich-host.js";

export interface ListItem {
  level: number;
  /** The list that gives it a bullet or number, until its first paragraph has taken that. */
  listId?: string;
}

interface OpenList {
  kind: ListKind;
  id: string;
  next: number;
}

/** Counts the items of one list. Quill and Word write nested lists flat, so each level has its own count. */
export class ListNumbers {
  readonly #levels: (OpenList | undefined)[] = [];

  constructor(private readonly host: RichHost) {}

  /** The next item. A `number` other than the one that is due starts a new list there. */
  item(kind: ListKind, depth: number, number?: number): ListItem {
    const level = Math.min(depth, LIST_LEVELS - 1);
    this.#levels.length = level + 1;
    let list = this.#levels[level];
    if (list?.kind !== kind || (number ?? list.next) !== list.next) {
      const next = Math.min(number ?? 1, HIGHEST_START);
      list = { kind, next, id: this.host.startList(kind, level, next) };
      this.#levels[level] = list;
    }
    list.next++;
    return { level, listId: list.id };
  }
}
