import type { Problem } from "../errors/docgate-error.js";
import type { Token } from "./host.js";
import { AutoEscaping } from "./parse/auto-escaping.js";
import { lexFtl, type FtlSegment } from "./parse/lex-ftl.js";
import { toSnakeCase } from "./parse/make-builtin.js";
import { strippedWhitespace } from "./parse/stripped-whitespace.js";
import type { Expression, Place, Tag } from "./syntax.js";

/** An offset is into the source. */
export interface FtlHost<State> {
  print(expression: Expression, place: Place, offset: number): Token<State>;
  /** May cut fixed text to put actions between. Default: one fixed token. */
  fixed?(text: string, offset: number): Token<State>[];
}

/** Reads a hand-edited .ftl by FreeMarker's own rules. */
export function tokenizeFtl<State>(
  source: string,
  faults: Problem[],
  host: FtlHost<State>,
  asFreeMarker = false,
): Token<State>[] {
  const pieces = lexFtl(source, faults);
  const tags = pieces.flatMap((piece) => (piece.type === "tag" ? [piece.tag] : []));
  const stripped = strippedWhitespace(source, pieces, !tags.some(keepsWhitespace));
  const tokens: Token<State>[] = [];
  let next = 0;
  let printsNothingForMissing = false;
  const escaping = new AutoEscaping();

  const addText = ({ start, end }: FtlSegment): void => {
    for (let from = start; from < end;) {
      const [cutStart, cutEnd] = stripped[next] && stripped[next]![0] < end ? stripped[next++]! : [end, end];
      const text = source.slice(from, Math.max(from, cutStart));
      if (text) for (const token of host.fixed?.(text, from) ?? [{ type: "fixed", text }]) tokens.push(token);
      from = Math.max(from, cutEnd);
    }
  };

  for (const piece of pieces) {
    if (piece.type === "text") addText(piece);
    else if (piece.type === "print") {
      const optional: Expression = { type: "default", target: { type: "group", inner: piece.expression } };
      const expression = printsNothingForMissing ? optional : piece.expression;
      tokens.push(host.print(asFreeMarker ? escaping.apply(expression) : expression, piece.place, piece.start));
    } else if (piece.tag.name === "setting" && piece.tag.labels?.[0] === "classic_compatible") {
      printsNothingForMissing = isTrue(piece.tag.expressions[0]);
    } else if (piece.tag.name !== "comment") {
      escaping.follow(piece.tag);
      tokens.push(piece.tag);
    }
  }
  return tokens;
}

/** The source with every marker, tag and comment turned into spaces, so that offsets stay. */
export function maskFtl(source: string): string {
  return lexFtl(source, [])
    .map(({ type, start, end }) => (type === "text" ? source.slice(start, end) : " ".repeat(end - start)))
    .join("");
}

function keepsWhitespace({ name, labels = [], expressions }: Tag): boolean {
  const index = labels.map(toSnakeCase).indexOf("strip_whitespace");
  return name === "ftl" && index >= 0 && !isTrue(expressions[index]);
}

function isTrue(expression: Expression | undefined): boolean {
  return expression !== undefined && "value" in expression && /^(?:true|yes|t|y)$/.test(String(expression.value));
}
