import type { FieldNode } from "../fields/field-tree.js";
import { append } from "../package/xml/editing.js";

/** A way from the top of the data down to a field. */
export type Route = FieldNode[];

const fold = (text: string): string =>
  text
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[^\p{L}\p{M}\p{N}]/gu, "");
const lower = (text: string): string => text.normalize("NFC").toLowerCase();
const same = (text: string): string => text;

const names = (route: Route): string[] => route.map(({ name }) => name);
const graphqlNames = (route: Route): string[] => route.map(({ field }) => field.graphqlName);
const labels = (route: Route): string[] => route.map(({ field }) => field.label);
const lastSteps = (route: Route): string[] => [names, graphqlNames, labels].map((spell) => spell(route).at(-1)!);

/** From the strictest match to the loosest. */
const SPELLINGS: [keys: (route: Route) => string[], normalize: (text: string) => string][] = [
  [(route) => [names(route).join(".")], same],
  [(route) => [graphqlNames(route).join(".")], same],
  [(route) => [labels(route).join(".")], same],
  [(route) => [names(route).join(".")], lower],
  [(route) => [names(route).join(""), graphqlNames(route).join(""), labels(route).join("")], fold],
  [lastSteps, fold],
];

/** Finds the fields that a heading may mean: by path, GraphQL name or label, whatever the case and punctuation. */
export function fieldMatcher(routes: readonly Route[]): (heading: string) => Route[] {
  const indexes = SPELLINGS.map(([keys, normalize]) => {
    const index = new Map<string, Route[]>();
    for (const route of routes) {
      for (const key of new Set(keys(route).map(normalize))) if (key !== "") append(index, key, route);
    }
    return { index, normalize };
  });
  return (heading) => {
    for (const { index, normalize } of indexes) {
      const found = index.get(normalize(heading));
      if (found) return found;
    }
    return [];
  };
}

/** The routes to the nodes and to all named fields below them. */
export function allRoutes(nodes: readonly FieldNode[], above: Route = []): Route[] {
  return nodes.flatMap((node) => [[...above, node], ...allRoutes(node.children, [...above, node])]);
}
