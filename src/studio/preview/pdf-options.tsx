import { FilePlus, Settings2, X } from "lucide-react";
import { type ReactNode, useState } from "react";
import { useAccess } from "../access/access-gate.js";
import { readBase64 } from "../api/files.js";
import type { PdfOptions } from "../api/schema.js";
import { Button } from "../ui/button.js";
import { Dialog } from "../ui/dialog.js";
import { DropZone } from "../ui/drop-zone.js";
import { Checkbox, Group, TextField } from "../ui/labelled.js";

/** It holds a password, so it stays out of the draft that the browser stores. */
export interface PdfChoices {
  append: File[];
  attach: File[];
  password: string;
  sign: boolean;
}

export const NO_CHOICES: PdfChoices = { append: [], attach: [], password: "", sign: false };

export async function pdfOptionsOf({ append, attach, password, sign }: PdfChoices): Promise<PdfOptions> {
  const attachments = attach.map(async (file) => ({
    fileName: file.name,
    file: await readBase64(file),
    contentType: file.type || null,
  }));
  return {
    append: await Promise.all(append.map(readBase64)),
    attachments: await Promise.all(attachments),
    password: password || null,
    sign,
  };
}

interface PdfOptionsProps {
  choices: PdfChoices;
  onChange: (choices: PdfChoices) => void;
}

export function PdfOptionsButton({ choices, onChange }: PdfOptionsProps): ReactNode {
  const { maySign } = useAccess();
  const [edited, setEdited] = useState<PdfChoices>();
  const edit = (change: Partial<PdfChoices>): void => setEdited({ ...edited!, ...change });
  const inUse = [choices.append.length, choices.attach.length, choices.password, choices.sign].filter(Boolean).length;

  function apply(): void {
    onChange(edited!);
    setEdited(undefined);
  }

  return (
    <>
      <Button
        small
        tone="quiet"
        icon={Settings2}
        aria-label={inUse ? `PDF options, ${inUse} in use` : "PDF options"}
        title="PDF options"
        onClick={() => setEdited(choices)}
      >
        {inUse > 0 ? String(inUse) : undefined}
      </Button>
      {edited && (
        <Dialog
          title="PDF options"
          actions={
            <Button tone="primary" type="submit">
              Use for PDF downloads
            </Button>
          }
          onSubmit={apply}
          onClose={() => setEdited(undefined)}
        >
          <Files
            label="Append pages"
            action="Add a PDF to append"
            accept=".pdf"
            files={edited.append}
            onChange={(append) => edit({ append })}
          />
          <Files
            label="Attach files"
            action="Add a file to attach"
            accept=""
            files={edited.attach}
            onChange={(attach) => edit({ attach })}
          />
          <TextField
            label="Password"
            note="optional"
            hint="Needed to open the PDF. It is not stored, so it cannot be recovered."
            type="password"
            autoComplete="new-password"
            value={edited.password}
            onChange={(password) => edit({ password })}
          />
          {maySign && (
            <Checkbox
              label="Sign with the server's certificate"
              checked={edited.sign}
              onChange={(sign) => edit({ sign })}
            />
          )}
        </Dialog>
      )}
    </>
  );
}

interface FilesProps {
  label: string;
  action: string;
  accept: string;
  files: File[];
  onChange: (files: File[]) => void;
}

function Files({ label, action, accept, files, onChange }: FilesProps): ReactNode {
  return (
    <Group label={label} note="optional">
      {files.map((file, index) => (
        <div key={index} className="chosen-file">
          <span className="grow">{file.name}</span>
          <Button
            small
            tone="quiet"
            icon={X}
            aria-label={`Remove ${file.name}`}
            onClick={() => onChange(files.filter((_, at) => at !== index))}
          />
        </div>
      ))}
      <DropZone label={action} accept={accept} onFile={(file) => onChange([...files, file])}>
        <FilePlus /> {action}
      </DropZone>
    </Group>
  );
}
