import { NotCarried } from "../model.js";

const table = (pairs: string): Map<string, string> =>
  new Map(pairs.split(" ").map((pair) => pair.split("=") as [string, string]));

const STRFTIME = table(
  "Y=yyyy y=yy m=MM -m=M d=dd -d=d e=d B=MMMM b=MMM A=EEEE a=EEE H=HH -H=H I=hh -I=h M=mm S=ss p=a j=DDD z=Z Z=z F=yyyy-MM-dd T=HH:mm:ss %=%",
);
const DAYJS = table(
  "YYYY=yyyy YY=yy MMMM=MMMM MMM=MMM MM=MM M=M DD=dd D=d dddd=EEEE ddd=EEE HH=HH H=H hh=hh h=h mm=mm m=m ss=ss s=s SSS=SSS A=a Z=XXX ZZ=Z",
);
const LOCAL_FORMATS = new Map([
  ["L", "MM/dd/yyyy"],
  ["l", "M/d/yyyy"],
  ["LL", "long"],
  ["ll", "medium"],
  ["LT", "h:mm a"],
  ["LTS", "h:mm:ss a"],
  ["LLL", "MMMM d, yyyy h:mm a"],
  ["LLLL", "EEEE, MMMM d, yyyy h:mm a"],
]);

/** Whether a Day.js format follows the language, while its translation is the American one in any locale. */
export const isAmerican = (pattern: string): boolean => /[/:]/.test(LOCAL_FORMATS.get(pattern) ?? "");

const asText = (text: string): string => text.replaceAll("'", "''").replace(/[A-Za-z](?:.*[A-Za-z])?/s, "'$&'");

function translated(token: string, tokens: Map<string, string>): string {
  const found = tokens.get(token);
  if (found === undefined) throw new NotCarried(`docgate's date patterns have nothing for ${token}`);
  return found;
}

export function fromStrftime(pattern: string): string {
  const pieces = pattern.split(/%([-#_^:0]?.)/);
  return pieces.map((piece, index) => (index % 2 ? translated(piece, STRFTIME) : asText(piece))).join("");
}

/** Day.js and Moment have the same letters. */
export function fromDayjs(pattern: string): string {
  const pieces = pattern.split(/(\[[^\]]*\]|Do|Y+|M+|D+|d+|H+|h+|m+|s+|S+|Z+|L+|l+|g{4}|G{4}|[AaQXxWwkz])/);
  const translate = (piece: string, index: number): string => {
    if (index % 2 === 0) return asText(piece);
    return piece.startsWith("[") ? asText(piece.slice(1, -1)) : translated(piece, DAYJS);
  };
  return LOCAL_FORMATS.get(pattern) ?? pieces.map(translate).join("");
}

export function decimalPattern(decimals: number, isGrouped = false): string {
  if (!Number.isInteger(decimals) || decimals < 0 || decimals > 20)
    throw new NotCarried("its number of decimals must be from 0 to 20");
  return `${isGrouped ? "#,##0" : "0"}${decimals > 0 ? "." : ""}${"0".repeat(decimals)}`;
}

/** Python's `%.2f` and `{:,.2f}`, with the text around them. */
export function fromPythonFormat(format: string): { before: string; pattern?: string; after: string } {
  const match = /^([^%{]*)(?:%(?:\.(\d+)f|[sd])|\{0?(?::(,)?\.(\d+)f)?\})((?:[^%{]|%%)*)$/.exec(format);
  if (!match) throw new NotCarried(`the format ${format} has no translation`);
  const [, before = "", printfDecimals, comma, decimals = printfDecimals, after = ""] = match;
  const pattern = decimals === undefined ? undefined : decimalPattern(Number(decimals), Boolean(comma));
  return { before, pattern, after: after.replaceAll("%%", "%") };
}
