import { useMutation } from "@tanstack/react-query";
import { FileText, FileUp, X } from "lucide-react";
import type { ReactNode } from "react";
import { readBase64 } from "../api/files.js";
import { Button } from "../ui/button.js";
import { DropZone } from "../ui/drop-zone.js";
import { Group } from "../ui/labelled.js";
import { fileSize } from "../ui/wording.js";
import type { ControlProps } from "./control-props.js";

const BYTES_PER_BASE64_DIGIT = 0.75;

export function DocumentControl({ caption, value, onChange }: ControlProps): ReactNode {
  const reading = useMutation({ mutationFn: readBase64, onSuccess: (base64) => onChange(base64) });
  const size = typeof value === "string" && fileSize(value.length * BYTES_PER_BASE64_DIGIT);
  return (
    <Group {...caption} problems={reading.error ? [reading.error.message] : caption.problems}>
      <div className="picture">
        <DropZone label={`Choose a document for ${caption.label}`} accept=".docx" onFile={reading.mutate}>
          {size ? <FileText /> : <FileUp />}
          <span className="grow hint">
            {size && !caption.problems?.length ? `A Word document of ${size}` : ".docx"}
          </span>
          <span className="button small">{size ? "Replace" : "Choose"}</span>
        </DropZone>
        {size && (
          <Button tone="quiet" icon={X} aria-label={`Remove ${caption.label}`} onClick={() => onChange(undefined)} />
        )}
      </div>
    </Group>
  );
}
