import { getOrAdd } from "../collections/get-or-add.js";
import type { OfficePackage } from "./office-package.js";
import type { OutputPackage } from "./output-package.js";
import type { Part } from "./part.js";
import { kindOf, RELATIONSHIPS_TYPE, relationshipsPartOf, relationshipsXml, relativeTarget } from "./relationships.js";
import { deflate } from "./zip/entry.js";

/** By the kind of a relationship: whether a copy uses the template's part, one per document, or one of its own. */
export type Sharing = (kind: string) => "template" | "document" | "own";

/** What one copy has in place of the template's parts, by their names. A function makes a late part. */
export type Replacements = ReadonlyMap<string, string | (() => Promise<Buffer>)>;

/** Adds a copy of a part with all that belongs to it, and returns the copy's name. */
export type CopyPart = (output: OutputPackage, replacements?: Replacements) => string;

/** Prepares, once for a template, the copying of one of its parts into documents. */
export function partCopier(source: OfficePackage, part: Part, sharing: Sharing, ancestors: Part[] = []): CopyPart {
  const { name: original, contentType, packed } = part;
  const lineage = [...ancestors, part];
  const links = source.relationships(original).map((link) => {
    const target = source.targetOf(original, link);
    const use = sharing(kindOf(link));
    if (!target || lineage.includes(target) || use === "template") return { link };
    const copy = partCopier(source, target, sharing, lineage);
    return { link, copy: use === "document" ? oncePerDocument(copy) : copy };
  });
  return (output, replacements) => {
    const name = output.freshName(original);
    const replacement = replacements?.get(original);
    if (typeof replacement === "function") output.addLate(name, contentType, replacement);
    else output.add({ name, contentType, content: replacement ? deflate(replacement) : packed });
    if (links.length === 0) return name;
    const own = links.map(({ link, copy }) =>
      copy ? { ...link, target: relativeTarget(name, copy(output, replacements)) } : link,
    );
    const content = deflate(relationshipsXml(own));
    output.add({ name: relationshipsPartOf(name), contentType: RELATIONSHIPS_TYPE, content });
    return name;
  };
}

function oncePerDocument(copy: CopyPart): CopyPart {
  const names = new WeakMap<OutputPackage, string>();
  return (output, replacements) => getOrAdd(names, output, () => copy(output, replacements));
}
