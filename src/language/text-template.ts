import { DocgateError, type Problem } from "../errors/docgate-error.js";
import { DEFAULT_LIMITS, type Limits } from "../errors/limits.js";
import type { FieldKind, InferredField } from "../fields/field.js";
import type { Hash } from "../fields/value.js";
import { fault } from "./fault.js";
import type { Markup, Token } from "./host.js";
import { plain } from "./literal-markup.js";
import { MarkerScanner } from "./marker-scanner.js";
import { compileProgram, type RunOptions } from "./program.js";

export interface TextOptions {
  kinds?: ReadonlyMap<string, FieldKind>;
  limits?: Limits;
  /** Names the text in faults. Default: "text". */
  location?: string;
}

export interface TextTemplate {
  readonly fields: InferredField[];
  /** Takes validated data. */
  render(data: Hash, options?: Omit<RunOptions<undefined>, "state">): string;
}

export const PLAIN_TEXT: Markup = {
  textOf: (output) => output,
  compress: (output) => output.trim().replace(/\s+/g, (space) => /\r\n?|\n/.exec(space)?.[0] ?? " "),
};

/** Compiles plain text with markers, such as a file name. Fails with INVALID_TEMPLATE. */
export function compileText(source: string, options: TextOptions = {}): TextTemplate {
  const { kinds = new Map(), limits = DEFAULT_LIMITS, location = "text" } = options;
  const faults: Problem[] = [];
  const scanner = new MarkerScanner(faults);
  const tokens: Token<undefined>[] = [];
  let at = 0;
  for (const span of scanner.scan(source, location)) {
    tokens.push({ type: "fixed", text: source.slice(at, span.start) });
    at = span.end;
    if (span.type === "tag") tokens.push(span.tag);
    else if (span.type !== "print") faults.push(fault(span.place, `plain text cannot hold a ${span.type}`));
    else tokens.push({ type: "print", expression: span.expression, place: span.place, write: plain });
  }
  scanner.finish();
  tokens.push({ type: "fixed", text: source.slice(at) });

  const program = compileProgram(tokens, { markup: PLAIN_TEXT, literalsAreMarkup: false, kinds, limits, faults });
  if (faults.length > 0) throw DocgateError.fromProblems("INVALID_TEMPLATE", faults);
  return { fields: program.fields, render: (data, given) => program.run(data, { ...given, state: undefined }) };
}
