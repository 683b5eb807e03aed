import type { Action, Token } from "../../language/host.js";
import type { Place, Tag } from "../../language/syntax.js";
import { descendants, element, elementsOf, isElement, type XmlElement, type XmlNode } from "../../package/xml/tree.js";
import { isPicture, writesParagraphs, type Marker } from "../markers/marker.js";
import type { RenderState } from "./render-state.js";

// The engine's own nodes in an XML tree. No XML name starts with "#", and `clone` keeps their extra properties.

/** A `${…}`, `#{…}` or `@{…}`. Its children are the formatting of its first character and what it is bound to. */
export interface MarkerNode extends Marker, XmlElement {
  name: "#marker";
  /** In Word: the room for a picture or table, in twentieths of a point. */
  columnWidth: number;
}

export interface TagNode extends XmlElement {
  name: "#tag";
  tag: Tag;
  /** As the tag acts in its block: a `<#sep>` that is closed opens one. */
  role: Tag["role"];
  /** The row that it was typed in, once it has moved out of it. */
  row?: XmlElement;
}

/** Output that is decided per document. The children of an action are its body. */
export interface Slot extends XmlElement {
  name: "#slot";
  token: Token<RenderState>;
  /** True when the body may be left out. */
  conditional?: boolean;
}

/** Output that is known only once the whole program has run. It must not stand inside a block. */
export interface LateSlot extends XmlElement {
  name: "#late";
  write(state: RenderState): string;
}

/** An element with facts that the engine has added. */
export interface Annotated extends XmlElement {
  /** Where a person finds this element in Office. */
  location?: string;
  /** Attribute values that are decided per document, each as a group of nodes. */
  dynamicAttributes?: Record<string, XmlElement>;
}

/** Only its children are written. */
export const GROUP = "#group";
/** A group that prints nothing where it stands, such as the definition of a macro. */
export const SILENT = "#silent";
const NOWHERE: Place = { location: "the template", source: "" };

export const isMarker = (node: XmlNode | undefined): node is MarkerNode => isElement(node) && node.name === "#marker";
export const isTag = (node: XmlNode | undefined): node is TagNode => isElement(node) && node.name === "#tag";
export const isSlot = (node: XmlNode | undefined): node is Slot => isElement(node) && node.name === "#slot";
export const isLateSlot = (node: XmlNode): node is LateSlot => isElement(node) && node.name === "#late";

export const group = (children: XmlNode[], name: string = GROUP): XmlElement => element(name, {}, children);

export const isRichMarker = (node: XmlNode): boolean => isMarker(node) && writesParagraphs(node);
export const isPictureMarker = (node: XmlNode): boolean => isMarker(node) && isPicture(node);
export const isMergeMarker = (node: XmlNode): boolean => isMarker(node) && Boolean(node.merge || node.mergeLeft);

export function markerNode(marker: Marker, children: XmlElement[] = [], columnWidth = 0): MarkerNode {
  return { ...marker, name: "#marker", attributes: {}, children, columnWidth };
}

export function markersIn(root: XmlElement): MarkerNode[] {
  return descendants(root, "#marker").filter(isMarker);
}

export function tagNodesIn(root: XmlElement): TagNode[] {
  return descendants(root, "#tag").filter(isTag);
}

/** Every element from `root` down, with its own location or else the nearest one around it. */
export function locationsIn(root: Annotated, outer: string, found = new Map<XmlElement, string>()): typeof found {
  const location = root.location ?? outer;
  found.set(root, location);
  for (const node of root.children) if (isElement(node)) locationsIn(node, location, found);
  return found;
}

/** A comment or a `<#noparse>` leaves only a note that something was there. */
export function nodeOfTag(tag: Tag): XmlElement {
  const printsNothing = tag.name === "noparse" || (tag.name === "comment" && tag.role === "single");
  return printsNothing ? group([], SILENT) : tagNode(tag);
}

export function tagNode(tag: Tag): TagNode {
  return { name: "#tag", attributes: {}, children: [], tag, role: tag.role };
}

export function tokenSlot(token: Token<RenderState>, children: XmlNode[] = []): Slot {
  return { name: "#slot", attributes: {}, children, token };
}

/** Markup that is written as it is. */
export function rawSlot(text: string): Slot {
  return tokenSlot({ type: "fixed", text });
}

export function actionSlot(action: Action<RenderState>, place: Place, body?: XmlNode[]): Slot {
  return tokenSlot({ type: body ? "action-start" : "action", action, place }, body);
}

export type StateWriter = (state: RenderState, body: () => string) => string;

/** An action that needs no data. */
export function stateSlot(name: string, run: StateWriter, body?: XmlNode[]): Slot {
  return actionSlot({ name, operands: [], run: (context, _, render) => run(context.state, render) }, NOWHERE, body);
}

/** A number that each document counts from 0, to be read with `state.recall`. */
export function counter(): () => { count: number } {
  return () => ({ count: 0 });
}

export function lateSlot(write: (state: RenderState) => string): LateSlot {
  return { name: "#late", attributes: {}, children: [], write };
}

/** The nodes must write escaped text. */
export function setDynamicAttribute(node: Annotated, name: string, ...value: XmlNode[]): void {
  node.attributes[name] ??= "";
  node.dynamicAttributes = { ...node.dynamicAttributes, [name]: group(value) };
}

/** Whether anything in or below the node is decided per document. */
export function isDynamic(node: Annotated): boolean {
  return node.name.startsWith("#") || node.dynamicAttributes !== undefined || elementsOf(node).some(isDynamic);
}
