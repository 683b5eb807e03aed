import { strFromU8, strToU8, type Unzipped, unzipSync, zipSync } from "fflate";
import { lookAlike } from "./symbols.js";
import { markTabStops } from "./tab-stops.js";
import { all, attribute, child, create } from "./word-xml.js";

const WORD_NAMESPACE = /\/wordprocessingml\/(2006\/)?main$/;
const STRICT_RELATIONSHIPS = "http://purl.oclc.org/ooxml/officeDocument/relationships";
const RELATIONSHIPS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

/** Translates the text of a run or a list level that is set in a symbol font. */
function translate(owner: Element | null, text: string, write: (text: string) => void): void {
  const fonts = child(child(owner, "rPr"), "rFonts");
  const translated = lookAlike(attribute(fonts, "ascii"), text);
  if (!translated) return;
  write(translated);
  fonts?.remove();
}

function translateSymbols(root: Element): void {
  for (const text of all(root, "t")) {
    translate(text.parentElement, text.textContent, (translated) => {
      text.textContent = translated;
    });
  }
  for (const level of all(root, "lvlText")) {
    const value = level.getAttributeNodeNS(level.namespaceURI, "val");
    if (value)
      translate(level.parentElement, value.value, (translated) => {
        value.value = translated;
      });
  }
  for (const symbol of all(root, "sym")) {
    const text = lookAlike(attribute(symbol, "font"), String.fromCharCode(parseInt(attribute(symbol, "char"), 16)));
    if (text) symbol.replaceWith(create(symbol, "t", text));
  }
}

/** A legacy form's box or drop-down has a state but no text. */
function drawFormFields(root: Element): void {
  const draw = (field: Element, text: string): void =>
    field.closest("r")?.before(create(field, "r", create(field, "t", text)));
  for (const list of all(root, "ddList")) {
    const chosen = Number(attribute(child(list, "result") ?? child(list, "default"), "val"));
    draw(list, attribute(all(list, "listEntry")[chosen], "val"));
  }
  for (const box of all(root, "checkBox")) {
    const state = child(box, "checked") ?? child(box, "default");
    const ticked = state && !["0", "false", "off"].includes(attribute(state, "val"));
    draw(box, ticked ? "☒" : "☐");
  }
}

/** docx-preview skips simple fields, and content controls around rows and cells, with all that is in them. */
function unwrapContainers(root: Element): void {
  for (const control of all(root, "sdt")) control.replaceWith(...(child(control, "sdtContent")?.children ?? []));
  for (const wrapper of [...all(root, "fldSimple"), ...all(root, "customXml")])
    wrapper.replaceWith(...wrapper.children);
}

/** A linked picture is not in the file, and docx-preview would request "null" for it. Its frame stays. */
function dropLinkedPictures(root: Element): void {
  for (const blip of root.querySelectorAll("pic blip:not([*|embed])")) blip.closest("pic")?.remove();
}

/** docx-preview shows the text of a plain shape, but not of a rectangle or an oval. */
function plainTextBoxes(root: Element): void {
  for (const textBox of root.querySelectorAll("pict > :not(shape) > textbox")) {
    const frame = textBox.parentElement!;
    const shape = create(frame, "shape", textBox);
    shape.setAttribute("style", frame.getAttribute("style") ?? "");
    frame.replaceWith(shape);
  }
}

function wordParts(files: Unzipped): [name: string, root: Element][] {
  return Object.entries(files)
    .filter(([name]) => name.endsWith(".xml"))
    .map(([name, bytes]): [string, Element] => [
      name,
      new DOMParser().parseFromString(strFromU8(bytes), "text/xml").documentElement,
    ])
    .filter(([, root]) => WORD_NAMESPACE.test(root.namespaceURI ?? ""));
}

/** Rewrites what docx-preview would draw wrongly or not at all. Downloads are never touched. */
export function simplifyDocx(docx: Uint8Array): Uint8Array {
  const files = unzipSync(docx);
  const parts = wordParts(files);
  const styles = new Map(
    parts.flatMap(([, root]) => all(root, "style")).map((one) => [attribute(one, "styleId"), one]),
  );
  for (const [name, root] of parts) {
    for (const step of [translateSymbols, drawFormFields, unwrapContainers, dropLinkedPictures, plainTextBoxes])
      step(root);
    markTabStops(root, styles);
    files[name] = strToU8(new XMLSerializer().serializeToString(root));
  }
  for (const name of Object.keys(files).filter((one) => one.endsWith(".rels"))) {
    files[name] = strToU8(strFromU8(files[name]!).replaceAll(STRICT_RELATIONSHIPS, RELATIONSHIPS));
  }
  return zipSync(files, { level: 0 });
}
