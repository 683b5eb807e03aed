import { ApiError } from "../../api/request.js";

/** A failure that belongs to no field, for someone who knows nothing of the server and its settings. */
export function failureText(error: Error): string {
  const { code, problems } = error instanceof ApiError ? error : { code: undefined, problems: [] };
  if (problems[0]?.code === "CANNOT_BE_MADE") return problems[0].message;
  if (code === undefined) return "There is no connection to the server. Check yours, then try again.";
  if (code !== "LIMIT_EXCEEDED") return "The server cannot do this right now. Try again in a moment.";
  return error.message.startsWith("Too many requests")
    ? "This link is being used too often. Wait a minute, then try again."
    : "The answers are too large. Choose smaller pictures or files.";
}
