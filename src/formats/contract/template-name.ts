/** The catalog's name for a file that an .ftl names: `parts/classTr.ftl` is `parts-class-tr`. */
export function templateNameOf(path: string): string {
  return path
    .replace(/(\.(ftl[hx]?|xml|docx|dotx))+$/i, "")
    .replace(/([a-z\d])([A-Z])/g, "$1-$2")
    .toLowerCase()
    .replace(/[^a-z\d]+/g, "-")
    .replace(/^-|-$/g, "");
}

/** The names that an include may mean, the likeliest first: as written, then without more and more of its folders. */
export function namesMeantBy(written: string): string[] {
  const steps = written.split(/[/\\]/).slice(-8);
  return [...new Set([written, ...steps.map((_, index) => templateNameOf(steps.slice(index).join("/")))])].filter(
    Boolean,
  );
}
