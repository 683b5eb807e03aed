// How VML, the drawing language of Word 2007 and earlier, writes its values.
import type { XmlElement } from "../../../../package/xml/tree.js";
import type { Colour, PathStep } from "../../../../pages/frames.js";
import { lookUp, type Tell } from "../findings.js";
import { BLACK, hexColour, NAMED_COLOURS } from "../properties/colours.js";
import { points } from "../properties/measures.js";

export type Css = Readonly<Record<string, string | undefined>>;

const FIXED_POINT = 65536;

export function cssOf(node: XmlElement | undefined): Css {
  const declarations = (node?.attributes.style ?? "").split(";").map((declaration) => declaration.split(":"));
  return Object.fromEntries(declarations.map(([name = "", value = ""]) => [name.trim().toLowerCase(), value.trim()]));
}

/** A length on the page, which counts in pixels unless it names a unit. */
export const cssLength = (value: string | undefined): number | undefined => points(value, 4 / 3);

/** A number that may be written in 65536ths, as `32768f`, or in percent. */
export function fraction(value: string | undefined): number | undefined {
  const number = parseFloat(value ?? "");
  if (!Number.isFinite(number)) return undefined;
  return number / (/fd?$/.test(value!) ? FIXED_POINT : value!.endsWith("%") ? 100 : 1);
}

/** Takes `red`, `#f00` and `#ff0000 [3204]`. */
export function vmlColour(value: string, tell: Tell): Colour {
  const [name = ""] = value.trim().split(" ");
  const long = name.replace(/^#(\w)(\w)(\w)$/, "$1$1$2$2$3$3");
  return hexColour(long) ?? lookUp(NAMED_COLOURS, name, "the colour", tell) ?? BLACK;
}

export function pair(
  value: string | undefined,
  read: (part: string) => number | undefined = parseFloat,
): [number, number] {
  const [first = "", second = ""] = (value ?? "").split(",");
  return [read(first) || 0, read(second) || 0];
}

/** The steps of a `path` that consists of lines and curves, or undefined. `place` takes a point to the shape's box. */
export function pathSteps(path: string, place: (x: number, y: number) => [number, number]): PathStep[] | undefined {
  if (/[^mlcxertv\d\s,-]/.test(path)) return undefined;
  const steps: PathStep[] = [];
  let pen = [0, 0];
  for (const [, verb, listed] of path.matchAll(/([a-z])([^a-z]*)/g)) {
    if (verb === "x") steps.push(["close"]);
    if (verb === "x" || verb === "e") continue;
    const numbers = listed!
      .trim()
      .split(/\s*,\s*|\s+/)
      .map(Number);
    const count = verb === "c" || verb === "v" ? 6 : 2;
    for (let at = 0; at < numbers.length; at += count) {
      const origin = "trv".includes(verb!) ? pen : [0, 0];
      const own = Array.from({ length: count }, (_, index) => (numbers[at + index] || 0) + origin[index % 2]!);
      const point = (index: number): [number, number] => place(own[2 * index]!, own[2 * index + 1]!);
      if (count === 6) steps.push(["curve", ...point(0), ...point(1), ...point(2)]);
      else steps.push([verb === "m" || verb === "t" ? "move" : "line", ...point(0)]);
      pen = own.slice(-2);
    }
  }
  return steps;
}
