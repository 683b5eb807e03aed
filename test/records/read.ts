import { describeProblem, DocgateError } from "../../src/errors/docgate-error.js";
import { openRecords } from "../../src/records/open-records.js";
import { fieldsOf } from "../fields/schema.js";

export async function collect(file) {
  const records = [];
  for await (const record of file) records.push(record);
  return records;
}

export function open(input, uses, { settings, ...options } = {}) {
  return openRecords(Buffer.from(input), { fields: fieldsOf(uses, settings), ...options });
}

/** The records' data, or else all that is wrong as one text. */
export async function read(input, uses, options) {
  try {
    const records = await collect(await open(input, uses, options));
    const problems = records.flatMap((record) => record.problems);
    return problems.length > 0 ? problems.map(describeProblem).join("\n") : records.map(({ data }) => data);
  } catch (error) {
    if (error instanceof DocgateError) return error.message;
    throw error;
  }
}

/** The records' data, and each warning's code and place. */
export async function told(input, uses, options) {
  const file = await open(input, uses, options);
  await collect(file);
  const records = await collect(file);
  const warnings = file.warnings.map(({ code, location }) => (location ? `${code} ${location}` : code));
  return { data: records.map(({ data }) => data), warnings };
}
