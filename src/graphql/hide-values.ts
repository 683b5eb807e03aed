// graphql quotes the value that it refuses, and that may be a PDF's password or an object that holds one.

// Misspelt too, since that is one way to get such a message.
const PASSWORD = /pas+w|passphrase/i;
const DEEPEST_OPTION = 4;

const QUOTATIONS: [RegExp, string][] = [
  [/(cannot represent[^:]*|Unexpected character|Invalid (?:number|character|Unicode)[^:]*): .*/s, "$1."],
  [/(, found| has invalid value) .*/s, "$1 another value."],
  [/(Syntax Error: Unexpected \w+) ".*/s, "$1."],
  [/Value ".*" does not exist in ("\w+" enum).*/s, "The value does not exist in $1."],
];

/** For the text of a query, or its variables. */
export function mentionsPassword(value: unknown, depth = DEEPEST_OPTION): boolean {
  if (typeof value === "string") return PASSWORD.test(value);
  if (typeof value !== "object" || value === null || depth === 0) return false;
  return Object.entries(value).some(([key, inner]) => PASSWORD.test(key) || mentionsPassword(inner, depth - 1));
}

/** One of graphql's own messages, with the place and the cause but not the value. `cause` is how the message ends. */
export function hideValues(message: string, cause: string): string {
  const variable = /^Variable "\$\w+" got (?=invalid)/.exec(message)?.[0];
  if (!variable) return QUOTATIONS.reduce((text, [quotation, rest]) => text.replace(quotation, rest), message);
  const place = / at "[\w.[\]]+"$/.exec(message.slice(0, -`; ${cause}`.length))?.[0] ?? "";
  return `${variable}an invalid value${place}; ${cause === message ? "" : hideValues(cause, cause)}`;
}
