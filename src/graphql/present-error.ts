import { GraphQLError } from "graphql";
import { DocgateError } from "../errors/docgate-error.js";
import { hideValues, mentionsPassword } from "./hide-values.js";

const LONGEST_MESSAGE = 1000;

/** graphql quotes a bad variable whole, which may be a file. */
function withoutMiddle(message: string): string {
  if (message.length <= LONGEST_MESSAGE) return message;
  return `${message.slice(0, LONGEST_MESSAGE / 2)} … ${message.slice(-LONGEST_MESSAGE / 2)}`;
}

function rootCause(error: unknown): unknown {
  return error instanceof GraphQLError && error.originalError ? rootCause(error.originalError) : error;
}

/** The error as a client may see it. One that nobody meant to show goes to `report` and is masked. */
export function presentError(error: unknown, report: (error: Error) => void, variables?: unknown): GraphQLError {
  const located = error instanceof GraphQLError ? error : undefined;
  const { nodes, source, positions, path } = located ?? {};
  const place = { nodes, source, positions, path };
  const cause = rootCause(error);
  if (cause instanceof DocgateError) {
    const { code, message } = cause;
    // Why the database is unavailable, say, is for the operator alone.
    if (cause.cause instanceof Error) report(cause.cause);
    const problems = cause.problems.length > 0 ? cause.problems : [{ code, message }];
    return new GraphQLError(message, { ...place, extensions: { ...located?.extensions, code, problems } });
  }
  if (located && cause instanceof GraphQLError) {
    const { message, extensions } = located;
    if (extensions.problems) return new GraphQLError(message, { ...place, extensions });
    const isSecret = mentionsPassword(source?.body) || mentionsPassword(variables);
    const shown = isSecret ? hideValues(message, cause.message) : message;
    return new GraphQLError(withoutMiddle(shown), { ...place, extensions });
  }
  report(cause instanceof Error ? cause : new Error(String(cause)));
  const message = "Something went wrong in the server. Its log has the details.";
  return new GraphQLError(message, { ...place, extensions: { code: "INTERNAL_SERVER_ERROR" } });
}
