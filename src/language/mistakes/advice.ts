// What people type who know another engine or a spreadsheet, and what to type here.
const ADVICE: [typed: RegExp, advice: (found: RegExpExecArray) => string][] = [
  [
    /^\$\{\s*\/\s*([\p{L}\p{N}_.]*)\s*\}$/u,
    ([, name]) =>
      `a block does not end like this; type <#list ${name || "items"} as item> … </#list>, or <#if ${name || "paid"}> … </#if>`,
  ],
  [
    /^[$@]\{\s*([\p{L}\p{N}_.]+):(?:\d|width|height|size)[^}]*\}$/u,
    ([, name]) =>
      `a picture takes its size from a placeholder; insert a picture of that size and type @{${name}} after it`,
  ],
  [
    /^[<[]#end_?(if|list|for|foreach|switch|macro)?\s*[>\]]$/i,
    ([, name = "if"]) => `a block ends with </#${name.toLowerCase().replace(/^for.*/, "list")}>`,
  ],
];

export const FUNCTION_ADVICE = new Map([
  ["sum", "a total is ${items?map(item -> item.amount)?sum}"],
  ["count", "the number of items is ${items?size}"],
  ["len", "the length is ${items?size} for a list and ${name?length} for a text"],
  ["today", "today's date is ${.now?date}"],
  ["now", "the date and time are ${.now}"],
  ["date", "today's date is ${.now?date}"],
  ["round", "type ${amount?round}, or ${amount?round(2)} for two decimals"],
  ["upper", "type ${name?upper_case}"],
  ["lower", "type ${name?lower_case}"],
  ["if", "type <#if paid> … <#else> … </#if>"],
]);

/** What to type in place of a marker that cannot be read. */
export function markerAdvice(source: string): string | undefined {
  for (const [typed, advice] of ADVICE) {
    const found = typed.exec(source);
    if (found) return advice(found);
  }
  const signs = source
    .replace(/(["'“‘]).*?["'”’]/g, "")
    .match(/[\uff01-\uff0f\uff1a-\uff20\uff3b-\uff40\uff5b-\uff5e。]/g);
  if (!signs) return undefined;
  const narrow = (text: string): string => text.replaceAll("。", ".").normalize("NFKC");
  return `${signs[0]} is a full-width sign; type ${narrow(signs[0])} instead`;
}

/** For `${items[].qty?sum}`, which asks one row for the total of all. */
export function totalAdvice(source: string): string | undefined {
  const [, list, member, builtin] = /([\p{L}\p{N}_.]+)\[\]\.([\p{L}\p{N}_.]+)\?(sum|avg|min|max)\b/u.exec(source) ?? [];
  return list && `for all rows together, type \${${list}?map(item -> item.${member})?${builtin}}`;
}
