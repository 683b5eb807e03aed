import type { Problem } from "../../errors/docgate-error.js";
import type { Place } from "../../language/syntax.js";

/** The file that a text stands in. */
export interface TextHost {
  faults: Problem[];
  /** Of relationships, which Strict has its own of. */
  linkNamespace: string;
  /** Set once something is found that may take long on small data. */
  isSlow?: boolean;
}

export function badMarker({ source, location }: Place, why: string): Problem {
  return { code: "BAD_MARKER", message: `${source} ${why}`, location };
}
