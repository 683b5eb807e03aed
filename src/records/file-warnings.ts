import type { Problem } from "../errors/docgate-error.js";

const MOST_OF_A_CODE = 100;

/** What a file's reader has to tell. A file is read several times, and each thing is told once. */
export class FileWarnings {
  readonly list: Problem[] = [];
  private readonly topics = new Map<string, Set<string>>();

  /** Of the warnings that share a code and a `topic`, such as a column, only the first is kept. */
  add(warning: Problem, topic = warning.location ?? ""): void {
    const { code } = warning;
    const told = this.topics.get(code) ?? new Set();
    if (told.has(topic) || told.size > MOST_OF_A_CODE) return;
    this.topics.set(code, told.add(topic));
    if (told.size <= MOST_OF_A_CODE) this.list.push(warning);
    else this.list.push({ code, message: `Only the first ${MOST_OF_A_CODE} warnings of this kind are listed.` });
  }
}
