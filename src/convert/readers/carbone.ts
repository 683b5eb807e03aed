import { elementsOf, type XmlElement } from "../../package/xml/tree.js";
import { closing, namesIn, NotCarried, opening, pairsOf, refused, silent, step } from "../model.js";
import type { TagDestination, DialectReader, Statement, Step, Tag } from "../model.js";
import { effectOf, type Effect } from "./carbone-endings.js";
import { isAggregate, readFormatters } from "./carbone-formatters.js";
import { readPath, ROOT_LIST, splitOutside, type Iteration } from "./carbone-path.js";

/** A loop's `[i+1]` copy, which is never printed. */
interface Copy {
  /** Its place, unless it is part of a paragraph. */
  position?: TagDestination;
  /** The tags of the loop itself. */
  originals: readonly CarboneTag[];
}

interface CarboneTag {
  tag: Tag;
  path: string;
  formatters: string[];
  iterations: Iteration[];
  /** The loops that start and end here, outermost first. */
  opens: Step[];
  closes: Step[];
  copy?: Copy;
  fault?: string;
}

/** All other braces are text. */
const TAG = /\{(\s*(?:[dco]\s*[.[]|[#$]\s*\p{L}|t\(|bindColor)[^{}]{0,2000})\}/gu;
const ALIAS = /^#\s*([\p{L}\w]+)\s*(?:\(([^)]*)\))?\s*=(.+)$/su;
const PATH_NOTES: [RegExp, string][] = [
  [/^d\s*\[/, `the data changes: send the list as { "${ROOT_LIST}": […] }`],
  [/\]\.att$/, "if it loops over an object, the data changes: send a list of { att, val }"],
];
const isEnd = ({ formatters }: CarboneTag): boolean => /^(show|hide)End\b/.test(formatters.at(-1) ?? "");
const isBegin = ({ formatters }: CarboneTag): boolean => /^(show|hide)Begin\b/.test(formatters.at(-1) ?? "");
const isIn = ({ tag }: CarboneTag, nodes: readonly XmlElement[]): boolean =>
  nodes.some((node) => tag.paragraph.ancestors.includes(node));

/** An alias of any part holds in all. */
function readMarkers(tags: readonly Tag[], fileText: string): CarboneTag[] {
  const definitions = [...fileText.matchAll(TAG)]
    .map(([, body]) => ALIAS.exec(body!.trim()))
    .filter((match) => match !== null);
  const aliases = new Map(
    definitions.map(([, name, parameters = "", text]) => [name, { parameters, text: text!.trim() }]),
  );
  const expand = (use: string, name: string, args = ""): string => {
    const alias = aliases.get(name);
    if (!alias) return use;
    const [names, values] = [splitOutside(alias.parameters, ","), splitOutside(args, ",")];
    return alias.text.replace(/\$\w+/g, (parameter) => values[names.indexOf(parameter)] ?? parameter);
  };
  return tags.map((tag) => {
    const [path = "", ...formatters] = splitOutside(tag.body.replace(/\$([\p{L}\w]+)(?:\(([^)]*)\))?/gu, expand), ":");
    const marker: CarboneTag = { tag, path, formatters, iterations: [], opens: [], closes: [] };
    try {
      if (/^\s*[dc$]/.test(tag.body)) marker.iterations = readPath(path, formatters.some(isAggregate)).iterations;
    } catch (error) {
      if (!(error instanceof NotCarried)) throw error;
      marker.fault = error.message;
    }
    return marker;
  });
}

/** A loop runs from its first `[i]` to its first `[i+1]`, in whole children of the element that holds both. */
function placeLoop(markers: readonly CarboneTag[], start: number, iteration: Iteration): CarboneTag[] {
  const own = ({ iterations }: CarboneTag): Iteration | undefined =>
    iterations.find(({ key }) => key === iteration.key);
  const first = markers[start]!;
  const later = markers.slice(start).filter(own);
  const nextAt = later.findIndex((marker) => own(marker)!.isNext);
  if (nextAt <= 0) {
    first.fault = "a loop needs a tag with [i], and then one with [i+1]";
    return [first];
  }
  const anotherAt = later.findIndex((marker, index) => index > nextAt && !own(marker)!.isNext && !isEnd(marker));
  const members = anotherAt < 0 ? later : later.slice(0, anotherAt);
  for (const marker of members.slice(0, nextAt)) {
    const { list } = own(marker)!;
    if (list.type === "call" && JSON.stringify(list) !== JSON.stringify(iteration.list))
      marker.fault = "it filters the list otherwise than the loop's first tag";
  }
  const [next, last] = [later[nextAt]!, members.findLast((marker) => own(marker)!.isNext)!];
  const copied = own(next)!.list;
  const isFilteredLater = copied.type === "call" && iteration.list.type !== "call";
  const note = isFilteredLater ? "only its [i+1] tag filters or sorts the list, and that is left out" : undefined;
  const holder = first.tag.paragraph.ancestors.find((node) => next.tag.paragraph.ancestors.includes(node))!;
  const statement = (): Statement => ({ type: "list", list: iteration.list, variable: iteration.key, isUnnamed: true });

  if (holder.name === "w:p") {
    const copies = markers.filter(({ tag }) => tag.paragraph === next.tag.paragraph);
    const end = copies.includes(last) ? last : next;
    const copy = { originals: markers.slice(start, markers.indexOf(next)) };
    for (const marker of copies.slice(copies.indexOf(next), copies.indexOf(end) + 1)) marker.copy = copy;
    first.opens.push(opening(first.tag, statement, { note }));
    next.closes.push(closing(next.tag, { swallowsTo: end.tag.end }));
    return members;
  }

  const children = elementsOf(holder);
  const indexOf = (marker: CarboneTag): number => children.findIndex((node) => isIn(marker, [node]));
  const body = children.slice(indexOf(first), indexOf(next));
  const removes = children.slice(indexOf(next), Math.max(indexOf(next), indexOf(last)) + 1);
  const isColumn = holder.name === "w:tr";
  if (isColumn && body.length > 1) {
    first.fault = "<#columns> repeats one cell. Type it in each cell of the column";
    return members;
  }
  const head = markers.find((marker) => isIn(marker, body))!;
  const copies = markers.filter((marker) => isIn(marker, removes));
  const position: TagDestination = isColumn ? { node: body[0]!, side: "last" } : { node: removes[0]!, side: "before" };
  const from: TagDestination = { node: body[0]!, side: isColumn ? "first" : "before" };
  head.opens.push(opening(first.tag, statement, { position: from, covers: isColumn ? "cells" : undefined, note }));
  copies[0]!.closes.push(closing(next.tag, { position, removes }));
  const copy = { position, originals: markers.slice(markers.indexOf(head), markers.indexOf(copies[0]!)) };
  for (const marker of copies) marker.copy ??= copy;
  return members;
}

function placeLoops(markers: readonly CarboneTag[]): void {
  const placed = new Map<string, Set<CarboneTag>>();
  markers.forEach((marker, index) => {
    for (const iteration of marker.iterations) {
      if (marker.copy || placed.get(iteration.key)?.has(marker)) continue;
      placed.set(iteration.key, new Set(placeLoop(markers, index, iteration)));
    }
  });
}

function readMarker(marker: CarboneTag): Step[] {
  const { tag, path, formatters, fault } = marker;
  const role = isBegin(marker) ? "open" : undefined;
  if (isEnd(marker)) return [closing(tag)];
  if (ALIAS.test(tag.body.trim())) return [step(tag, () => ({ type: "markup", text: "" }))];
  if (/^\s*o\./.test(tag.body)) return [silent(tag, tag.body, { note: "docgate has no such option" })];
  const [, key] = /^\s*t\((.*)\)\s*$/s.exec(tag.body) ?? [];
  const note = "it prints its key. Upload a variant of the template for each language";
  if (key) return [step(tag, () => ({ type: "print", value: { type: "literal", value: key } }), { note })];
  if (fault) return [refused(tag, fault, { role })];
  let effect: Effect | undefined;
  const read = (): Statement => {
    effect = effectOf(tag, readFormatters(path, formatters));
    const { statement } = effect;
    const roundsHalfUp = formatters.some((formatter) => formatter.startsWith("formatC"));
    return statement.type === "print" ? { ...statement, roundsHalfUp } : statement;
  };
  const own = step(tag, read, { role });
  const notes = [effect?.note, ...PATH_NOTES.flatMap(([sign, text]) => (sign.test(path) ? [text] : []))];
  own.note = notes.filter(Boolean).join("; ");
  return effect?.covers ? [{ ...own, role: "open", covers: effect.covers }, closing(tag)] : [own];
}

/** The tags in copies that begin or end a block which reaches outside that copy. */
function blocksAcrossCopies(markers: readonly CarboneTag[]): Set<CarboneTag> {
  const across = new Set(markers.filter((marker) => isBegin(marker) || isEnd(marker)));
  const open: CarboneTag[] = [];
  for (const marker of [...across]) {
    if (isBegin(marker)) open.push(marker);
    const begin = isEnd(marker) ? open.pop() : undefined;
    if (begin && begin.copy === marker.copy) for (const each of [begin, marker]) across.delete(each);
  }
  return across;
}

/** A copy goes with its tags. One that is no copy of the loop's is reported. */
function readCopied(marker: CarboneTag, { position, originals }: Copy, reachesOutside: boolean): Step[] {
  const { tag, iterations } = marker;
  const isNext = iterations.some((iteration) => iteration.isNext);
  if (reachesOutside && (isEnd(marker) || !isNext)) return readMarker(marker).map((own) => ({ ...own, position }));
  const isCopy = isNext || isEnd(marker) || originals.some((original) => original.tag.body === tag.body);
  const note = isCopy ? undefined : "it stands in a loop's [i+1] copy, and goes with that";
  return [step(tag, () => ({ type: "markup", text: "" }), { note })];
}

/** Blocks pair by their order, so a condition that crosses a loop's edge would end the loop. In a copy both end. */
function refuseCrossings(steps: readonly Step[], markers: readonly CarboneTag[]): void {
  const ends = new Set(markers.filter((marker) => isEnd(marker) && !marker.copy).map(({ tag }) => tag));
  for (const [opener, closer] of pairsOf(steps)) {
    if (opener.statement.type === "list" && ends.has(closer.tag))
      closer.statement = { type: "refused", reason: "its block lies partly inside a loop. Move one of its ends" };
  }
}

export const carbone: DialectReader = {
  delimiters: [["{", "}"]],
  pattern: () => TAG,
  opener: () => String.raw`\{\s*(?:d\s*[.[]|[#$]\p{L})`,
  filters: namesIn(`lowerCase, upperCase, ucFirst, ucWords, print, convCRLF, substr, split, padl, padr, replace, len,
    append, prepend, arrayJoin, ifEmpty, add, sub, mul, div, abs, ceil, floor, round, int, toFixed, formatN, formatC,
    formatD`),
  tagsSpanParagraphs: true,
  fillsPicturesByAltText: true,
  read(tags, { text }) {
    const markers = readMarkers(tags, text);
    placeLoops(markers);
    const across = blocksAcrossCopies(markers);
    const steps = markers.flatMap((marker) => [
      ...marker.closes.toReversed(),
      ...marker.opens,
      ...(marker.copy ? readCopied(marker, marker.copy, across.has(marker)) : readMarker(marker)),
    ]);
    refuseCrossings(steps, markers);
    return steps;
  },
};
