import type { ParagraphStyle, TabStop } from "../../../../pages/flow.js";
import { lookUp, type Tell } from "../findings.js";
import { readBorders, SIDES } from "../properties/borders.js";
import { readShading } from "../properties/colours.js";
import { clamp, integer, isTrue, twips } from "../properties/measures.js";
import { isOn, valueOf, type Attributes, type Properties } from "../properties/properties.js";
import type { Definitions } from "./definitions.js";

const ALIGNMENTS = {
  left: "left",
  start: "left",
  center: "center",
  right: "right",
  end: "right",
  both: "justify",
  distribute: "distribute",
} as const;
const TAB_ALIGNMENTS = {
  clear: undefined,
  left: "left",
  start: "left",
  num: "left",
  center: "center",
  right: "right",
  end: "right",
  decimal: "decimal",
  bar: "bar",
} as const;
export const LEADERS = { none: undefined, dot: ".", hyphen: "-", underscore: "_", heavy: "_", middleDot: "·" };
const LINE_RULES = { auto: "multiple", atLeast: "atLeast", exact: "exact" } as const;
const USUAL_LINE = 12;
const BODY_TEXT_LEVEL = 9;

/** `fontSize` measures the indents that count in characters. */
export function readParagraphStyle(
  { theme: { palette }, settings }: Definitions,
  properties: Properties,
  { name, fontSize, gridPitch }: { name: string; fontSize: number; gridPitch: number | undefined },
  tell: Tell,
): ParagraphStyle {
  const spacing = properties.get("spacing") ?? {};
  const indent = (side: string): number | undefined => inUnits(properties.get("ind"), side, "Chars", fontSize);
  const space = (side: string): number => {
    if (isTrue(spacing[`${side}Autospacing`])) return settings.habits.addsSpacing ? 5 : 14;
    return Math.max(0, inUnits(spacing, side, "Lines", gridPitch ?? USUAL_LINE) ?? 0);
  };
  const hanging = indent("hanging");
  const outlineLevel = integer(valueOf(properties, "outlineLvl")) ?? BODY_TEXT_LEVEL;
  return {
    name,
    align: lookUp(ALIGNMENTS, valueOf(properties, "jc"), "the alignment", tell) ?? "left",
    indentLeft: indent("left") ?? 0,
    indentRight: indent("right") ?? 0,
    indentFirst: hanging ? -hanging : (indent("firstLine") ?? 0),
    spaceBefore: space("before"),
    spaceAfter: space("after"),
    isSpaceBeforeAutomatic: isTrue(spacing.beforeAutospacing),
    isSpaceAfterAutomatic: isTrue(spacing.afterAutospacing),
    ignoresSpacingWithinStyle: isOn(properties, "contextualSpacing"),
    lineSpacing: readLineSpacing(spacing, tell),
    gridPitch: isOn(properties, "snapToGrid", true) ? gridPitch : undefined,
    tabs: readTabs(properties, tell),
    keepsWithNext: isOn(properties, "keepNext"),
    keepsLines: isOn(properties, "keepLines"),
    avoidsWidows: isOn(properties, "widowControl", true),
    startsPage: isOn(properties, "pageBreakBefore"),
    borders: readBorders(properties, "pBdr", [...SIDES, "between"], palette, tell),
    shading: readShading(properties.get("shd"), palette, tell),
    outlineLevel: outlineLevel >= 0 && outlineLevel < BODY_TEXT_LEVEL ? outlineLevel : undefined,
    spacesScripts: isOn(properties, "autoSpaceDE", true),
  };
}

/** Beside a measure in hundredths of characters or lines, Word saves the length that it comes to. */
function inUnits(attributes: Attributes | undefined, name: string, units: string, unit: number): number | undefined {
  const length = twips(attributes?.[name]);
  const hundredths = integer(attributes?.[name + units]);
  return hundredths && !length ? clamp((hundredths * unit) / 100, -1584, 1584) : length;
}

function readLineSpacing({ line, lineRule }: Attributes, tell: Tell): ParagraphStyle["lineSpacing"] {
  const rule = lookUp(LINE_RULES, lineRule, "the line spacing", tell) ?? "multiple";
  const value = twips(line);
  if (value === undefined || (value === 0 && rule !== "atLeast")) return { rule: "multiple", value: 1 };
  if (value < 0) return { rule: "exact", value: -value };
  return { rule, value: rule === "multiple" ? value / USUAL_LINE : value };
}

function readTabs(properties: Properties, tell: Tell): TabStop[] {
  const tabs = [...properties].flatMap(([name, { val, pos, leader }]): TabStop[] => {
    const align = name.startsWith("tabs/") && lookUp(TAB_ALIGNMENTS, val, "the tab stop", tell);
    return align ? [{ position: twips(pos) ?? 0, align, leader: lookUp(LEADERS, leader, "the leader", tell) }] : [];
  });
  return tabs.sort((one, other) => one.position - other.position);
}
