import type { FieldNode } from "../fields/field-tree.js";
import type { Field, Json } from "../fields/field.js";
import { quote } from "../fields/quote.js";
import { parseExactJson } from "./exact-json.js";
import { typedDate } from "./typed-date.js";
import { typedNumber } from "./typed-number.js";
import { Doubt, type Typing } from "./typing.js";

const YES = new Set(
  "true t yes y x on ✓ ✔ ☑ ☒ √ ja j wahr oui vrai sí si sì sim verdadero verdadeiro vero waar tak ano да истина 是 はい 예".split(
    " ",
  ),
);
const NO = new Set(
  "false f no n off ☐ □ nein falsch non faux não falso nee onwaar nie ne nej нет ложь 否 いいえ 아니요".split(" "),
);
const ITEM_SEPARATORS = [/\r\n?|\n/, /[;；]/, /\|/, /[,，、]/];

/**
 * What people type for a field into a cell, as the data that the validator takes.
 * Text that means nothing here is passed on, for the validator to say what it expected.
 */
export function typedText(text: string, node: FieldNode, typing: Typing): Json | Doubt {
  const { field, item, children } = node;
  switch (field.kind) {
    case "BOOLEAN":
      return YES.has(text.toLowerCase()) || (NO.has(text.toLowerCase()) ? false : text);
    case "NUMBER":
      return typedNumber(text, field.path, typing);
    case "DATE":
    case "DATETIME":
      return typedDate(text, typing);
    case "CHOICE":
      return findOption(text, field) ?? text;
    case "CHOICES":
      return embeddedJson(text) ?? typedChoices(text, field);
    case "LIST":
      return embeddedJson(text) ?? (children.length > 0 ? text : typedItems(text, item, typing));
    case "OBJECT":
    case "MAP":
    case "LOCALIZED_TEXT":
      return embeddedJson(text) ?? text;
    default:
      return text;
  }
}

function embeddedJson(text: string): Json | undefined {
  try {
    return /^[[{]/.test(text) ? (parseExactJson(text) as Json) : undefined;
  } catch {
    return undefined;
  }
}

function findOption(text: string, { options }: Field): string | undefined {
  const lower = text.toLowerCase();
  const alike = options.filter(({ label, value }) => label.toLowerCase() === lower || value.toLowerCase() === lower);
  return alike.length === 1 ? alike[0]!.label : undefined;
}

function splitItems(text: string, separator: RegExp | undefined): string[] {
  return (separator ? text.split(separator) : [text]).map((item) => item.trim()).filter(Boolean);
}

/** Labels may hold separators themselves, so the split that finds the most options wins. */
function typedChoices(text: string, field: Field): string[] {
  const unknown = (items: string[]): number => items.filter((item) => !findOption(item, field)).length / items.length;
  const separators = [undefined, ...ITEM_SEPARATORS, /[\r\n;；|,，、]/];
  const splits = separators.map((separator) => splitItems(text, separator));
  const best = splits.reduce((leader, rival) => (unknown(rival) < unknown(leader) ? rival : leader));
  return best.map((item) => findOption(item, field) ?? item);
}

function typedItems(text: string, item: FieldNode | undefined, typing: Typing): Json | Doubt {
  const separator = ITEM_SEPARATORS.find((each) => each.test(text));
  if (item?.field.kind === "NUMBER" && separator === ITEM_SEPARATORS.at(-1) && /\d,\d/.test(text)) {
    return new Doubt(
      `The commas in ${quote(text)} may part numbers or belong to them. Put a semicolon after each number.`,
    );
  }
  // A data: URI has both a semicolon and a comma.
  const holdsFiles = item?.field.kind === "IMAGE" || item?.field.kind === "DOCUMENT";
  const texts = splitItems(text, holdsFiles ? /\||\s+(?=data:)/ : separator);
  const items = texts.map((each) => (item ? typedText(each, item, typing) : each));
  return items.find((each) => each instanceof Doubt) ?? (items as Json[]);
}
