import { Kind, visit, type DocumentNode, type FieldNode, type SelectionNode, type SelectionSetNode } from "graphql";
import { DocgateError } from "../../errors/docgate-error.js";
import type { QueryLimits } from "../../settings/settings.js";

type Measure = Record<"depth" | "aliases" | "cost", number>;

/** How often a field's selection is taken to run. A literal `first` says it better. */
const FAN_OUT = new Map(
  Object.entries({
    templates: 50,
    documents: 50,
    batches: 50,
    formLinks: 50,
    versions: 10,
    variants: 10,
    __schema: 50,
  }),
);
/** Fields that read a file or compile a template. Any other costs 1. */
const PRICES = new Map(
  Object.entries({
    file: 100,
    sampleData: 100,
    dataSet: 100,
    dataSets: 100,
    request: 10,
    sdl: 10,
    jsonSchema: 10,
    changes: 10,
  }),
);
const NOTHING: Measure = { depth: 0, aliases: 0, cost: 0 };
const FAULTS = { depth: "is nested too deeply", aliases: "has too many aliases", cost: "asks for too much" };

/** Placing each error in a query reads its text again, a line at a time. */
export function checkQueryText(query: string, { bytes, lines }: QueryLimits): void {
  const refusal = (setting: string): DocgateError =>
    new DocgateError("LIMIT_EXCEEDED", `The query is too long: ${setting}. Send data as variables.`);
  if (query.length > bytes || Buffer.byteLength(query) > bytes) throw refusal(`MAX_QUERY_BYTES is ${bytes}`);
  if (query.length >= lines && query.split(/\r\n?|\n/, lines + 1).length > lines) {
    throw refusal(`MAX_QUERY_LINES is ${lines}`);
  }
}

/** Needs no schema and takes linear time, so it can run before validation, which does not. */
export function checkQueryLimits(document: DocumentNode, limits: QueryLimits): void {
  const measure = measureQuery(document);
  for (const limit of ["depth", "aliases", "cost"] as const) {
    if (measure[limit] <= limits[limit]) continue;
    const setting = `MAX_QUERY_${limit.toUpperCase()} is ${limits[limit]}`;
    throw new DocgateError("LIMIT_EXCEEDED", `The query ${FAULTS[limit]} (${measure[limit]}): ${setting}.`);
  }
}

export function measureQuery(document: DocumentNode): Measure {
  const fragments = new Map<string, SelectionSetNode>();
  const measured = new Map<SelectionSetNode, Measure>();

  function ofSet(set: SelectionSetNode | undefined): Measure {
    if (!set) return NOTHING;
    if (!measured.has(set)) {
      // A cycle of fragments ends here, and validation reports it.
      measured.set(set, NOTHING);
      measured.set(set, set.selections.map(ofSelection).reduce(beside, NOTHING));
    }
    return measured.get(set)!;
  }

  function ofSelection(node: SelectionNode): Measure {
    if (node.kind === Kind.FRAGMENT_SPREAD) return ofSet(fragments.get(node.name.value));
    const inner = ofSet(node.selectionSet);
    if (node.kind === Kind.INLINE_FRAGMENT) return inner;
    return {
      // Introspection unwraps a type through a long chain of `ofType`, which never branches.
      depth: inner.depth + (node.name.value === "ofType" ? 0 : 1),
      aliases: inner.aliases + (node.alias ? 1 : 0),
      cost: (PRICES.get(node.name.value) ?? 1) + fanOut(node) * inner.cost,
    };
  }

  for (const node of document.definitions) {
    if (node.kind === Kind.FRAGMENT_DEFINITION) fragments.set(node.name.value, node.selectionSet);
  }
  // Only one operation runs.
  const operations = document.definitions.filter((node) => node.kind === Kind.OPERATION_DEFINITION);
  const measures = operations.map((operation) => ofSet(operation.selectionSet));
  const most = (key: keyof Measure): number => Math.max(0, ...measures.map((measure) => measure[key]));
  return { depth: most("depth"), aliases: most("aliases"), cost: most("cost") + comparisons(document) };
}

function beside(a: Measure, b: Measure): Measure {
  return { depth: Math.max(a.depth, b.depth), aliases: a.aliases + b.aliases, cost: a.cost + b.cost };
}

function fanOut(field: FieldNode): number {
  const first = field.arguments?.find(({ name }) => name.value === "first")?.value;
  return first?.kind === Kind.INT ? Math.max(1, Number(first.value)) : (FAN_OUT.get(field.name.value) ?? 1);
}

/** Validation compares each field, with its arguments, to every other of its name, and each spread to every other. */
function comparisons(document: DocumentNode): number {
  const groups = new Map<string, { count: number; weight: number }>();
  const add = (name: string, weight: number): void => {
    const group = groups.get(name) ?? { count: 0, weight: 0 };
    groups.set(name, { count: group.count + 1, weight: group.weight + weight });
  };
  visit(document, {
    FragmentSpread: () => add("...", 1),
    Field({ alias, name, arguments: given = [] }) {
      const characters = (given.at(-1)?.loc?.end ?? 0) - (given[0]?.loc?.start ?? 0);
      add((alias ?? name).value, 1 + Math.ceil(characters / 4));
    },
  });
  return [...groups.values()].reduce((sum, { count, weight }) => sum + (count - 1) * weight, 0);
}
