import { parseXml } from "../../package/xml/parse.js";
import type { XmlElement } from "../../package/xml/tree.js";
import type { OpenedFile } from "../contract/open-file.js";
import { opaque, type SourceContext } from "../contract/source.js";
import type { WordSource } from "./finishing/with-finishing.js";
import { assemblePackage, assembleText, hasEditedParts } from "./ftl/assembling/assemble.js";
import { ftlSource } from "./ftl/ftl-source.js";
import { typedSource } from "./typed/typed-source.js";
import { isHandEdited } from "./wordml/is-hand-edited.js";
import { isPackage, openWord, openXml, type WordFile } from "./wordml/open.js";
import { word2003ToPackage } from "./wordml/word2003/to-package.js";

/** Reads any accepted file, whether its markers were typed in Word or edited into its XML. */
export async function readWord(given: OpenedFile, context: SourceContext): Promise<WordSource> {
  const { limits } = context;
  if (!Buffer.isBuffer(given) && (context.asFreeMarker || hasEditedParts(given))) {
    return opaque(await ftlSource(await assemblePackage(given, context), context, readWord));
  }
  const opened = openWord(given);
  if (typeof opened !== "string") return typedSource(opened, context);
  if (context.asFreeMarker || isHandEdited(opened)) {
    return opaque(await ftlSource(await assembleText(opened, context), context, readWord));
  }

  const open = (): WordFile => openXml(parseXml(opened, "the file", limits), limits);
  const file = open();
  if (isPackage(file)) return typedSource(file, context);
  context.warnings.push(...word2003ToPackage(file, limits).warnings);
  return {
    ...(await typedSource(file, context)),
    // The template is converted, markers and all, so that generating a .docx parses no XML either.
    async sourceFor(format, later) {
      if (format !== "DOCX") return undefined;
      return typedSource(word2003ToPackage(open() as XmlElement, limits).wordPackage, later);
    },
  };
}
