import { Decimal } from "decimal.js";
import { describeProblem, DocgateError } from "../../src/errors/docgate-error.js";
import { DEFAULT_LIMITS } from "../../src/errors/limits.js";
import { buildSchema } from "../../src/fields/build-schema.js";
import { sampleData } from "../../src/fields/sample-data.js";
import { createValidator } from "../../src/fields/validator.js";
import { createHash, Moment } from "../../src/fields/value.js";
import { writeMarked } from "../../src/language/literal-markup.js";
import { compileProgram } from "../../src/language/program.js";
import { compileText, PLAIN_TEXT } from "../../src/language/text-template.js";
import { tokenizeFtl } from "../../src/language/tokenize-ftl.js";
import { escapeText } from "../../src/package/xml/escape.js";

/** JSON as a template sees it, whatever its fields are. Strings shaped like ISO 8601 are dates. */
export function toValue(json) {
  if (json === null) return undefined;
  if (typeof json === "number") return new Decimal(json);
  if (Array.isArray(json)) return json.map(toValue);
  if (typeof json === "object") {
    return Object.assign(createHash(), Object.fromEntries(Object.entries(json).map(([k, v]) => [k, toValue(v)])));
  }
  if (/^\d{4}-\d\d-\d\d$/.test(json)) return new Moment("date", Date.parse(json), true);
  return /^\d{4}-\d\d-\d\dT.*Z$/.test(json) ? new Moment("datetime", Date.parse(json), false) : json;
}

export function compile(source, { kinds = {}, limits = {} } = {}) {
  const options = { kinds: new Map(Object.entries(kinds)), limits: { ...DEFAULT_LIMITS, ...limits }, location: "here" };
  return compileText(source, options);
}

/** Renders typed text with data that has passed the validator for the inferred fields. */
export function render(source, data = {}, { kinds, limits, ...options } = {}) {
  const template = compile(source, { kinds, limits });
  const { value, problems } = createValidator(schemaOf(template), DEFAULT_LIMITS)(data, options);
  if (problems.length > 0) throw DocgateError.fromProblems("INVALID_DATA", problems);
  return template.render(value, options);
}

export function schemaOf({ fields }) {
  return buildSchema(fields, { limits: DEFAULT_LIMITS, faults: [] }).fields;
}

export function renderSample(source) {
  return render(source, sampleData(schemaOf(compile(source))));
}

export function compileTokens(tokens, options = {}) {
  const faults = options.faults ?? [];
  const defaults = { markup: PLAIN_TEXT, literalsAreMarkup: false, kinds: new Map(), limits: DEFAULT_LIMITS };
  const program = compileProgram(tokens, { ...defaults, ...options, faults });
  if (faults.length > 0) throw DocgateError.fromProblems("INVALID_TEMPLATE", faults);
  return program;
}

/** With `xml`, data is escaped and the template's literals are markup. */
export function compileFtl(source, { xml = false } = {}) {
  const faults = [];
  const write = xml ? (text) => writeMarked(text, escapeText) : (text) => text;
  const print = (expression, place) => ({ type: "print", expression, place, write });
  return compileTokens(tokenizeFtl(source, faults, { print }), { faults, literalsAreMarkup: xml });
}

export function renderFtl(source, data = {}, { xml, ...options } = {}) {
  return compileFtl(source, { xml }).run(toValue(data), options);
}

export function failureOf(attempt) {
  try {
    attempt();
  } catch (error) {
    if (error instanceof DocgateError) return error;
    throw error;
  }
  throw new Error("Nothing failed.");
}

export const problemsOf = (attempt) => failureOf(attempt).problems.map(describeProblem);

/** `name:KIND`, with a `?` after an optional field. */
export function describeFields({ fields }) {
  return fields.map(({ path, kind, required }) => `${path}:${kind}${required ? "" : "?"}`).join(" ");
}
