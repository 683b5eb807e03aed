import { expect } from "vitest";
import { compile } from "../../src/index.js";
import { readResult } from "./read-result.js";
import { faultsOf } from "./soundness.js";

/** Compiles, renders (the sample data if there is none) and insists on a sound file. */
export async function render(file, data, { compile: compileOptions, ...options } = {}) {
  const template = await compile(file, compileOptions);
  const bytes = await template.render(data ?? (await template.sampleData()), options);
  expect(faultsOf(bytes)).toEqual([]);
  return readResult(bytes);
}

export async function kindsOf(file, options) {
  return Object.fromEntries((await compile(file, options)).fields.map(({ path, kind }) => [path, kind]));
}

/** The error of a promise that must fail. */
export function failure(promise) {
  return promise.then(
    () => expect.unreachable("it was accepted"),
    (error) => error,
  );
}

/** The faults that refuse a template, as "location: message". */
export async function refusalOf(file, options) {
  const error = await failure(compile(file, options));
  expect(error.code, error.stack).toBe("INVALID_TEMPLATE");
  return error.problems.map(({ location, message }) => `${location}: ${message}`);
}

/** The warnings about one document. */
export async function documentWarnings(file, data, { compile: compileOptions, ...options } = {}) {
  const warnings = [];
  const template = await compile(file, compileOptions);
  await template.render(data, { ...options, onWarning: (warning) => warnings.push(warning) });
  return warnings;
}

export async function warningsOf(file, options) {
  return (await compile(file, options)).warnings.map(
    ({ code, location, message }) => `${code} ${location}: ${message}`,
  );
}
