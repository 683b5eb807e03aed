import { compile } from "../engine/compile.js";
import { DocgateError, type Problem } from "../errors/docgate-error.js";
import type { Limits } from "../errors/limits.js";
import type { FieldSettings, Json } from "../fields/field.js";
import { NOT_CARRIED } from "./writing/marker-writer.js";

export interface Verdict {
  /** The settings to upload the file with. */
  fields: FieldSettings[];
  /** Why it does not compile, apart from the tags that were not carried, or why it refuses a sample. */
  problems: Problem[];
  /** Keys of the samples that no marker reads. Data that has them needs `ignoreUnknown`. */
  unusedKeys: string[];
}

function problemsOf(error: unknown): readonly Problem[] {
  if (!(error instanceof DocgateError)) throw error;
  return error.problems.length > 0 ? error.problems : [{ code: error.code, message: error.message }];
}

/** Compiles the converted file and renders each sample with it. */
export async function verify(
  bytes: Buffer,
  pinned: FieldSettings[],
  samples: readonly Json[],
  limits: Limits,
): Promise<Verdict> {
  const verdict: Verdict = { fields: pinned, problems: [], unusedKeys: [] };
  try {
    let template = await compile(bytes, { inheritedFields: pinned, limits });
    const guessed = template.warnings.flatMap(({ code, path }) => (code === "GUESSED_LIST" && path ? [path] : []));
    verdict.fields = [
      ...template.settings,
      ...[...new Set(guessed)].map((path) => ({ path, kind: "OBJECT" as const })),
    ];
    if (guessed.length > 0) template = await compile(bytes, { fields: verdict.fields, limits });
    const unused = new Set<string>();
    for (const [index, sample] of samples.entries()) {
      for (const { code, path } of await template.validate(sample))
        if (code === "UNKNOWN_FIELD" && path) unused.add(path.replace(/\[\d+\]/g, "[]"));
      const found = await template.render(sample, { ignoreUnknown: true }).then(() => [], problemsOf);
      verdict.problems.push(
        ...found.map((problem) => ({ ...problem, message: `${problem.message} (sample ${index + 1})` })),
      );
    }
    verdict.unusedKeys = [...unused];
  } catch (error) {
    verdict.problems.push(...problemsOf(error).filter(({ message }) => !message.includes(NOT_CARRIED)));
  }
  return verdict;
}
