import { element, localName, walk, type XmlElement } from "../../package/xml/tree.js";
import type { SourceContext } from "../contract/source.js";
import { coverParagraphs } from "../drawingml/cover-paragraphs.js";
import { expandText } from "../drawingml/expand-text.js";
import { findMarkers } from "../drawingml/find-markers.js";
import { CHART_WRITERS } from "../drawingml/text-writers.js";
import { LikelyMistakes } from "../markers/likely-mistakes.js";
import { group, isDynamic, stateSlot } from "../program/nodes.js";
import type { RenderState } from "../program/render-state.js";

const BODIES = new Set(["rich", "txBody"]);
const STAND_IN = /<filled-text n="(\d+)"(?:\/>|><\/filled-text>)/g;

/** The titles, labels and text boxes of a chart that hold markers. */
export class ChartText {
  /** They print nothing, but record the texts of one copy of the chart. */
  readonly nodes: XmlElement[] = [];
  readonly #texts = (): string[] => [];

  /** Takes the texts with markers out of a tree, and leaves stand-ins. Returns whether there was any. */
  takeFrom(root: XmlElement, location: string, context: SourceContext): boolean {
    const known = this.nodes.length;
    const mistakes = new LikelyMistakes();
    walk(root, (body) => {
      if (!BODIES.has(localName(body.name))) return;
      const text = group(structuredClone(body.children));
      findMarkers(text, location, context, mistakes);
      if (!text.children.some((node) => typeof node !== "string" && isDynamic(node))) return;
      coverParagraphs(text, context.faults);
      expandText(text, CHART_WRITERS, { faults: context.faults, linkNamespace: "" });
      body.children = [element("filled-text", { n: String(this.nodes.length) })];
      this.nodes.push(recorder(this.#texts, this.nodes.length, text));
    });
    context.warnings.push(...mistakes.warnings);
    return this.nodes.length > known;
  }

  /** Makes the function that puts the recorded texts in the place of their stand-ins. */
  filler(): (xml: string, state: RenderState) => string {
    const texts = this.#texts;
    return (xml, state) => xml.replace(STAND_IN, (_, index: string) => state.recall(texts)[Number(index)]!);
  }
}

function recorder(texts: () => string[], index: number, text: XmlElement): XmlElement {
  const record = (state: RenderState, render: () => string): string => {
    state.recall(texts)[index] = render();
    return "";
  };
  return stateSlot("chart-text", record, [text]);
}
