import { unsupportedFormat, type Problem } from "../../../errors/docgate-error.js";
import type { Limits } from "../../../errors/limits.js";
import type { Flow } from "../../../pages/flow.js";

export interface FlowOptions {
  /** The font library. */
  fonts: object;
  limits: Limits;
}

export interface ReadFlow {
  flow: Flow;
  /** What bears on the page and is not understood, once for each kind. A flow with any of these must not be drawn. */
  unknown: Problem[];
  /** Of fonts that are replaced, and of characters that no font has. */
  warnings: Problem[];
  title?: string;
  author?: string;
  language?: string;
}

/** Reads a .docx, which may be a finished document or a template with its markers. */
export const readFlow: (zipped: Buffer, options: FlowOptions) => Promise<ReadFlow> = () =>
  Promise.reject(unsupportedFormat("Word documents cannot be laid out yet."));
