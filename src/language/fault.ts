import type { Problem } from "../errors/docgate-error.js";
import { totalAdvice } from "./mistakes/advice.js";
import type { Place } from "./syntax.js";

/** Abandons a marker. The message says why, and follows the marker in the fault. */
export class MarkerError extends Error {}

export function fault(place: Place, reason: string, code = "INVALID_MARKER"): Problem {
  const advice = code === "CONFLICTING_USES" || reason.includes("[]") ? totalAdvice(place.source) : undefined;
  return { code, message: `${place.source}: ${reason}${advice ? `; ${advice}` : ""}`, location: place.location };
}
