import type { OfficePackage } from "../../../package/office-package.js";
import type { Part } from "../../../package/part.js";
import { withPrefix } from "../../../package/xml/prefixes.js";
import { serialize } from "../../../package/xml/serialize.js";
import { child, descendants, elementsOf, type XmlElement } from "../../../package/xml/tree.js";
import type { Levels } from "../../drawingml/measure-body.js";
import { pointsOf, shareOf, TextStyle } from "../../drawingml/text-style.js";
import type { TextFrame } from "../output/growing-shape.js";
import { isTitle, placeholderOf } from "./deck.js";
import { inheritedShape } from "./frame.js";

const LEVELS = 9;
/** In quarters, clockwise. */
const TEXT_TURNS: Record<string, number | undefined> = { vert: 1, eaVert: 1, mongolianVert: 1, vert270: 3 };

export interface InheritedText {
  levels: Levels;
  frame: TextFrame;
  /** By how many quarters the text is turned in its shape. */
  turns: number;
}

/** The formats that the text of a shape on the slide `part` has from its layout, its master and the presentation. */
export function inheritedText(shape: XmlElement, part: string, source: OfficePackage): InheritedText {
  const bodies: (XmlElement | undefined)[] = [];
  let link: ReturnType<typeof inheritedShape> = { shape, part };
  for (; link; link = inheritedShape(link.shape, link.part, source)) bodies.unshift(child(link.shape, "p:txBody"));

  const master = mastersOf(part, source).at(-1);
  const lists = [
    child(withPrefix(source.main.root, "p"), "p:defaultTextStyle"),
    child(master && withPrefix(master.root, "p"), "p:txStyles", masterStyleOf(shape)),
    ...bodies.map((body) => child(body, "a:lstStyle")),
  ];
  const [theme] = master ? source.related(master.name, "theme") : [];
  const familyOf = (name: string): string =>
    child(theme && descendants(theme.root, name)[0], "a:latin")?.attributes.typeface || "Calibri";
  const plain = new TextStyle({ major: familyOf("a:majorFont"), minor: familyOf("a:minorFont") });
  const levels = Array.from({ length: LEVELS }, (_, index) =>
    lists
      .flatMap((list) => elementsOf(list, `a:lvl${index + 1}pPr`))
      .reduce((style, own) => style.with(serialize(own)), plain),
  );

  const properties = bodies.flatMap((body) => elementsOf(body, "a:bodyPr"));
  const settings: Record<string, string | undefined> = Object.assign({}, ...properties.map((own) => own.attributes));
  const fontScale = child(shape, "p:txBody", "a:bodyPr", "a:normAutofit")?.attributes.fontScale;
  const frame = {
    insets: {
      top: pointsOf(settings.tIns) ?? 3.6,
      right: pointsOf(settings.rIns) ?? 7.2,
      bottom: pointsOf(settings.bIns) ?? 3.6,
      left: pointsOf(settings.lIns) ?? 7.2,
    },
    anchor: settings.anchor ?? "t",
    wraps: settings.wrap !== "none",
    columns: Number(settings.numCol) || 1,
    scale: shareOf(fontScale ?? "") || 1,
  };
  return { levels, frame, turns: TEXT_TURNS[settings.vert ?? ""] ?? 0 };
}

/** A slide's layout, and then its master. */
export function mastersOf(part: string, source: OfficePackage): Part[] {
  const [layout] = source.related(part, "slideLayout");
  return layout ? [layout, ...source.related(layout.name, "slideMaster").slice(0, 1)] : [];
}

function masterStyleOf(shape: XmlElement): string {
  const placeholder = placeholderOf(shape);
  if (isTitle(shape)) return "p:titleStyle";
  const isBody = shape.name === "p:sp" && placeholder && !/^(dt|ftr|sldNum)$/.test(placeholder.attributes.type ?? "");
  return isBody ? "p:bodyStyle" : "p:otherStyle";
}
