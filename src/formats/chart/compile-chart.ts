import { once } from "../../collections/once.js";
import type { Action, Token } from "../../language/host.js";
import { mapExpression } from "../../language/map-expression.js";
import type { Expression } from "../../language/syntax.js";
import type { OfficePackage } from "../../package/office-package.js";
import { partCopier, type Sharing } from "../../package/part-copier.js";
import type { Part } from "../../package/part.js";
import { withPrefix } from "../../package/xml/prefixes.js";
import { serialize, XML_DECLARATION } from "../../package/xml/serialize.js";
import { clone, type XmlElement } from "../../package/xml/tree.js";
import type { SourceContext } from "../contract/source.js";
import { compileWorkbook, type CompiledWorkbook } from "../excel/compile-workbook.js";
import { firstMarkerIn, notFilled } from "../markers/unfilled-marker.js";
import { rewriteExpressions } from "../program/expressions.js";
import { actionSlot, group, tokenSlot } from "../program/nodes.js";
import type { RenderState } from "../program/render-state.js";
import { bindItem } from "../program/repeat-each.js";
import { ChartText } from "./chart-text.js";
import { openData } from "./open-data.js";

const sharing: Sharing = (kind) => {
  if (kind === "slide") return "template";
  return kind === "image" ? "document" : "own";
};

export interface ChartSite {
  source: OfficePackage;
  part: Part;
  /** Of the relationship that leads to it. */
  type: string;
  location: string;
  /** The variables of the `list[]` loops around it, outermost first. */
  items: string[];
}

/** The slot that adds a filled copy of the chart and prints its relationship id. Undefined when it has no markers. */
export async function compileChart(site: ChartSite, context: SourceContext): Promise<XmlElement | undefined> {
  const { source, part, type, location, items } = site;
  const isClassic = type.endsWith("/chart");
  if (!isClassic || !context.readings.allows("charts")) {
    const data = await openData(source, part);
    const typed = firstMarkerIn(part.root) ?? (typeof data === "string" ? undefined : data.typed);
    const place = isClassic
      ? "a chart of a version that an earlier release stored"
      : "a waterfall or other chart type of 2016";
    if (typed) context.warnings.push(notFilled(typed, place, location));
    return undefined;
  }
  const bind = (expression: Expression): Expression =>
    items.reduce((bound, item) => mapExpression(bound, (inner) => bindItem(inner, item)), expression);

  const text = new ChartText();
  const root = withPrefix(clone(part.root), "c");
  const texts = new Map<string, string>();
  if (text.takeFrom(root, `${location}, title or label`, context)) texts.set(part.name, serialize(root));
  for (const shapes of source.related(part.name, "chartUserShapes")) {
    const own = clone(shapes.root);
    if (text.takeFrom(own, `${location}, text box`, context)) texts.set(shapes.name, serialize(own));
  }
  rewriteExpressions(group(text.nodes), bind);
  const data = await compileData(site, root, bind, context);
  if (!data && texts.size === 0) return undefined;

  const add = partCopier(source, part, sharing);
  const fillText = text.filler();
  const { name } = part;
  const run: Action<RenderState>["run"] = (action, _, record) => {
    const { state, locale } = action;
    record();
    const filled = data?.book.take(state, { locale, warn: ({ code, message }) => action.warn(code, message) });
    const contents = new Map<string, string | (() => Promise<Buffer>)>();
    for (const [owner, xml] of filled ? new Map(texts).set(name, filled.chartXml()) : texts)
      contents.set(owner, XML_DECLARATION + fillText(xml, state));
    if (data) contents.set(data.name, once(filled!.zip));
    const copy = add(state.output, contents);
    state.output.copiers.set(copy, () => add(state.output, contents));
    return state.relate(type, copy, false);
  };
  return actionSlot({ name: "chart", operands: [], run }, { location, source: "" }, [
    ...text.nodes,
    ...nodesOf(data?.book.tokens ?? []),
  ]);
}

async function compileData(
  { source, part, location }: ChartSite,
  chart: XmlElement,
  bind: (expression: Expression) => Expression,
  context: SourceContext,
): Promise<{ name: string; book: CompiledWorkbook } | undefined> {
  const data = await openData(source, part);
  const typed = firstMarkerIn(chart);
  if (typeof data === "string") {
    const message = `${typed} stands in a chart whose workbook ${data}`;
    if (typed) context.faults.push({ code: "CHART_WITHOUT_DATA", message, location });
    return undefined;
  }
  const book = data.typed && compileWorkbook(data.workbook, context, { chart, location, bind });
  if (book && book.isDynamic) return { name: data.part.name, book };
  if (typed) context.warnings.push(notFilled(typed, "a chart's picture but not in its Edit Data", location));
  return undefined;
}

/** Slots, so that no later step takes the workbook's tags for the file's own. */
function nodesOf(tokens: readonly Token<RenderState>[]): XmlElement[] {
  const levels: XmlElement[][] = [[]];
  for (const token of tokens) {
    const children: XmlElement[] = [];
    if (token.type === "action-end") levels.pop();
    else levels.at(-1)!.push(tokenSlot(token, children));
    if (token.type === "action-start") levels.push(children);
  }
  return levels[0]!;
}
