import { DocgateError, type Problem } from "../errors/docgate-error.js";
import { leadsThrough } from "../fields/field-tree.js";
import type { FieldKind, FieldSettings, InferredField } from "../fields/field.js";
import type { Hash } from "../fields/value.js";
import type { DocumentOptions, FileSource, SourceContext } from "../formats/contract/source.js";
import { compileProgram, type Program } from "../language/program.js";

/** A source with its compiled program. */
export class Runner {
  readonly program: Program<unknown>;
  /** The characters of fixed text in the program, and the number of places where it prints. */
  readonly size = { characters: 0, prints: 0 };
  readonly source: Omit<FileSource, "tokens">;

  constructor({ tokens, ...source }: FileSource, settings: readonly FieldSettings[], context: SourceContext) {
    this.source = source;
    const { markup, literalsAreMarkup } = source;
    const kinds = new Map(
      settings.flatMap(({ path, kind }) => (kind && this.#allows(kind) ? [[path, kind] as const] : [])),
    );
    const asFreeMarker = context.asFreeMarker && literalsAreMarkup;
    this.program = compileProgram(tokens, { ...context, markup, literalsAreMarkup, asFreeMarker, kinds });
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

  /** Only a source whose literals are markup checks the markup in data. */
  #allows(kind: FieldKind): boolean {
    return kind !== "WORD_XML" || this.source.literalsAreMarkup;
  }

  /** What the branches that faulty data takes would demand too, so that one error lists every fault. */
  demands(data: Hash, options: DocumentOptions, known: readonly Problem[]): Problem[] {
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
