/** The escapes of a letter that mean the same in Java and in JavaScript. */
const SHARED_ESCAPE = /^\\(?:[bBdDsSwWfnrtpPk]|c[A-Z]|x[\dA-Fa-f]{2}|u[\dA-Fa-f]{4})/;
const PIECE = /\\[pP]\{[^}]*\}|\\[^]|&&|[[\]]/g;
/** Java takes these for ASCII only, and JavaScript for all scripts. */
const POSIX_CLASSES: Record<string, string | undefined> = { Alpha: "a-zA-Z", Lower: "a-z", Upper: "A-Z" };
const INSTEAD: Record<string, string | undefined> = {
  "\\A": "^",
  "\\z": "$",
  "\\Z": "$",
  "\\h": String.raw`[^\S\r\n]`,
  "\\H": String.raw`[\S\r\n]`,
  "\\R": String.raw`(?:\r\n|[\r\n])`,
  "\\v": String.raw`[\r\n]`,
  "\\V": String.raw`[^\r\n]`,
  "\\Q": "a backslash before each sign",
  "\\x": String.raw`\u and four digits`,
  "\\0": String.raw`\x and two digits`,
};

/** What a regular expression holds that only Java understands, and what to type. */
export function regexSlip(source: string): string | undefined {
  let isInClass = false;
  for (const { 0: piece, index } of source.matchAll(PIECE)) {
    if (isInClass && (piece === "[" || piece === "&&") && !isPlainBracket(source, index)) {
      return `${piece} inside […] is an ordinary character here, and joins no classes. List the characters in one pair of brackets.`;
    }
    if (piece === "[" || piece === "]") isInClass = piece === "[";
    const ascii = /^\\p\{\w{5}\}$/i.test(piece) && POSIX_CLASSES[piece.slice(3, -1)];
    if (ascii) return `${piece} takes the letters of all scripts here. Type [${ascii}] for Java's meaning.`;
    if (/^\\[A-Za-z0]/.test(piece) && !SHARED_ESCAPE.test(source.slice(index, index + 6))) {
      return `${piece} does not mean here what it means in Java. Type ${INSTEAD[piece] ?? "the characters themselves"} instead.`;
    }
  }
  return undefined;
}

/** Java refuses a class that an inner bracket leaves open, so whoever typed `[[(]` meant the character. */
function isPlainBracket(source: string, index: number): boolean {
  return source[index] === "[" && !/^(?:\\[^]|[^\\\]])*\](?:\\[^]|[^\\[\]]|\[[^\]]*\])*\]/.test(source.slice(index));
}

/** A replacement knows `$0` to `$9`, and a backslash before a character that stands for itself. */
export function replacementSlip(replacement: string, regex: RegExp): string | undefined {
  const groups = new RegExp(`${regex.source}|`, regex.flags).exec("")!.length - 1;
  for (const [piece, digits] of replacement.matchAll(/\\[^]|\$(\d\d?)|\$[&{<]/g)) {
    if (/^\\\D/.test(piece)) continue;
    if (digits === undefined)
      return `${piece} names no group in a replacement. Type $1 for the first group, or $0 for the whole match.`;
    if (Number(digits[0]) > groups) return `the expression has no group ${digits[0]}. Type \\$ for a dollar sign.`;
    if (Number(digits) > 9 && Number(digits) <= groups)
      return `${piece} is group ${digits[0]} and a ${digits[1]}. Type (?:…) for the groups that are not needed.`;
  }
  return undefined;
}
