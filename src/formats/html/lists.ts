import { wordsOf } from "./css.js";
import { childElements, type HtmlElement, type Tell } from "./parse-html.js";

/** Named as Word names its number formats. */
export type ListKind = "bullet" | "decimal" | "lowerLetter" | "upperLetter" | "lowerRoman" | "upperRoman";

const KINDS = new Map(
  Object.entries<ListKind | "none">({
    none: "none",
    "bullet disc circle square": "bullet",
    "1 decimal": "decimal",
    "a lower-alpha lower-latin": "lowerLetter",
    "A upper-alpha upper-latin": "upperLetter",
    "i lower-roman": "lowerRoman",
    "I upper-roman": "upperRoman",
  }).flatMap(([names, kind]) => names.split(" ").map((name) => [name, kind] as const)),
);
const NAMES_NO_KIND = /^(inside|outside|initial|inherit|unset|revert)$/;

/** Word's and PowerPoint's own bound on "Start at". */
export const HIGHEST_START = 32767;

/** How a list or an item says that it is marked. */
export function statedKind(node: HtmlElement): ListKind | "none" | undefined {
  return KINDS.get(styledKind(node) ?? node.attributes.get("data-list") ?? node.attributes.get("type") ?? "");
}

function styledKind({ style }: HtmlElement): string | undefined {
  const words = wordsOf(style.get("list-style-type") ?? style.get("list-style") ?? "");
  const names = words.filter((word) => !NAMES_NO_KIND.test(word));
  // Beside a kind, "none" is the picture of the shorthand.
  return names.find((name) => name !== "none") ?? names[0];
}

/** Gives each item of a reversed `<ol>` its number, and tells of numbers that no list can show. */
export function numberItems(list: HtmlElement, tell: Tell): HtmlElement {
  const items = childElements(list, "li");
  const unknownKind = [list, ...items].map(styledKind).find((name) => name !== undefined && !KINDS.has(name));
  if (unknownKind)
    tell(`A list cannot count in ${unknownKind}, so it counts 1, 2, 3. Use decimal, letters or Roman numerals.`);
  const isReversed = list.attributes.has("reversed");
  const numbers = new Map<HtmlElement | string, number>();
  let next = numberIn(list, "start") ?? (isReversed ? items.length : 1);
  for (const item of items) {
    const number = numberIn(item, "value") ?? next;
    numbers.set(item, number);
    next = number + (isReversed ? -1 : 1);
  }
  if ([...numbers.values()].some((number) => number < 0 || number > HIGHEST_START))
    tell(`A list can show only the numbers from 0 to ${HIGHEST_START}. Send others as text.`);
  if (!isReversed) return list;
  const children = list.children.map((node) =>
    typeof node !== "string" && numbers.has(node)
      ? { ...node, attributes: new Map([...node.attributes, ["value", String(numbers.get(node))]]) }
      : node,
  );
  return { ...list, children };
}

function numberIn({ attributes }: HtmlElement, name: string): number | undefined {
  const number = parseInt(attributes.get(name) ?? "", 10);
  return Number.isNaN(number) ? undefined : number;
}
