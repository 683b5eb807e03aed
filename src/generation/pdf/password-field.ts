// `pdf.passwordField`: each record holds the password of its own PDF.
import { badArgument, DocgateError, type Problem } from "../../errors/docgate-error.js";
import type { Field } from "../../fields/field.js";
import { passwordFault } from "../../finishing/finishing.js";

type Holder = Record<string, unknown>;

const PATH = /^[^.[\]]{1,200}(\.[^.[\]]{1,200}){0,9}$/;

const isHolder = (value: unknown): value is Holder => typeof value === "object" && value !== null;

/** `a` and `a.b` for `a.b`. */
function pathsDownTo(path: string): string[] {
  return path.split(".").map((_, depth, names) => names.slice(0, depth + 1).join("."));
}

export function checkPasswordField(path: string): void {
  if (PATH.test(path)) return;
  throw badArgument("options.pdf.passwordField", 'It must be a path outside any list, such as "employee.pin".');
}

/** The fields that a record needs for the password, beyond `known`. */
export function passwordFields(path: string, known: readonly Field[]): Field[] {
  return pathsDownTo(path)
    .filter((step) => !known.some((field) => field.path === step))
    .map((step) => {
      const name = step.split(".").at(-1)!;
      const kind = step === path ? "TEXT" : "OBJECT";
      return { path: step, graphqlName: name, label: name, kind, required: false, options: [], locations: [] };
    });
}

/** The keys that may stand for each step of the path: its name, and the one that GraphQL gives it. */
function keysAlong(path: string, fields: readonly Field[]): string[][] {
  return pathsDownTo(path).map((step) => {
    const name = step.split(".").at(-1)!;
    return [name, fields.find((field) => field.path === step)?.graphqlName ?? name];
  });
}

/** The value as it was sent, never formatted. Fails with INVALID_DATA. */
export function passwordIn(data: unknown, path: string, fields: readonly Field[]): string {
  let value = data;
  for (const keys of keysAlong(path, fields)) {
    const holder = isHolder(value) ? value : {};
    const key = keys.find((name) => Object.hasOwn(holder, name));
    value = key && holder[key];
  }
  const password = typeof value === "string" || Number.isSafeInteger(value) ? String(value) : undefined;
  const message = password === undefined ? "The PDF's password is needed here, as text." : passwordFault(password);
  if (message) throw DocgateError.fromProblems("INVALID_DATA", [{ code: "INVALID_PASSWORD", path, message }]);
  return password!;
}

/** A copy of the data that lacks the password. */
export function withoutPassword(data: unknown, path: string, fields: readonly Field[]): unknown {
  function without(holder: unknown, [keys = [], ...deeper]: string[][]): unknown {
    if (!isHolder(holder)) return holder;
    const copy = { ...holder };
    for (const key of keys.filter((name) => Object.hasOwn(holder, name))) {
      if (deeper.length > 0) copy[key] = without(holder[key], deeper);
      else delete copy[key];
    }
    return copy;
  }
  return without(data, keysAlong(path, fields));
}

/** A template may use the field too, and a message about its value would quote it. */
export function hidingPassword(problems: readonly Problem[], path: string | null | undefined): Problem[] {
  const message = "The value does not suit the template's field. It is not shown, since it is the PDF's password.";
  return problems.map((problem) => {
    const mayQuote = path && problem.path === path && problem.code !== "INVALID_PASSWORD";
    return mayQuote ? { ...problem, message } : problem;
  });
}

/** Keeps the password out of the failure of `work`. */
export async function keepingPassword<Result>(
  path: string | null | undefined,
  work: () => Promise<Result>,
): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    if (!path || !(error instanceof DocgateError) || error.code !== "INVALID_DATA" || error.problems.length === 0)
      throw error;
    throw DocgateError.fromProblems(error.code, hidingPassword(error.problems, path));
  }
}
