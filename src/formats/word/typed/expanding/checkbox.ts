import { child, rewrite, type XmlElement } from "../../../../package/xml/tree.js";
import { actionSlot, type Marker, type Slot } from "../../../program/nodes.js";
import { runOf, textElement } from "../../wordml/structure.js";
import { isBoxControl, PLAIN_BOX } from "../draft/boxes.js";
import { boundTo, propertiesOf } from "../draft/marker.js";
import { switchControl, switchGlyph, switchLegacyBox } from "../slots/switch-box.js";

/** `#{group}`: the box that it is bound to, ticked or cleared by the data. */
export function checkbox(marker: Marker): XmlElement[] {
  const operands = [{ expression: marker.expression, use: { as: "tick" as const, label: marker.label } }];
  const choose = (ticked: string, empty: string): Slot =>
    actionSlot({ name: "checkbox", operands, run: (_, [isTicked]) => (isTicked ? ticked : empty) }, marker.place);
  const box = boundTo(marker) ?? runOf(propertiesOf(marker), textElement(PLAIN_BOX.empty));
  if (isBoxControl(box)) {
    // Word would show the bound XML's value instead.
    rewrite(box, ({ name }) => (name === "w:dataBinding" ? [] : undefined));
    switchControl(box, choose);
  } else if (child(box, "w:fldChar")) switchLegacyBox(child(box, "w:fldChar")!, choose);
  else switchGlyph(box, choose);
  return [box];
}
