// Where frames and floating tables stand. Both are placed by the same words.
import type { Offset, Placement, Sides } from "../../../../pages/flow.js";
import { lookUp, type Tell } from "../findings.js";
import { bySide } from "./borders.js";
import { twips } from "./measures.js";
import type { Attributes } from "./properties.js";

export const ALIGNMENTS: Record<string, Offset | undefined> = {
  left: "start",
  top: "start",
  center: "center",
  right: "end",
  bottom: "end",
  inside: "inside",
  outside: "outside",
  inline: undefined,
};
const X_ORIGINS = { text: "column", margin: "margin", page: "page" } as const;
const Y_ORIGINS = { text: "paragraph", margin: "margin", page: "page" } as const;
const WRAPS = {
  auto: "both",
  around: "both",
  tight: "both",
  through: "both",
  none: "both",
  notBeside: "neither",
} as const;

export function framePlacement(frame: Attributes, tell: Tell): Placement {
  const distance = bySide((side) => twips(side === "left" || side === "right" ? frame.hSpace : frame.vSpace) ?? 0);
  return place(frame, distance, tell);
}

export function tablePlacement(floating: Attributes, tell: Tell): Placement {
  const {
    tblpX: x,
    tblpY: y,
    tblpXSpec: xAlign,
    tblpYSpec: yAlign,
    horzAnchor: hAnchor,
    vertAnchor: vAnchor,
  } = floating;
  const distance = bySide((side) => twips(floating[`${side}FromText`]) ?? 0);
  return place({ x, y, xAlign, yAlign, hAnchor, vAnchor }, distance, tell);
}

function place(
  { x, y, xAlign, yAlign, hAnchor, vAnchor, wrap }: Attributes,
  distance: Sides<number>,
  tell: Tell,
): Placement {
  const hasHeight = yAlign !== "inline" && (yAlign !== undefined || Boolean(twips(y)));
  const yFrom = lookUp(Y_ORIGINS, vAnchor, "the anchor", tell) ?? (hasHeight ? "margin" : "paragraph");
  const alignedY = yFrom === "paragraph" ? undefined : lookUp(ALIGNMENTS, yAlign, "the alignment", tell);
  return {
    x: lookUp(ALIGNMENTS, xAlign, "the alignment", tell) ?? twips(x) ?? 0,
    xFrom: lookUp(X_ORIGINS, hAnchor, "the anchor", tell) ?? "column",
    y: alignedY ?? twips(y) ?? 0,
    yFrom,
    wrap: lookUp(WRAPS, wrap, "the wrapping", tell) ?? "both",
    distance,
    isBehindText: false,
    order: 0,
    staysInCell: true,
  };
}
