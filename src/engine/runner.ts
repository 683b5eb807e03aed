import { DocgateError, type Problem } from "../errors/docgate-error.js";
import type { FieldKind, FieldSettings, InferredField } from "../fields/field.js";
import type { Hash } from "../fields/value.js";
import type { DocumentOptions, FileSource, SourceContext } from "../formats/contract/source.js";
import { compileProgram, type Program } from "../language/program.js";
import type { OutputFormat } from "./formats.js";

export interface RunOptions extends DocumentOptions {
  /** Left out by a run that only checks the data. */
  format?: OutputFormat;
}

/** A program's output, ready to become a file. */
export type Finish = (format: OutputFormat) => Buffer | Promise<Buffer>;

/** A source with its compiled program. */
export class Runner {
  readonly program: Program<unknown>;
  /** The characters of fixed text in the program, and the number of places where it prints. */
  readonly size = { characters: 0, prints: 0 };
  readonly source: Omit<FileSource, "tokens">;

  constructor(
    { tokens, ...source }: FileSource,
    settings: readonly FieldSettings[],
    { limits, faults, warnings, asFreeMarker }: SourceContext,
  ) {
    const { markup, literalsAreMarkup } = (this.source = source);
    const kinds = new Map(
      settings.flatMap(({ path, kind }) => (kind && this.#allows(kind) ? [[path, kind] as const] : [])),
    );
    this.program = compileProgram(tokens, {
      markup,
      literalsAreMarkup,
      asFreeMarker: asFreeMarker && literalsAreMarkup,
      kinds,
      limits,
      faults,
      warnings,
    });
    for (const token of tokens) {
      if (token.type === "fixed") this.size.characters += token.text.length;
      else this.size.prints++;
    }
  }

  get fields(): InferredField[] {
    return this.program.fields.map((field) => ({
      ...field,
      alternatives: field.alternatives.filter((kind) => this.#allows(kind)),
    }));
  }

  /** Only a hand-edited .ftl checks the markup in data. */
  #allows(kind: FieldKind): boolean {
    return kind !== "WORD_XML" || this.source.literalsAreMarkup;
  }

  run(data: Hash, options: RunOptions, previous?: unknown): Finish | Promise<Finish> {
    const { source } = this;
    const state = source.begin(previous, options.format, options);
    const { locale, timeZone, now, onWarning } = options;
    const output = this.program.run(data, { state, locale, timeZone, now, onWarning });
    const preparing = source.prepareRerun?.(state);
    if (!preparing) return (format) => source.finish(output, state, format);
    return preparing.then(() => this.run(data, options, state));
  }

  /** What the branches that faulty data takes would demand too, so that one answer lists every fault. */
  demands(data: Hash, options: RunOptions, known: readonly Problem[]): Problem[] {
    const faulty = known.flatMap(({ path }) => path ?? []);
    // Without an optional value the template would take a branch that the caller did not mean.
    const optional = this.program.fields.filter(({ required }) => !required).map(({ path }) => path);
    const mayMislead = faulty.some((path) => optional.includes(path.replace(/\[\d+\]/g, "[]").replace(/(\[\])+$/, "")));
    if (optional.length === 0 || faulty.length < known.length || mayMislead) return [];
    try {
      this.program.run(data, { ...options, onWarning: undefined, state: this.source.begin() });
      return [];
    } catch (error) {
      if (!(error instanceof DocgateError)) throw error;
      const isNew = (path: string): boolean =>
        !faulty.some((other) => leadsThrough(path, other) || leadsThrough(other, path));
      return error.problems.filter(({ code, path }) => code === "REQUIRED" && path !== undefined && isNew(path));
    }
  }
}

function leadsThrough(path: string, outer: string): boolean {
  return path.startsWith(outer) && /^($|[.[])/.test(path.slice(outer.length));
}
