import { once } from "../../collections/once.js";
import type { Format } from "../contract/format.js";
import { WordCombiner } from "./combine/word-combiner.js";
import { withFinishing } from "./finishing/with-finishing.js";
import { putIntoBase } from "./ftl/assembling/assemble.js";
import { WORD_PDF } from "./pdf/word-pdf.js";
import { readLines } from "./read-lines.js";
import { readWord } from "./read-word.js";
import { isMainPart } from "./wordml/is-hand-edited.js";

const loadReader = once(() => import("./printing/read-flow.js"));

export const WORD: Format<"DOCX" | "WORD_XML"> = {
  outputs: {
    DOCX: {
      extension: "docx",
      contentType: "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
      description: "A Word document.",
    },
    WORD_XML: {
      extension: "xml",
      contentType: "application/xml",
      description: "One XML file: Word 2003 XML for such a template, else Flat OPC.",
    },
  },
  beforePdf: "DOCX",
  templateExtensions: ["docx", "dotx", "xml", "ftl"],
  pdf: WORD_PDF,
  readFlow: async (zipped, options) => (await loadReader()).readFlow(zipped, options),
  // It also says what is wrong with a file that no other format claims.
  claims: () => true,
  mainPart: { isStartOf: isMainPart, putInto: putIntoBase },
  readLines,
  combiner: (limits) => new WordCombiner(limits),
  read: async (file, context) => withFinishing(await readWord(file, context), context),
};
