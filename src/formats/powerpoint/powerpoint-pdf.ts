import { localName, rewrite } from "../../package/xml/tree.js";
import type { PdfRules } from "../contract/format.js";
import { deckManuscript } from "./deck-manuscript.js";

const PART_KINDS = `officeDocument slide slideLayout slideMaster theme themeOverride tableStyles chart chartUserShapes
  diagramData diagramLayout diagramQuickStyle diagramColors diagramDrawing core-properties extended-properties
  custom-properties extendedProperties customProperties`;

const DROPPED =
  "embeddedFontLst|notesMasterIdLst|handoutMasterIdLst|timing|transition|controls|hlinkHover|hlinkMouseOver";
const IS_DROPPED = new RegExp(`^(${DROPPED})$`);
const JUMP = /^ppaction:\/\/hlink(sld|show)jump/;

export const POWERPOINT_PDF: PdfRules = {
  application: "Impress",
  importFilter: "Impress MS PowerPoint 2007 XML",
  exportFilter: "impress_pdf_Export",
  partKinds: new Set(PART_KINDS.split(/\s+/)),
  mayNeedChanges: new RegExp(`[<:](${DROPPED}|hlinkClick|fld)[\\s/>]`),
  manuscriptOf: deckManuscript,
  adaptPart(root) {
    rewrite(root, ({ name, attributes }) => {
      // A click may start a program or a macro, and a field may show the path of the file on the server.
      const runsSomething = localName(name) === "hlinkClick" && attributes.action && !JUMP.test(attributes.action);
      if (localName(name) === "fld" && /^(file|author)/i.test(attributes.type ?? "")) delete attributes.type;
      return runsSomething || IS_DROPPED.test(localName(name)) ? [] : undefined;
    });
  },
};
