// Only a WORD_XML field may hold markup. Its `<` and `&` travel as control characters, which no other data holds, so
// that it can be joined to other text and still be told apart when it is printed.
export const DATA_TAG_START = "\x10";
export const DATA_ENTITY_START = "\x11";

export function markData(text: string): string {
  return /[<&]/.test(text) ? text.replaceAll("<", DATA_TAG_START).replaceAll("&", DATA_ENTITY_START) : text;
}

export function unmarkData(text: string): string {
  return text.replaceAll(DATA_TAG_START, "<").replaceAll(DATA_ENTITY_START, "&");
}
