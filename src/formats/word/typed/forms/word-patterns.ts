import type { FieldKind } from "../../../../fields/field.js";

export interface Formatted {
  kind: FieldKind;
  pattern?: string;
}

const DATE_LETTERS: Record<string, string | undefined> = {
  d: "d",
  D: "d",
  M: "M",
  y: "y",
  Y: "y",
  h: "h",
  H: "H",
  m: "m",
  s: "s",
  S: "s",
};

/** The kind and Java pattern for one of Word's date pictures, such as `dddd, d MMMM yyyy`. */
export function dateFormat(picture: string | undefined): Formatted {
  if (!picture) return { kind: "DATE" };
  const pattern = picture.replace(/'[^']*'?|am\/pm|([a-z])\1*/gi, (token) => {
    if (token.startsWith("'")) return token.length > 1 && token.endsWith("'") ? token : `${token}'`;
    if (/^am\/pm$/i.test(token)) return "a";
    const letter = DATE_LETTERS[token[0]!];
    if (!letter) return `'${token}'`;
    return (letter === "d" && token.length > 2 ? "E" : letter).repeat(token.length);
  });
  return { kind: /[hHms]/.test(pattern.replace(/'[^']*'/g, "")) ? "DATETIME" : "DATE", pattern };
}

export function numberFormat(picture: string | undefined): Formatted {
  return { kind: "NUMBER", pattern: /[#0]/.test(picture ?? "") ? picture : undefined };
}
