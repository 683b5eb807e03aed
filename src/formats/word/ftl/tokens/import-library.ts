import type { Token } from "../../../../language/host.js";
import { mapExpression, mapTagExpressions, mapTokenExpressions } from "../../../../language/map-expression.js";
import { emptyTag } from "../../../../language/parse/read-tag.js";
import type { Expression, Tag } from "../../../../language/syntax.js";

const ASSIGNS = new Set(["assign", "global"]);

/**
 * The tokens of an `<#import>`: its macros, functions and variables get the library's name in front, and what it prints
 * is dropped.
 */
export function asLibrary<State>(tokens: readonly Token<State>[], library: string, { place }: Tag): Token<State>[] {
  const tags = tokens.filter((token) => token.type === "tag");
  const macros = new Set(tags.flatMap(({ name, macro }) => (name === "macro" && macro ? macro : [])));
  const bound = new Set(tags.flatMap(({ name, binds }) => (ASSIGNS.has(name) ? [] : binds)));
  const variables = new Set(
    tags.flatMap(({ name, binds }) => (name === "assign" ? binds : [])).filter((name) => !bound.has(name)),
  );
  const qualify = (name: string, among: ReadonlySet<string>): string => (among.has(name) ? `${library}.${name}` : name);
  const rename = (node: Expression): Expression | undefined => {
    if (node.type === "variable") return { ...node, name: qualify(node.name, variables) };
    if (node.type !== "call") return undefined;
    return { ...node, name: qualify(node.name, macros), args: node.args.map((arg) => mapExpression(arg, rename)) };
  };
  const renamed = tokens.map((token) => {
    if (token.type !== "tag") return mapTokenExpressions(token, rename);
    const binds = token.binds.map((name) => qualify(name, variables));
    return { ...mapTagExpressions(token, rename), binds, macro: token.macro && qualify(token.macro, macros) };
  });
  const silence = (role: Tag["role"]): Tag => ({ ...emptyTag("assign", role), place, binds: [`${library} output`] });
  return [silence("open"), ...renamed, silence("close")];
}

/** Reads `library.name` as the library's variable. */
export function withLibraries<State>(token: Token<State>, libraries: ReadonlySet<string>): Token<State> {
  if (libraries.size === 0) return token;
  return mapTokenExpressions(token, (node) => {
    if (node.type !== "member" || node.target.type !== "variable" || !libraries.has(node.target.name)) return undefined;
    return { type: "variable", name: `${node.target.name}.${node.name}` };
  });
}
