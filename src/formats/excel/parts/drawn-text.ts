import { matchBlocks } from "../../../language/match-blocks.js";
import { escapeText } from "../../../package/xml/escape.js";
import { serialize, startTag } from "../../../package/xml/serialize.js";
import { child, elementsOf, textOf, type XmlElement } from "../../../package/xml/tree.js";
import { hasModifier } from "../../markers/writers.js";
import { tokensOfNodes } from "../../program/flatten.js";
import { rawSlot } from "../../program/nodes.js";
import { checkboxSlot, printSlot } from "../../writers/text-slots.js";
import { attachTokens, type Attachment, type TextSite } from "../template/attach.js";
import type { Item, Tokens } from "../template/draft.js";
import { scanRuns } from "../template/find-markers.js";
import { misplaced, tagsOf } from "../template/row-blocks.js";
import type { Writer, XmlCompiler } from "./xml-writer.js";

const PLAIN_TAGS = /^(if|elseif|else|list|items|sep|switch|case|default|comment|noparse)$/;

/** The text of a shape or a chart's title, or undefined when it has no markers. */
export function drawnTextRule(
  body: XmlElement,
  xml: XmlCompiler,
  site: TextSite,
  note: (attachment: Attachment) => void,
): Writer | undefined {
  const { faults } = site.draft.context;
  const found: Item[] = [];
  const fixed = (text: string): Tokens[number] => ({ type: "fixed", text });
  const paragraph = (node: XmlElement): Tokens => {
    // Whatever is no run of text, such as a break or a field, passes as one character with its markup as its format.
    const runs = elementsOf(node).map((inner) =>
      inner.name === "a:r"
        ? { text: textOf(child(inner, "a:t") ?? ""), properties: elementsOf(inner, "a:rPr").map(serialize).join("") }
        : { text: "\ufffe", properties: serialize(inner) },
    );
    const items = scanRuns(runs, site.location, site.draft.context);
    if (!items) return [fixed(serialize(node))];
    found.push(...items);
    return [fixed(startTag(node)), ...items.flatMap((item) => itemTokens(item, site)), fixed("</a:p>")];
  };
  const tokens = elementsOf(body).flatMap((node) => (node.name === "a:p" ? paragraph(node) : [fixed(serialize(node))]));
  if (found.length === 0) return undefined;
  matchBlocks(tagsOf(found), faults);
  for (const tag of tagsOf(found)) if (!PLAIN_TAGS.test(tag.name)) faults.push(misplaced(tag, "works only in a cell."));
  const attachment = attachTokens(tokens, site);
  note(attachment);
  const write = xml.element(body);
  return (job) => write(job, undefined, String(job.sheet!.attached(attachment, job.rowTurn) ?? "<a:bodyPr/><a:p/>"));
}

function itemTokens(item: Item, { draft }: TextSite): Tokens {
  const [start, end] = [`<a:r>${item.properties}<a:t>`, "</a:t></a:r>"];
  if (item.type === "tag") return [item.tag];
  if (item.type === "text")
    return [{ type: "fixed", text: item.text === "\ufffe" ? item.properties : start + escapeText(item.text) + end }];
  const { marker } = item;
  if (!["text", "checkbox"].includes(marker.kind) || hasModifier(marker))
    draft.context.faults.push(misplaced(marker, "belongs in a cell, or in the alt text of a picture."));
  const write = (text: string): string =>
    escapeText(text.replace(/\r\n?/g, "\n")).replaceAll("\n", `${end}<a:br/>${start}`);
  return tokensOfNodes([
    rawSlot(start),
    marker.kind === "checkbox" ? checkboxSlot(marker) : printSlot(marker, write),
    rawSlot(end),
  ]);
}
