import { didYouMean } from "../../errors/did-you-mean.js";
import { MarkerError } from "../fault.js";
import type { Tag } from "../syntax.js";
import { calledName, DIRECTIVES, readCall, UNSUPPORTED } from "./directives.js";
import { ExpressionParser, type Greater } from "./expression-parser.js";
import { Lexer, search } from "./lexer.js";

const ALIASES = new Map([
  ["foreach", "list"],
  ["function", "macro"],
]);

/** The start of a tag, such as `</#if` or `[@`. */
export interface TagHead {
  closer: ">" | "]";
  closing: boolean;
  isCall: boolean;
  /** The directive as typed. */
  word: string;
  end: number;
}

const HEAD = /([<[])(\/?)(?:@|#([A-Za-z_]*))/y;

export function readHead(text: string, start: number): TagHead {
  const [, bracket, slash, word] = search(HEAD, text, start)!;
  const closer = bracket === "<" ? ">" : "]";
  return { closer, closing: slash === "/", isCall: word === undefined, word: word ?? "", end: HEAD.lastIndex };
}

/** Reads a tag up to its closing bracket. The caller gives it its place. */
export function readTag(text: string, head: TagHead, typed: boolean): { tag: Tag; end: number } {
  if (head.closer === "]") return readTagWith(text, head, typed, "operator");
  // Authors write `<#if total > 100>`, which FreeMarker would end at the first `>` and then fail on.
  if (typed && /^(?:else)?if$/i.test(head.word)) {
    try {
      return readTagWith(text, head, typed, "guess");
    } catch (error) {
      if (!(error instanceof MarkerError)) throw error;
    }
  }
  return readTagWith(text, head, typed, "end");
}

/** A stand-in for a mistyped tag, as near to what was meant as can be told. */
export function brokenTag(head: TagHead, source: string): Tag | undefined {
  const name = head.isCall ? "call" : /"(.*)"/.exec(didYouMean(head.word, DIRECTIVES.keys()))?.[1];
  if (!name || UNSUPPORTED.has(head.word) || ["include", "layout", "import", "noparse"].includes(name))
    return undefined;
  const selfClosed = /\/.$/.test(source);
  const role = head.closing ? "close" : (DIRECTIVES.get(name)?.role ?? (selfClosed ? "single" : "open"));
  const tag: Tag = { ...emptyTag(name, role), broken: true };
  if (role !== "close" && role !== "single") tag.expressions.push({ type: "list", items: [] });
  const variable = /\sas\s+([\p{L}\p{N}_]+)/u.exec(source)?.[1];
  if (variable) tag.binds.push(variable);
  if (tag.name === "macro") tag.macro = /\s([\p{L}\p{N}_-]+)/u.exec(source)?.[1];
  return tag;
}

export function emptyTag(name: string, role: Tag["role"]): Tag {
  const place = { location: "", source: "" };
  return { type: "tag", name: ALIASES.get(name) ?? name, role, place, expressions: [], binds: [] };
}

function readTagWith(text: string, head: TagHead, typed: boolean, greater: Greater): { tag: Tag; end: number } {
  const lexer = new Lexer(text, head.end, typed);
  const parser = new ExpressionParser(lexer, greater);
  const tag = head.isCall ? call(head, lexer, parser) : directive(head, lexer, parser);
  if (!head.closing && lexer.accept(`/${head.closer}`)) {
    if (head.isCall) tag.role = "single";
    return { tag, end: lexer.position };
  }
  const { start } = lexer.peek();
  if (text[start] !== head.closer) throw lexer.unexpected(`"${head.closer}"`);
  return { tag, end: start + 1 };
}

function call(head: TagHead, lexer: Lexer, parser: ExpressionParser): Tag {
  const tag = emptyTag("call", head.closing ? "close" : "open");
  if (!head.closing) readCall(tag, lexer, parser);
  else if (lexer.peek().type === "name") tag.macro = calledName(lexer);
  return tag;
}

function directive({ word, closing }: TagHead, lexer: Lexer, parser: ExpressionParser): Tag {
  const name = word.toLowerCase();
  const known = DIRECTIVES.get(name);
  if (!known) throw new MarkerError(describeUnknown(word));
  if (closing && known.role !== "open" && !known.mayClose) throw new MarkerError(`#${name} has no closing tag`);
  if (name === "else" && lexer.sees("if")) throw new MarkerError("write #elseif as one word");
  const tag = emptyTag(name, closing ? "close" : known.role);
  if (!closing) known.read?.(tag, lexer, parser);
  return tag;
}

function describeUnknown(word: string): string {
  if (!word) return "the directive's name must follow the # directly, as in <#if …> and </#if>";
  const instead = UNSUPPORTED.get(word);
  if (instead) return `#${word} is not supported; ${instead}`;
  return `#${word} is not a known directive.${didYouMean(word, DIRECTIVES.keys())}`;
}
