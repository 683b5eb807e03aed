import { parseXml } from "../../../../package/xml/parse.js";
import type { Inclusion, SourceContext } from "../../../contract/source.js";
import type { TagNode } from "../../../program/nodes.js";
import { isHandEdited } from "../../wordml/is-hand-edited.js";
import { isPackage, openBytes, openXml, type WordFile } from "../../wordml/open.js";
import { word2003ToPackage } from "../../wordml/word2003/to-package.js";
import type { Draft } from "../draft/draft.js";

/** The name in an `<#include>` or a `<#layout>`. */
export function templateNamedBy({ tag }: TagNode): string {
  const [name] = tag.expressions;
  return name?.type === "string" ? name.value : "";
}

/** Opens the template that a tag names, in the draft's own format. Undefined after a fault. */
export async function openIncluded(
  draft: Draft,
  node: TagNode,
): Promise<{ file: WordFile; context: SourceContext } | undefined> {
  const { location, source } = node.tag.place;
  const name = templateNamedBy(node);
  const inclusion = await draft.context.include(name, location);
  if (!inclusion) return undefined;
  const file = await inFormatOf(draft, inclusion, (why) =>
    draft.fault("BAD_INCLUDE", location, `${source}: "${name}" ${why}`),
  );
  return file ? { file, context: inclusion.context } : undefined;
}

async function inFormatOf(
  draft: Draft,
  { template, context }: Inclusion,
  refuse: (why: string) => void,
): Promise<WordFile | void> {
  const { limits } = context;
  const opened = await openBytes(Buffer.from(template.bytes), limits);
  if (typeof opened === "string" && isHandEdited(opened))
    return refuse("is a hand-edited .ftl, which only another .ftl can include.");
  const file = typeof opened === "string" ? openXml(parseXml(opened, "the file", limits), limits) : opened;
  if (draft.package && !isPackage(file)) {
    const { wordPackage, warnings } = word2003ToPackage(file, limits);
    context.warnings.push(...warnings);
    return wordPackage;
  }
  if (draft.package) return file;
  return isPackage(file)
    ? refuse("is no Word 2003 XML file, but this template is. Save both in the same format.")
    : file;
}
