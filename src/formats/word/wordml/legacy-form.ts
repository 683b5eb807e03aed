import { child, element, textOf, type XmlElement } from "../../../package/xml/tree.js";
import { setChild } from "./child-order.js";
import { readFormField } from "./word2003/form-field.js";

// In the binary structure that Word 2003 keeps, the result is bits 2 to 6 of the byte at this offset.
const FLAGS_OFFSET = 4;
const RESULT_BITS = 0b1111100;

/** The `w:ffData` of the `w:fldChar` that begins a legacy form field. For Word 2003 it is a copy. */
export function formDataOf(begin: XmlElement): XmlElement | undefined {
  const binary = child(begin, "w:fldData");
  return child(begin, "w:ffData") ?? (binary && readFormField(textOf(binary)));
}

/** The element that holds a checkbox's state or a drop-down's choice. */
export function resultHolderOf(begin: XmlElement): XmlElement {
  return (child(begin, "w:ffData", "w:checkBox") ?? child(begin, "w:ffData", "w:ddList") ?? child(begin, "w:fldData"))!;
}

/** `result` is 1 for a ticked box, or the index of a drop-down's entry. */
export function setResult(holder: XmlElement, result: number): void {
  if (holder.name === "w:fldData") {
    const bytes = Buffer.from(textOf(holder), "base64");
    bytes[FLAGS_OFFSET] = (bytes[FLAGS_OFFSET]! & ~RESULT_BITS) | ((result << 2) & RESULT_BITS);
    holder.children = [bytes.toString("base64")];
    return;
  }
  // Word shows a box's `checked`, but some other readers go by its `default`.
  const names = holder.name === "w:ddList" ? ["w:result"] : ["w:default", "w:checked"];
  for (const name of names) setChild(holder, element(name, { "w:val": String(result) }));
}
