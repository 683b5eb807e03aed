import type { RenderOptions } from "../../engine/template.js";
import { DocgateError } from "../../errors/docgate-error.js";
import type { Limits } from "../../errors/limits.js";
import { buildSchema } from "../../fields/build-schema.js";
import { isWithin } from "../../fields/field-tree.js";
import type { Field } from "../../fields/field.js";
import { createValidator, type Validator } from "../../fields/validator.js";
import { compileText } from "../../language/text-template.js";

const LONGEST_SOURCE = 1000;

export function hasMarkers(fileName: string | undefined): fileName is string {
  return /\$\{|[<[]#/.test(fileName ?? "");
}

/** Faults of the name are placed in the option, not in the template. */
function asOption<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof DocgateError) || error.problems.length === 0) throw error;
    throw DocgateError.fromProblems(
      "INVALID_DATA",
      error.problems.map((problem) => ({ ...problem, location: "fileName" })),
    );
  }
}

/** A file name with markers. It may use fields that the template does not have, such as a customer number. */
export class FileNamer {
  /** The fields that only the name uses. */
  readonly ownFields: readonly Field[];
  readonly #text: ReturnType<typeof compileText>;
  readonly #validate: Validator;

  constructor(source: string, templateFields: readonly Field[], limits: Limits) {
    if (source.length > LONGEST_SOURCE) {
      throw new DocgateError(
        "LIMIT_EXCEEDED",
        `A fileName with markers can have at most ${LONGEST_SOURCE} characters.`,
      );
    }
    const kinds = new Map(templateFields.map(({ path, kind }) => [path, kind]));
    this.#text = asOption(() => compileText(source, { kinds, limits }));
    const used = this.#text.fields;
    this.ownFields = buildSchema(used, { limits, faults: [] }).fields.filter(({ path }) => !kinds.has(path));
    const isNeeded = ({ path }: Field): boolean =>
      used.some((use) => use.path === path || isWithin(use.path, path) || `${use.path}[]` === path);
    this.#validate = createValidator([...templateFields.filter(isNeeded), ...this.ownFields], limits);
  }

  /** Not yet safe for a file system. Fails with INVALID_DATA. */
  async name(
    data: unknown,
    { locale, dataLocale = locale, timeZone, now }: RenderOptions,
    templateLocale = "en-US",
  ): Promise<string> {
    const { value, problems } = await this.#validate(data, { locale: dataLocale, timeZone, ignoreUnknown: true });
    return asOption(() => {
      if (problems.length > 0) throw DocgateError.fromProblems("INVALID_DATA", problems);
      return this.#text.render(value, { locale: locale ?? templateLocale, timeZone: timeZone ?? "UTC", now });
    });
  }
}
