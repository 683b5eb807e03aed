import { DEFAULT_LIMITS } from "../../src/errors/limits.js";
import { buildSchema } from "../../src/fields/build-schema.js";
import { createValidator } from "../../src/fields/validator.js";
import { describeProblem } from "../../src/errors/docgate-error.js";
import { entriesOf, isHash, LocalizedText, Moment } from "../../src/fields/value.js";
import { Picture } from "../../src/pictures/picture.js";
import { Decimal } from "decimal.js";

/** `"items:LIST"`, `"note?"` (optional text), `"size:CHOICE(S|M)"`, or an object for anything else. */
export function infer(...uses) {
  return uses.map((use) => {
    const [, path, optional, kind = "TEXT", options] = /^(.*?)(\?)?(?::(\w+)(?:\((.*)\))?)?$/s.exec(use.path ?? use);
    return {
      kind,
      required: !optional,
      locations: ["body, paragraph 1"],
      options: options?.split("|") ?? [],
      alternatives: kind === "TEXT" ? ["NUMBER", "DATE", "DATETIME", "BOOLEAN"] : [],
      ...(typeof use === "object" && use),
      path,
    };
  });
}

export function build(uses, options = {}) {
  const faults = [];
  return { ...buildSchema(infer(...uses), { limits: DEFAULT_LIMITS, faults, ...options }), faults };
}

export function fieldsOf(uses, settings = [], previous = []) {
  const { fields, faults } = build(uses, { settings, previous });
  if (faults.length > 0) throw new Error(faults.map(describeProblem).join("\n"));
  return fields;
}

/** Validated data in a form that is easy to compare. */
export function plain(value) {
  if (value instanceof Decimal) return `#${value.toFixed()}`;
  if (value instanceof Moment) {
    return `${value.type} ${new Date(value.epochMs).toISOString().slice(0, value.floating ? -1 : undefined)}`;
  }
  if (value instanceof LocalizedText) return [...value.texts];
  if (value instanceof Picture) return `${value.format} ${value.width}x${value.height}`;
  if (Array.isArray(value)) return value.map(plain);
  return isHash(value) ? Object.fromEntries(entriesOf(value).map(([key, each]) => [key, plain(each)])) : value;
}

/** The validated data, or its problems as lines. */
export async function check(fields, data, options = {}) {
  const { value, problems } = await createValidator(fields, DEFAULT_LIMITS)(data, options);
  return problems.length > 0 ? problems.map((problem) => `${problem.code} ${describeProblem(problem)}`) : plain(value);
}
