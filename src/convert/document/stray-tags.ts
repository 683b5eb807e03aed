import { walk } from "../../package/xml/tree.js";
import { refused, type Paragraph, type Step } from "../model.js";
import { escapePattern } from "./paragraphs.js";

/** An opening delimiter that no tag accounts for. */
export function refuseUnfinishedTags(
  paragraphs: readonly Paragraph[],
  pattern: RegExp,
  openers: readonly string[],
): Step[] {
  // A lone brace counts only before a sign that starts a tag.
  const start = [...openers.map(escapePattern), String.raw`\{(?:[#/^]\p{L}|d\.)`].join("|");
  const unfinished = new RegExp(`(?:${start})[^\\0]{0,40}`, "gu");
  return paragraphs.flatMap((paragraph) => {
    const rest = paragraph.text.replace(pattern, (tag) => "\0".repeat(tag.length));
    return [...rest.matchAll(unfinished)].map(({ 0: source, index }) => {
      const tag = { paragraph, start: index, end: index + source.length, source, body: "" };
      return refused(tag, "it is not closed in its paragraph, or is another engine's");
    });
  });
}

/** Tags in alt text, by which some engines fill pictures and charts. Their refusals go before the paragraph. */
export function refuseStrayTags(paragraphs: readonly Paragraph[], pattern: RegExp): Step[] {
  const steps: Step[] = [];
  for (const paragraph of paragraphs) {
    walk(paragraph.node, ({ name, attributes }) => {
      const altText = name === "wp:docPr" ? `${attributes.title ?? ""} ${attributes.descr ?? ""}` : "";
      for (const [source] of altText.matchAll(pattern)) {
        if (source.startsWith("[")) continue;
        const position = { node: paragraph.node, side: "before" } as const;
        const reason = "it stands in alt text. For a picture, type @{name} there";
        steps.push(refused({ paragraph, start: 0, end: 0, source, body: "" }, reason, { position }));
      }
      return name !== "w:txbxContent";
    });
  }
  return steps;
}
