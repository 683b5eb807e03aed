import { child, elementsOf, type XmlElement } from "../../../../package/xml/tree.js";
import { rectanglePath, type PathStep } from "../../../../pages/frames.js";
import { lookUp, type Tell } from "../findings.js";
import { clamp } from "../properties/measures.js";
import type { Outline } from "./shape.js";

/** `adjust` returns the share that one of the shape's handles is set to. */
type Preset = (width: number, height: number, adjust: (name: string, usual: number) => number) => Outline;

/** How far from a corner the control points of a quarter circle lie, as a share of its radius. */
const CONTROL = 0.4477;
/** How far the middle of a quarter circle lies from the sides, as a share of its radius. */
const ROUNDING_INSET = 0.2929;

function through(...numbers: number[]): PathStep[] {
  return numbers.flatMap((x, at): PathStep[] => (at % 2 ? [] : [[at ? "line" : "move", x, numbers[at + 1]!]]));
}

const evenly = (x: number, y: number): Outline["textInsets"] => ({ top: y, right: x, bottom: y, left: x });
const polygon = (...numbers: number[]): Outline => ({ steps: [...through(...numbers), ["close"]] });
const line = (...numbers: number[]): Outline => ({ steps: through(...numbers), isOpen: true });

export const rectangle = (width: number, height: number): Outline => ({
  steps: rectanglePath({ x: 0, y: 0, width, height }),
  isRectangle: true,
});
export const diagonal = (width: number, height: number): Outline => line(0, 0, width, height);
export const ellipse = (width: number, height: number): Outline => rounded(width, height, width / 2, height / 2);

export function rounded(width: number, height: number, across: number, down = across): Outline {
  const [x, y] = [across * CONTROL, down * CONTROL];
  return {
    steps: [
      ["move", 0, down],
      ["curve", 0, y, x, 0, across, 0],
      ["line", width - across, 0],
      ["curve", width - x, 0, width, y, width, down],
      ["line", width, height - down],
      ["curve", width, height - y, width - x, height, width - across, height],
      ["line", across, height],
      ["curve", x, height, 0, height - y, 0, height - down],
      ["close"],
    ],
    textInsets: evenly(across * ROUNDING_INSET, down * ROUNDING_INSET),
  };
}

/** Its corners are given along and across an arrow that points right. */
function arrow(isUpright: boolean, isBackwards: boolean): Preset {
  return (width, height, adjust) => {
    const [length, breadth] = isUpright ? [height, width] : [width, height];
    const edge = (breadth * (1 - clamp(adjust("adj1", 0.5), 0, 1))) / 2;
    const neck = Math.max(0, length - Math.min(width, height) * adjust("adj2", 0.5));
    const corners = [
      [0, edge],
      [neck, edge],
      [neck, 0],
      [length, breadth / 2],
      [neck, breadth],
      [neck, breadth - edge],
      [0, breadth - edge],
    ] as const;
    const outline = polygon(
      ...corners.flatMap(([along, across]) => {
        const far = isBackwards ? length - along : along;
        return isUpright ? [across, far] : [far, across];
      }),
    );
    const tip = isUpright ? (isBackwards ? "top" : "bottom") : isBackwards ? "left" : "right";
    return {
      ...outline,
      textInsets: { ...(isUpright ? evenly(edge, 0) : evenly(0, edge)), [tip]: (length - neck) / 2 },
    };
  };
}

const diamond: Preset = (w, h) => ({
  ...polygon(0, h / 2, w / 2, 0, w, h / 2, w / 2, h),
  textInsets: evenly(w / 4, h / 4),
});

const PRESETS: Record<string, Preset> = {
  rect: rectangle,
  flowChartProcess: rectangle,
  roundRect: (w, h, adjust) => rounded(w, h, Math.min(w, h) * clamp(adjust("adj", 1 / 6), 0, 0.5)),
  flowChartAlternateProcess: (w, h) => rounded(w, h, Math.min(w, h) / 6),
  flowChartTerminator: (w, h) => rounded(w, h, w * 0.161, h / 2),
  ellipse,
  flowChartConnector: ellipse,
  line: diagonal,
  straightConnector1: diagonal,
  bentConnector2: (w, h) => line(0, 0, w, 0, w, h),
  bentConnector3: (w, h, adjust) => line(0, 0, w * adjust("adj1", 0.5), 0, w * adjust("adj1", 0.5), h, w, h),
  triangle: (w, h, adjust) => ({
    ...polygon(0, h, w * adjust("adj", 0.5), 0, w, h),
    textInsets: { top: h / 2, right: w / 4, left: w / 4 },
  }),
  rtTriangle: (w, h) => ({
    ...polygon(0, h, 0, 0, w, h),
    textInsets: { top: (7 * h) / 12, right: (5 * w) / 12, bottom: h / 12, left: w / 12 },
  }),
  diamond,
  flowChartDecision: diamond,
  parallelogram(w, h, adjust) {
    const slant = Math.min(w, Math.min(w, h) * adjust("adj", 0.25));
    return { ...polygon(0, h, slant, 0, w, 0, w - slant, h), textInsets: evenly(slant / 2, 0) };
  },
  homePlate(w, h, adjust) {
    const neck = Math.max(0, w - Math.min(w, h) * adjust("adj", 0.5));
    return { ...polygon(0, 0, neck, 0, w, h / 2, neck, h, 0, h), textInsets: { right: (w - neck) / 2 } };
  },
  chevron(w, h, adjust) {
    const tip = Math.min(w, Math.min(w, h) * adjust("adj", 0.5));
    return {
      ...polygon(0, 0, w - tip, 0, w, h / 2, w - tip, h, 0, h, tip, h / 2),
      textInsets: evenly(2 * tip < w ? tip : 0, 0),
    };
  },
  rightArrow: arrow(false, false),
  leftArrow: arrow(false, true),
  downArrow: arrow(true, false),
  upArrow: arrow(true, true),
};

/** The outline that the properties of a DrawingML shape or picture give it. */
export function readOutline(properties: XmlElement | undefined, width: number, height: number, tell: Tell): Outline {
  const custom = child(properties, "a:custGeom");
  if (custom) return readFreeform(custom, width, height, tell);
  const preset = child(properties, "a:prstGeom");
  const adjust = (name: string, usual: number): number => {
    const guide = elementsOf(child(preset, "a:avLst")).find(({ attributes }) => attributes.name === name);
    const value = /^val (-?\d+)$/.exec(guide?.attributes.fmla ?? "")?.[1];
    return value === undefined ? usual : Number(value) / 100_000;
  };
  return (lookUp(PRESETS, preset?.attributes.prst, "the shape", tell) ?? rectangle)(width, height, adjust);
}

function readFreeform(geometry: XmlElement, width: number, height: number, tell: Tell): Outline {
  const paths = elementsOf(child(geometry, "a:pathLst"));
  const steps = paths.flatMap((path) => {
    const { w, h } = path.attributes;
    const scaleX = Number(w) ? width / Number(w) : 1 / 12700;
    const scaleY = Number(h) ? height / Number(h) : 1 / 12700;
    return elementsOf(path).flatMap((step): PathStep[] => {
      const numbers = elementsOf(step).flatMap(({ attributes: { x, y } }) => [Number(x) * scaleX, Number(y) * scaleY]);
      const [verb, count] = FREEFORM_STEPS.get(step.name) ?? [];
      if (numbers.length === count && numbers.every(Number.isFinite))
        return [[verb, ...numbers] as unknown as PathStep];
      tell("a freeform shape with arcs or formulas");
      return [];
    });
  });
  const looks = new Set(paths.map(({ attributes: { fill = "norm", stroke = "1" } }) => `${fill} ${stroke}`));
  if (looks.size > 1) tell("a freeform shape of several colours");
  return { steps, isOpen: paths[0]?.attributes.fill === "none" };
}

/** With the count of their numbers. */
const FREEFORM_STEPS = new Map<string, [PathStep[0], number]>([
  ["a:moveTo", ["move", 2]],
  ["a:lnTo", ["line", 2]],
  ["a:cubicBezTo", ["curve", 6]],
  ["a:close", ["close", 0]],
]);
