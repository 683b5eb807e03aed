import { posix } from "node:path";
import type { OfficePackage } from "../../../package/office-package.js";
import type { Part } from "../../../package/part.js";
import { element } from "../../../package/xml/tree.js";
import { dialectOf, type Dialect } from "./dialect.js";

/** The content type of a Word part: `styles`, `numbering`, `header`, `document.main`, … */
export function wordContentType(kind: string): string {
  return `application/vnd.openxmlformats-officedocument.wordprocessingml.${kind}+xml`;
}

/** The kinds of part, beside the main one, whose paragraphs are printed. */
export const STORY_KINDS: readonly string[] = ["header", "footer", "footnotes", "endnotes"];

/** The parts that hold paragraphs, the main one first. */
export function storyParts(wordPackage: OfficePackage): Part[] {
  const { main } = wordPackage;
  return [main, ...[...STORY_KINDS, "comments"].flatMap((kind) => wordPackage.related(main.name, kind))];
}

export function packageDialect({ main }: OfficePackage): Dialect {
  return dialectOf(main.root);
}

/** The main part's `styles`, `numbering`, `footnotes`, `endnotes`, `comments` or `settings`, created if missing. */
export function ensureRelated(wordPackage: OfficePackage, kind: string): Part {
  const { main } = wordPackage;
  const [existing] = wordPackage.related(main.name, kind);
  if (existing) return existing;
  const name = wordPackage.unusedName(posix.join(posix.dirname(main.name), `${kind}.xml`));
  const root = element(`w:${kind}`, { "xmlns:w": packageDialect(wordPackage).namespaces.w });
  const part = wordPackage.add(name, wordContentType(kind), root);
  wordPackage.relate(main.name, kind, part);
  return part;
}
