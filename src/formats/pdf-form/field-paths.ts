const PATH = /^[\p{L}_][\p{L}\p{N}_-]*(\.[\p{L}_][\p{L}\p{N}_-]*)*$/u;
/** Adobe's Designer names a field by all that holds it, as in `form1[0].Page1[0].City[0]`. */
const DESIGNER_NAME = /([^.]+)\[(\d+)\]$/;

/** A path in the data for each of a form's names. No two are equal, and none leads through another. */
export function fieldPaths(names: readonly string[]): string[][] {
  const groups = new Set(names.filter((name) => PATH.test(name)).flatMap(groupsOf));
  const keepsItsName = (name: string): boolean => PATH.test(name) && !groups.has(name);
  const taken = new Set([...groups, ...names.filter(keepsItsName)]);
  const given = new Set<string>();
  return names.map((name) => {
    if (keepsItsName(name) && !given.has(name)) {
      given.add(name);
      return name.split(".");
    }
    const wanted = flatName(name);
    let free = wanted;
    for (let number = 2; taken.has(free); number++) free = `${wanted}_${number}`;
    taken.add(free);
    return [free];
  });
}

/** `a` and `a.b` for `a.b.c`. */
export function groupsOf(name: string): string[] {
  return Array.from(name.matchAll(/\./g), ({ index }) => name.slice(0, index));
}

function flatName(name: string): string {
  const [, last = name, index = "0"] = DESIGNER_NAME.exec(name) ?? [];
  const numbered = index === "0" ? last : `${last}_${index}`;
  return numbered.replace(/[.[\]\p{Cc}]/gu, "_").trim() || "field";
}
