import type { Page } from "../frames.js";

export interface LaidOut {
  pageCount: number;
  /** The number of each bookmark's page, as its section writes it. */
  pageOf: ReadonlyMap<string, string>;
  /** Each page gets its header and footer only when it is asked for. */
  pages(): Iterable<Page>;
}
