import type { OfficePackage } from "../../package/office-package.js";
import type { Part } from "../../package/part.js";
import { kindOf } from "../../package/relationships.js";
import { localName, type XmlElement } from "../../package/xml/tree.js";
import type { SourceContext } from "../contract/source.js";
import { setDynamicAttribute, type Annotated } from "../program/nodes.js";
import { variablesOf, walkScopes, type Scope } from "../program/scopes.js";

const CHART_KINDS = new Set(["chart", "chartEx"]);
const SHAPE_NAMES = new Set(["wp:docPr", "p:cNvPr"]);

/** A tree whose relationship ids are those of the part `name`. */
export interface ChartHolder {
  name: string;
  root: XmlElement;
}

/**
 * Makes each chart with markers one that every document writes anew, at the place that refers to it. The loops must be
 * in place by now. Returns whether there was any.
 */
export async function fillCharts(
  holders: readonly ChartHolder[],
  source: OfficePackage,
  context: SourceContext,
): Promise<boolean> {
  const filled = new Set<Part>();
  for (const { node, owner, scope, location } of holders.flatMap(referencesIn)) {
    const link = source.relationships(owner).find(({ id }) => id === node.attributes["r:id"]);
    const part = link && CHART_KINDS.has(kindOf(link)) && source.targetOf(owner, link);
    if (!part) continue;
    // Loaded on demand, so that a program whose templates have no chart starts no slower.
    const { compileChart } = await import("./compile-chart.js");
    const items = variablesOf(scope).filter((name) => name.endsWith("[]"));
    const slot = await compileChart({ source, part, type: link.type, location, items }, context);
    if (!slot) continue;
    setDynamicAttribute(node, "r:id", slot);
    filled.add(part);
  }
  removeParts(source, filled);
  return filled.size > 0;
}

interface Reference {
  node: XmlElement;
  owner: string;
  scope: Scope | undefined;
  location: string;
}

function referencesIn({ name, root }: ChartHolder): Reference[] {
  const references: Reference[] = [];
  // A note that was moved to its reference names the part that it came from.
  const owners = new Map<XmlElement, string>();
  let shape = "";
  walkScopes(root, (node: Annotated & { part?: string }, { parent, scope, location }) => {
    const owner = node.part ?? owners.get(parent);
    if (owner) owners.set(node, owner);
    if (SHAPE_NAMES.has(node.name)) shape = node.attributes.name ?? "";
    if (localName(node.name) !== "chart" || !node.attributes["r:id"]) return;
    const place = location.replace(/, shape ".*"$/, "");
    references.push({ node, owner: owner ?? name, scope, location: `${place}, chart "${shape}"` });
  });
  return references;
}

/** Removes the parts, the relationships to them, and whatever only they led to. */
function removeParts(source: OfficePackage, parts: ReadonlySet<Part>): void {
  if (parts.size === 0) return;
  const orphans = new Set(parts);
  for (const { name } of orphans) for (const target of source.related(name)) orphans.add(target);
  const reached = new Set<Part>();
  for (const name of ["", ...source.parts.filter((part) => !orphans.has(part)).map((part) => part.name)]) {
    const links = source.relationships(name);
    const kept = links.filter((link) => !parts.has(source.targetOf(name, link)!));
    if (kept.length < links.length) source.setRelationships(name, kept);
    for (const target of source.related(name)) reached.add(target);
  }
  for (const { name } of reached) for (const target of source.related(name)) reached.add(target);
  for (const part of orphans) if (!reached.has(part)) source.remove(part.name);
}
