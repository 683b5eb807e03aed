import { statedKind, type ListKind } from "../../../html/lists.js";
import { htmlText, type HtmlElement } from "../../../html/parse-html.js";
import { quillIndent } from "./block-format.js";

// What Quill's style sheet shows at each indent.
const QUILL_KINDS: ListKind[] = ["decimal", "lowerLetter", "lowerRoman"];

export function itemKind(item: HtmlElement, list: HtmlElement | undefined): ListKind | "none" {
  const stated = statedKind(item) ?? (list && statedKind(list));
  return stated ?? (list?.tag === "ol" ? QUILL_KINDS[quillIndent(item) % QUILL_KINDS.length]! : "bullet");
}

/** Whether a checkbox or an item of a task list is ticked. Undefined for anything else. */
export function tickOf({ tag, attributes }: HtmlElement): boolean | undefined {
  if (tag === "input") return attributes.get("type") === "checkbox" ? attributes.has("checked") : undefined;
  const state = attributes.get("data-list");
  return state === "checked" || state === "unchecked" ? state === "checked" : undefined;
}

/** An item of a list pasted from Word: a paragraph in which the bullet or number is typed out. */
export interface PastedItem {
  marker: HtmlElement;
  kind: ListKind;
  level: number;
  number?: number;
}

const ROMAN = "i ii iii iv v vi vii viii ix x xi xii xiii xiv xv xvi xvii xviii xix xx".split(" ");

/** Undefined too for a number such as 2.1, which stays as it is typed. `previous` tells the letter i from the numeral. */
export function pastedItem(paragraph: HtmlElement, previous: readonly PastedItem[]): PastedItem | undefined {
  const depth = /\blevel([1-9])/.exec(paragraph.style.get("mso-list") ?? "")?.[1];
  const marker = depth && paragraph.tag === "p" && findMarker(paragraph);
  if (!marker) return undefined;
  const level = Number(depth) - 1;
  const text = htmlText(marker).trim();
  const label = /^\(?(\d+|[a-z]+)[.)]$/i.exec(text)?.[1];
  if (!label) return /^\D$/u.test(text) ? { marker, level, kind: "bullet" } : undefined;
  if (/\d/.test(label)) return { marker, level, kind: "decimal", number: Number(label) };
  const small = label.toLowerCase();
  const size = small === label ? "lower" : "upper";
  const letter = small.length === 1 ? small.charCodeAt(0) - 96 : undefined;
  const before = previous[level];
  const followsLetter = before?.kind === `${size}Letter` && before.number! + 1 === letter;
  if (ROMAN.includes(small) && !followsLetter) {
    return { marker, level, kind: `${size}Roman`, number: ROMAN.indexOf(small) + 1 };
  }
  return letter ? { marker, level, kind: `${size}Letter`, number: letter } : undefined;
}

function findMarker(node: HtmlElement): HtmlElement | undefined {
  if (node.style.get("mso-list") === "ignore") return node;
  for (const inner of node.children) {
    const found = typeof inner !== "string" && findMarker(inner);
    if (found) return found;
  }
  return undefined;
}
