// Joins the data of a link's creator with the answers of its holder. Each function takes the tree of all the
// template's fields, so that a key means the same here as it does to the validator.
import { DocgateError, type Problem } from "../../errors/docgate-error.js";
import { isWithin, type FieldNode } from "../../fields/field-tree.js";
import { entriesAsSent } from "../../fields/key-order.js";
import { shorten } from "../../fields/quote.js";
import { isRecord } from "../../fields/readers/reading.js";
import { isEditable } from "./editable-fields.js";

type Members = Map<string, unknown>;

const MOST_PROBLEMS = 100;

const isGroup = ({ field, children }: FieldNode): boolean => field.kind === "OBJECT" && children.length > 0;

/** Whether the field is editable, or holds one that is. */
function isOnForm({ field: { path } }: FieldNode, editable: readonly string[]): boolean {
  return isEditable(path, editable) || editable.some((inner) => isWithin(inner, path));
}

function nodeFor(key: string, nodes: readonly FieldNode[]): FieldNode | undefined {
  return (
    nodes.find(({ name }) => name === key) ??
    nodes.find(({ name }) => name.normalize("NFC") === key.normalize("NFC")) ??
    nodes.find(({ field }) => field.graphqlName === key)
  );
}

/** The values of an object, under the names that the template has for them. */
function membersOf(data: unknown, nodes: readonly FieldNode[]): Members {
  const entries = isRecord(data) ? entriesAsSent(data).filter(([, value]) => value !== null) : [];
  return new Map(entries.map(([key, value]) => [nodeFor(key, nodes)?.name ?? key, value]));
}

/** Beside `my-name`, the key `my_name` means that field too, unless the data also has the key `my-name`. */
function toData(members: Members, nodes: readonly FieldNode[]): Record<string, unknown> {
  const contested = nodes.filter((node) => !members.has(node.name) && nodeFor(node.field.graphqlName, nodes) !== node);
  return Object.fromEntries([...members, ...contested.map(({ name }) => [name, null])]);
}

/** What the holder may see of the creator's data. A key that is no field stays hidden, also in an editable object. */
export function editableValues(data: unknown, nodes: readonly FieldNode[], editable: readonly string[]): object {
  function shownOf(value: unknown, node: FieldNode): unknown {
    const { field, children, item } = node;
    if (isGroup(node)) return editableValues(value, children, editable);
    if (!item && children.length === 0) return value;
    const shownOfItem = (one: unknown): unknown =>
      item ? shownOf(one, item) : editableValues(one, children, editable);
    if (Array.isArray(value)) return value.map(shownOfItem);
    if (field.kind === "LIST") return value === null ? null : [shownOfItem(value)];
    return Object.fromEntries([...membersOf(value, [])].map(([key, one]) => [key, shownOfItem(one)]));
  }
  const members = membersOf(data, nodes);
  const shown = nodes.filter((node) => members.has(node.name) && isOnForm(node, editable));
  return Object.fromEntries(shown.map((node) => [node.name, shownOf(members.get(node.name), node)]));
}

/** The creator's data with every object that answers may add, so that validating it finds what those must hold. */
export function withFormGroups(data: unknown, nodes: readonly FieldNode[], editable: readonly string[]): unknown {
  if (!isRecord(data)) return data;
  const members = membersOf(data, nodes);
  for (const { name, field, children } of nodes.filter((node) => isGroup(node) && isOnForm(node, editable))) {
    members.set(name, withFormGroups(members.get(name) ?? field.default ?? {}, children, editable));
  }
  return toData(members, nodes);
}

/** An answer replaces the creator's value, and null clears it. Fails with INVALID_DATA for any key that is not editable. */
export function withAnswers(
  data: unknown,
  answers: unknown,
  top: readonly FieldNode[],
  editable: readonly string[],
): Record<string, unknown> {
  const problems: Problem[] = [];

  function merge(preset: unknown, given: unknown, nodes: readonly FieldNode[], path?: string): Members {
    const members = membersOf(preset, nodes);
    const open = nodes.filter((node) => isOnForm(node, editable));
    if (given !== null && !isRecord(given)) problems.push({ code: "WRONG_TYPE", path, message: "Expected an object." });
    const cleared = open.map(({ name }) => [name, null] as const);
    for (const [key, answer] of isRecord(given) ? entriesAsSent(given) : cleared) {
      if (problems.length >= MOST_PROBLEMS) break;
      const node = nodeFor(key, nodes);
      if (!node || !open.includes(node)) {
        // A locked field gets the same words as one that does not exist.
        const place = path ? `${path}.${shorten(key)}` : shorten(key);
        problems.push({ code: "NOT_EDITABLE", path: place, message: "This is not a field of the form." });
        continue;
      }
      const value = isGroup(node) ? mergeGroup(members.get(node.name), answer ?? null, node) : answer;
      if (value === null || value === undefined) members.delete(node.name);
      else members.set(node.name, value);
    }
    return members;
  }

  function mergeGroup(preset: unknown, given: unknown, { field, children }: FieldNode): unknown {
    // An object's default holds locked values too, which one answer must not push aside.
    const members = merge(preset ?? field.default, given, children, field.path);
    return members.size > 0 || field.required ? toData(members, children) : undefined;
  }

  const members = merge(data, answers, top);
  if (problems.length > 0) throw DocgateError.fromProblems("INVALID_DATA", problems);
  return toData(members, top);
}
