import { child, rewrite, type XmlElement } from "../../../../package/xml/tree.js";
import type { MarkerNode, Slot } from "../../../program/nodes.js";
import { checkboxSlot } from "../../../writers/text-slots.js";
import { runOf, textElement } from "../../wordml/structure.js";
import { isBoxControl, PLAIN_BOX } from "../draft/boxes.js";
import { boundTo, propertiesOf } from "../draft/marker.js";
import { switchControl, switchGlyph, switchLegacyBox } from "../slots/switch-box.js";

/** `#{group}`: the box that it is bound to, ticked or cleared by the data. */
export function checkbox(marker: MarkerNode): XmlElement[] {
  const choose = (ticked: string, empty: string): Slot => checkboxSlot(marker, ticked, empty);
  const box = boundTo(marker) ?? runOf(propertiesOf(marker), textElement(PLAIN_BOX.empty));
  if (isBoxControl(box)) {
    // Word would show the bound XML's value instead.
    rewrite(box, ({ name }) => (name === "w:dataBinding" ? [] : undefined));
    switchControl(box, choose);
  } else if (child(box, "w:fldChar")) switchLegacyBox(child(box, "w:fldChar")!, choose);
  else switchGlyph(box, choose);
  return [box];
}
