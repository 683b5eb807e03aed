import type { Float, Paragraph, TextBox } from "../../../../pages/flow.js";
import { bySide } from "../properties/borders.js";
import { twips } from "../properties/measures.js";
import { framePlacement } from "../properties/placements.js";
import type { Attributes } from "../properties/properties.js";
import type { Story } from "../story.js";

/** Neighbouring paragraphs with the same `w:framePr`. */
export interface Frame {
  attributes: Attributes;
  blocks: Paragraph[];
}

const NO_INSETS = bySide(() => 0);

export function frameFloat({ attributes: frame, blocks }: Frame, story: Story): Float {
  if ((frame.dropCap ?? "none") !== "none") story.tell("a drop cap");
  const ownWidth = Math.max(0, twips(frame.w) ?? 0);
  const width = ownWidth || story.options.section.textWidth;
  const height = frame.hRule === "auto" ? 0 : Math.max(0, twips(frame.h) ?? 0);
  const box: TextBox = {
    type: "textBox",
    x: 0,
    y: 0,
    width,
    height,
    blocks,
    insets: NO_INSETS,
    verticalAlign: "top",
    fits: height === 0 ? "height" : frame.hRule === "exact" ? undefined : "atLeast",
    fitsWidth: ownWidth === 0,
  };
  return { type: "float", graphic: { width, height, parts: [box] }, placement: framePlacement(frame, story.tell) };
}

/** A paragraph that takes no room, for what has no other paragraph to stand in. */
export function holder({ style, mark }: Paragraph, inlines: Paragraph["inlines"]): Paragraph {
  const lineSpacing = { rule: "exact", value: 0.05 } as const;
  const bare = { spaceBefore: 0, spaceAfter: 0, borders: undefined, shading: undefined, outlineLevel: undefined };
  return { type: "paragraph", style: { ...style, ...bare, lineSpacing, startsPage: false }, mark, inlines };
}
