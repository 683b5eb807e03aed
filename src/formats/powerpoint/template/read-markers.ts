import { MarkerScanner, type Span } from "../../../language/marker-scanner.js";
import { kindOf } from "../../../package/relationships.js";
import { become } from "../../../package/xml/editing.js";
import { child, descendants, elementsOf, textOf, type XmlElement } from "../../../package/xml/tree.js";
import { findMarkers } from "../../drawingml/find-markers.js";
import { misplaced } from "../../drawingml/wide-blocks.js";
import { LikelyMistakes } from "../../markers/likely-mistakes.js";
import { isPicture } from "../../markers/marker.js";
import { readMarker } from "../../markers/read-marker.js";
import { firstMarkerIn, notFilled, UNFILLED_PARTS } from "../../markers/unfilled-marker.js";
import { group, markerNode, tagNode, type Annotated, type MarkerNode } from "../../program/nodes.js";
import type { GrowingShape } from "../output/growing-shape.js";
import { identityOf, partsOf, SHAPES, type Deck, type PartNode } from "./deck.js";

/** Holds a shape between the tags of the condition in its alt text. */
export const CONDITIONAL_SHAPE = "#conditional-shape";

const PAGINATE = /<#paginate\s*\/?>/;

export interface SlideShape extends Annotated {
  /** The `@{…}` in its alt text. */
  picture?: MarkerNode;
  /** True for a table with `<#paginate>` in its alt text. */
  paginates?: boolean;
  /** For one on a slide whose size depends on the data. */
  growing?: GrowingShape;
}

/** Gives each shape its location, and each marker in its text or alt text a node. */
export function findAllMarkers(deck: Deck): void {
  const { context } = deck;
  const mistakes = new LikelyMistakes();
  for (const part of partsOf(deck.root)) {
    for (const shape of descendants(part, ...SHAPES) as SlideShape[]) {
      const { name, id } = identityOf(shape)?.attributes ?? {};
      const location = `${part.location}, shape "${name || id}"`;
      shape.location = location;
      for (const body of elementsOf(shape, "p:txBody")) findMarkers(body, location, context, mistakes);
      const table = child(shape, "a:graphic", "a:graphicData", "a:tbl");
      for (const [row, cells] of elementsOf(table, "a:tr").entries()) {
        for (const [column, cell] of elementsOf(cells, "a:tc").entries()) {
          const body = child(cell, "a:txBody");
          if (body && !isCovered(cell))
            findMarkers(body, `${location}, row ${row + 1}, cell ${column + 1}`, context, mistakes);
        }
      }
      takePaginate(shape, table !== undefined && elementsOf(part)[0]!.name === "p:sld", deck);
      readAltText(shape, deck);
    }
    warnOfUnfilled(part, deck);
  }
  context.warnings.push(...mistakes.warnings);
}

/** True for a cell that a merged one hides. */
function isCovered({ attributes }: XmlElement): boolean {
  return isOn(attributes.hMerge) || isOn(attributes.vMerge);
}

export function isOn(value: string | undefined): boolean {
  return value === "1" || value === "true";
}

function takePaginate(shape: SlideShape, isTableOnSlide: boolean, { faults }: Deck): void {
  const attributes = identityOf(shape)?.attributes ?? {};
  for (const name of ["descr", "title"]) {
    if (!PAGINATE.test(attributes[name] ?? "")) continue;
    attributes[name] = attributes[name]!.replace(PAGINATE, "").trim();
    shape.paginates = true;
  }
  if (!shape.paginates || isTableOnSlide) return;
  const place = { source: "<#paginate>", location: `${shape.location}, alt text` };
  faults.push(misplaced(place, "continues only a table on a slide. Type it in that table's own alt text."));
}

/** Takes a lone `<#if …>` or a picture's marker out of the alt text. Other markers there are plain text. */
function readAltText(shape: SlideShape, { faults }: Deck): void {
  const attributes = identityOf(shape)?.attributes ?? {};
  let condition: Span | undefined;
  for (const name of ["descr", "title"]) {
    let text = attributes[name] ?? "";
    const scanned: typeof faults = [];
    const spans = new MarkerScanner(scanned).scan(text, `${shape.location}, alt text`);
    const tags = spans.filter((span) => span.type === "tag");
    const picture = spans.find((span) => span.type !== "tag" && isPicture(readMarker(span, [])));
    const isCondition = isLoneCondition(tags, text, picture);
    if (isCondition) condition = tags[0];
    if (picture && picture.type !== "tag") shape.picture = markerNode(readMarker(picture, faults));
    const taken = spans.filter((span) => span === picture || (isCondition && span.type === "tag"));
    for (const { start, end } of taken.reverse()) text = text.slice(0, start) + text.slice(end);
    if (taken.length > 0) attributes[name] = text.trim();
    faults.push(...scanned);
  }
  if (condition?.type !== "tag") return;
  const { tag } = condition;
  const close = tagNode({ ...tag, role: "close", expressions: [] });
  become(shape, (former) => group([tagNode(tag), former, close], CONDITIONAL_SHAPE));
}

/** A closing tag is not needed, but does no harm if nothing but the picture stands before it. */
function isLoneCondition(
  [open, close, ...more]: Extract<Span, { type: "tag" }>[],
  text: string,
  picture?: Span,
): boolean {
  if (open?.tag.name !== "if" || open.tag.role !== "open" || more.length > 0) return false;
  if (!close) return true;
  const between = text.slice(open.end, close.start).trim();
  return (
    close.tag.role === "close" && (between === "" || between === text.slice(picture?.start ?? 0, picture?.end ?? 0))
  );
}

function warnOfUnfilled({ part, location, children }: PartNode, { source, context }: Deck): void {
  const check = (root: XmlElement, place: string): void => {
    const typed = firstMarkerIn(root);
    if (typed) context.warnings.push(notFilled(typed, place, location));
  };
  for (const link of source.relationships(part)) {
    const place = UNFILLED_PARTS.get(kindOf(link));
    const target = place && source.targetOf(part, link);
    if (target) check(target.root, place);
  }
  for (const equation of descendants(group(children), "m:oMath"))
    check(group([group([textOf(equation)], "a:p")]), "an equation");
}
