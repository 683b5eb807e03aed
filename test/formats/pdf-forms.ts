// Small PDF forms, on a page that says "Terms".
import { written } from "../finishing/pdfs.js";

const ON_STATES = ["Yes", "S", "L"];
const FONT = "/Resources<</Font<</F<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>>>>>";
const drawing = (word) => [`/BBox[0 0 60 10]${FONT}`, Buffer.from(`BT /F 8 Tf 1 2 Td (${word}) Tj ET`)];

/** A box is drawn as the word "off", or as "is" and its state. */
export const STATES = { off: "6 0 R", ...Object.fromEntries(ON_STATES.map((state, at) => [state, `${7 + at} 0 R`])) };

/** Later entries of a dictionary win. */
export const text = (name, more = "") => `/FT/Tx/T(${name})/DA(/Helv 10 Tf 0 g)${more}`;
export const box = (name, state, more = "") =>
  `/FT/Btn/T(${name})/AS/Off/AP<</N<</Off ${STATES.off}/${state} ${STATES[state]}>>>>${more}`;

export function form(...fields) {
  const drawings = ["off", ...ON_STATES.map((state) => `is${state}`)].map(drawing);
  const references = fields.map((_, at) => `${6 + drawings.length + at} 0 R`).join(" ");
  const widgets = fields.map((field, at) => `<</Subtype/Widget/Rect[90 ${at * 10} 190 ${at * 10 + 10}]${field}>>`);
  return written({
    catalog: `/AcroForm<</Fields[${references}]>>`,
    page: `/Annots[${references}]`,
    objects: [...drawings, ...widgets],
  });
}
