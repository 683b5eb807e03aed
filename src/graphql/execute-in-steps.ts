import {
  execute,
  getOperationAST,
  getVariableValues,
  Kind,
  type ExecutionArgs,
  type ExecutionResult,
  type GraphQLError,
} from "graphql";
import { collectFields } from "graphql/execution/collectFields.js";
import { DocgateError } from "../errors/docgate-error.js";

/** The values of a request's mutations that have succeeded, by their keys in the answer, and resolvers' own notes. */
export type Made = Map<string, unknown>;

const PASSING_CODES: readonly unknown[] = ["BUSY", "UNAVAILABLE", "CONVERTER_UNAVAILABLE"];

/** Whether a retry may succeed. The error may or may not have been presented yet. */
export function mayPass({ originalError, extensions }: GraphQLError): boolean {
  return PASSING_CODES.includes(originalError instanceof DocgateError ? originalError.code : extensions.code);
}

/**
 * Executes a request's mutations one by one, skips those in `made`, and adds the others to it. `execute` alone drops
 * the values of all when one fails, so a retry could not go on from there.
 */
export async function executeInSteps(args: ExecutionArgs, made: Made): Promise<ExecutionResult> {
  const { schema, document, operationName, variableValues } = args;
  const operation = getOperationAST(document, operationName)!;
  const { coerced } = getVariableValues(schema, operation.variableDefinitions ?? [], variableValues ?? {});
  // It reports what is wrong with the variables.
  if (!coerced) return execute(args);

  const fragments = document.definitions.filter((definition) => definition.kind === Kind.FRAGMENT_DEFINITION);
  const byName = Object.fromEntries(fragments.map((fragment) => [fragment.name.value, fragment]));
  const data: Record<string, unknown> = Object.create(null);
  const errors: GraphQLError[] = [];
  const steps = collectFields(schema, byName, coerced, schema.getMutationType()!, operation.selectionSet);
  for (const [key, selections] of steps) {
    if (made.has(key)) {
      data[key] = made.get(key);
      continue;
    }
    const step = { ...operation, selectionSet: { ...operation.selectionSet, selections } };
    const result = await execute({ ...args, document: { ...document, definitions: [step, ...fragments] } });
    errors.push(...(result.errors ?? []));
    // A value with a gap that an outage left is not kept, or each retry would be told to try again.
    if (!result.data || result.errors?.some(mayPass)) return { errors, data: null };
    // A mutation that may return null has failed too if its null comes with an error.
    if (result.data[key] === null && result.errors) return { errors, data: null };
    data[key] = result.data[key];
    if (selections[0]!.name.value !== "__typename") made.set(key, data[key]);
  }
  return errors.length > 0 ? { errors, data } : { data };
}
