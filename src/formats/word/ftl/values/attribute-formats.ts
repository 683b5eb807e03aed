import { ITEM_INDEX } from "../../../../fields/sample-data.js";

/** What an attribute must hold for Word to open the file. */
export interface AttributeFormat {
  pattern: RegExp;
  /** Completes "The value must be". */
  what: string;
  sample: string;
  /** Mends what can mean only one thing. */
  tidy?: (text: string) => string;
}

// A width that the template divides among columns is seldom whole.
const rounded = (text: string): string => (/^-?\d+\.\d+$/.test(text) ? String(Math.round(Number(text))) : text);
const WHOLE_NUMBER = { pattern: /^-?\d+$/, what: "a whole number", tidy: rounded };
const COUNT = { ...WHOLE_NUMBER, pattern: /^\d+$/ };
const SIZE = { ...WHOLE_NUMBER, pattern: /^-?\d+$|^-?\d+(\.\d+)?(pt|in|cm|mm|pc|pi|%)$/ };

// Matched against the element's name, a space and the attribute's name.
const FORMATS: [place: RegExp, format: AttributeFormat][] = [
  [/^w:[vh]merge w:val$/i, { pattern: /^(restart|continue)$/, what: "restart or continue", sample: "restart" }],
  [
    /^w:color w:val$|^w:.* w:(color|fill)$/,
    {
      pattern: /^([\da-f]{6}|auto)$/i,
      what: "a colour of six hexadecimal digits, such as 1F4E79",
      sample: "808080",
      tidy: (text) => text.replace(/^#/, ""),
    },
  ],
  [/^w:sym w:char$/, { pattern: /^[\da-f]{4}$/i, what: "four hexadecimal digits, such as 00A3", sample: "00A3" }],
  [
    /^w:jc w:val$/,
    {
      pattern: /^(left|center|right|both|distribute|start|end)$/,
      what: "left, center, right, both or distribute",
      sample: "left",
    },
  ],
  [/^w:(gridSpan|ilvl|ilfo|numId|outlineLvl) w:val$|^wp:docPr id$/, { ...WHOLE_NUMBER, sample: "1" }],
  [/^w:sz(Cs|-cs)? w:val$|^w:.* w:sz$/, { ...SIZE, sample: "22" }],
  [
    /^w:trHeight w:val$|^w:(ind|spacing) w:(left|right|hanging|first-?line|before|after|line)$/i,
    { ...SIZE, sample: "240" },
  ],
  [/^w:(tcW|tblW|gridCol) w:w$/, { ...SIZE, sample: "2000" }],
  [/^c:ptCount val$/, { ...COUNT, sample: "3" }],
  [/^c:(idx|order) val$|^c:pt idx$/, { ...COUNT, sample: ITEM_INDEX }],
  [/^(wp:extent|a:ext) c[xy]$/, { ...WHOLE_NUMBER, sample: "1800000" }],
];

export function attributeFormat(elementName: string, attributeName: string): AttributeFormat | undefined {
  return FORMATS.find(([place]) => place.test(`${elementName} ${attributeName}`))?.[1];
}

/** A length in a shape's `style`, such as `width:${width}pt`. */
export const STYLE_LENGTH: AttributeFormat = { pattern: /^-?\d+(\.\d+)?$/, what: "a number", sample: "120" };
