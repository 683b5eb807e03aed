/** A file's name without its endings, and without the number that a browser gives a second download. */
export function bareName(fileName: string): string {
  return fileName
    .replace(/(\.(docx?|do[ct][xm]|xls[xmb]?|xlt[xm]|p(pt|ot|ps)[xm]?|xml|ftl|(template\.)?pdf|(pack\.)?json))+$/i, "")
    .replace(/\s*\(\d+\)$/, "");
}

/** A template name from a file name: "Work Permit (2).docx" gives "work-permit". Empty if no letter is Latin. */
export function suggestName(fileName: string): string {
  return bareName(fileName)
    .replace(/(\p{Ll})(\p{Lu})/gu, "$1-$2")
    .toLowerCase()
    .replaceAll("ß", "ss")
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .replace(/[^a-z0-9]+/g, "-")
    .replace(/^[^a-z]+|-$/g, "");
}
