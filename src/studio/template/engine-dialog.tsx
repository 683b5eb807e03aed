import { type ReactNode, useState } from "react";
import { useAccess } from "../access/access-gate.js";
import { updateTemplate } from "../api/operations.js";
import type { PdfEngine, Template } from "../api/types.js";
import { Dialog } from "../ui/dialog.js";
import { SelectField } from "../ui/labelled.js";
import { Notice, ProblemList } from "../ui/notice.js";
import { ChangeDialog, useChange } from "./change-dialog.js";

const TITLE = "PDF engine";
const SOURCES: Record<PdfEngine, string> = {
  BUILT_IN: "docgate draws this template's PDFs itself.",
  LIBREOFFICE: "LibreOffice makes this template's PDFs.",
};
const PINS = [
  ["", "Chosen at each upload"],
  ["BUILT_IN", "Always the built-in engine"],
  ["LIBREOFFICE", "Always LibreOffice"],
] as const;

/** Says where a template's PDFs come from and why, and lets an admin pin the engine. */
export function EngineDialog({ template, onClose }: { template: Template; onClose: () => void }): ReactNode {
  const { name, locale, version: basedOn, current, pdfEngine, pdfLimits } = template;
  const { isAdmin, pdfEngines } = useAccess();
  const [chosen, setPin] = useState<PdfEngine | "">();
  const pin = chosen ?? template.pinnedPdfEngine ?? "";
  const change = useChange(
    (allowBreaking) => updateTemplate({ name, locale, basedOn, pdfEngine: pin || null, allowBreaking }),
    onClose,
  );
  const report = (
    <>
      <p>
        {SOURCES[pdfEngine]} {!pdfEngines.includes(pdfEngine) && "It is not installed on this server."}
      </p>
      {pdfLimits.length > 0 && (
        <Notice tone="info" title="What the built-in engine cannot draw">
          <ProblemList problems={pdfLimits} />
        </Notice>
      )}
    </>
  );
  if (!isAdmin || !current)
    return (
      <Dialog title={TITLE} actions={null} onSubmit={onClose} onClose={onClose}>
        {report}
      </Dialog>
    );
  return (
    <ChangeDialog title={TITLE} verb="Save" {...{ change, onClose }}>
      {report}
      <SelectField label="Engine" value={pin} options={PINS} onChange={setPin} />
    </ChangeDialog>
  );
}
