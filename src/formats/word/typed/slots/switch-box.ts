import { become } from "../../../../package/xml/editing.js";
import { serialize } from "../../../../package/xml/serialize.js";
import { child, clone, descendants, element, elementsOf, type XmlElement } from "../../../../package/xml/tree.js";
import { setChild } from "../../wordml/child-order.js";
import { resultHolderOf, setResult } from "../../wordml/legacy-form.js";
import { textElement } from "../../wordml/structure.js";
import { fromHex, glyphsOf } from "../draft/boxes.js";

/** Makes the slot that writes one of two markups by a box's state, given what the template has there. */
export type ChooseByState = (ticked: string, empty: string, original: XmlElement) => XmlElement;

function switchBetween(
  node: XmlElement,
  choose: ChooseByState,
  look: (copy: XmlElement, ticked: boolean) => void,
): void {
  const [ticked, empty] = [true, false].map((state) => {
    const copy = clone(node);
    look(copy, state);
    return serialize(copy);
  });
  become(node, (original) => choose(ticked!, empty!, original));
}

export function switchGlyph(run: XmlElement, choose: ChooseByState): void {
  const glyphs = glyphsOf(run)!;
  switchBetween(child(run, "w:sym") ?? child(run, "w:t")!, choose, (copy, ticked) => {
    const glyph = ticked ? glyphs.ticked : glyphs.empty;
    if (copy.name === "w:sym") copy.attributes["w:char"] = glyph;
    else copy.children = [glyph];
  });
}

export function switchLegacyBox(begin: XmlElement, choose: ChooseByState): void {
  switchBetween(resultHolderOf(begin), choose, (copy, ticked) => setResult(copy, ticked ? 1 : 0));
}

/** A checkbox content control holds its state twice: as a property, and as the glyph that is shown. */
export function switchControl(control: XmlElement, choose: ChooseByState): void {
  const settings = child(control, "w:sdtPr", "w14:checkbox")!;
  const states = { ticked: child(settings, "w14:checkedState"), empty: child(settings, "w14:uncheckedState") };
  const [shown] = descendants(child(control, "w:sdtContent") ?? control, "w:r");
  switchBetween(settings, choose, (copy, ticked) => {
    const others = elementsOf(copy).filter(({ name }) => name !== "w14:checked");
    copy.children = [element("w14:checked", { "w14:val": ticked ? "1" : "0" }), ...others];
  });
  if (!shown) return;
  switchBetween(shown, choose, (copy, ticked) => {
    const { "w14:val": code = ticked ? "2612" : "2610", "w14:font": font } =
      (ticked ? states.ticked : states.empty)?.attributes ?? {};
    const properties = child(copy, "w:rPr") ?? element("w:rPr");
    const isSymbol = font !== undefined && /^(wingdings|webdings|symbol)/i.test(font);
    if (font && !isSymbol)
      setChild(
        properties,
        element("w:rFonts", { "w:ascii": font, "w:eastAsia": font, "w:hAnsi": font, "w:hint": "eastAsia" }),
      );
    const glyph = isSymbol
      ? element("w:sym", { "w:font": font, "w:char": `F0${code.slice(-2)}` })
      : textElement(fromHex(code));
    copy.children = [properties, glyph];
  });
}
