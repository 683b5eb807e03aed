import { useQuery } from "@tanstack/react-query";
import { FileText, FileUp } from "lucide-react";
import { useEffect, useState, type ReactNode } from "react";
import { readBase64 } from "../api/files.js";
import { fetchFirstUpload, uploadTemplate } from "../api/operations.js";
import type { TemplateSummary } from "../api/types.js";
import { navigate } from "../route.js";
import { ChangeDialog, useChange } from "../template/change-dialog.js";
import { DropZone } from "../ui/drop-zone.js";
import { Checkbox, TextField } from "../ui/labelled.js";
import { useDebounced } from "../ui/use-debounced.js";
import { fileSize } from "../ui/wording.js";
import { suggestName } from "./suggest-name.js";

export const TEMPLATE_FILES = ".docx,.dotx,.xml,.ftl,.xlsx,.xltx";

interface UploadDialogProps {
  template?: TemplateSummary;
  file?: File;
  onFile: (file: File) => void;
  onClose: () => void;
}

function useIsTaken(name: string): boolean {
  const settled = useDebounced(name);
  const { data } = useQuery({
    queryKey: ["taken", settled],
    queryFn: () => fetchFirstUpload({ name: settled }),
    enabled: settled !== "",
    gcTime: 0,
  });
  return Boolean(data);
}

export function UploadDialog({ template, file, onFile, onClose }: UploadDialogProps): ReactNode {
  const [typedName, setName] = useState(template?.name);
  const [locale, setLocale] = useState(template?.locale ?? "");
  const [description, setDescription] = useState(template?.description ?? "");
  const [asFreeMarker, setAsFreeMarker] = useState(template?.asFreeMarker);
  const [base, setBase] = useState<File>();
  const isXml = /\.(ftl|xml)$/i.test(file?.name ?? "");
  const name = typedName ?? suggestName(file?.name ?? "");
  const isTaken = useIsTaken(template ? "" : name);

  const change = useChange(
    async (allowBreaking) => {
      if (!file) throw new Error("Choose a template file first.");
      return uploadTemplate({
        name: name.trim(),
        file: await readBase64(file),
        locale: locale.trim() || undefined,
        description: template ? description : description || undefined,
        asFreeMarker,
        base: base && isXml ? await readBase64(base) : undefined,
        allowBreaking,
      });
    },
    (saved) => {
      onClose();
      navigate({ name: saved.name, locale: saved.locale });
    },
  );
  // What the server said, breaks above all, holds only for the file and the target that it saw.
  const { reset } = change;
  useEffect(() => reset(), [reset, file, name, locale, asFreeMarker, base]);

  return (
    <ChangeDialog
      title={template ? "Upload a new version" : "Upload a template"}
      verb="Upload"
      {...{ change, onClose }}
    >
      <DropZone label="Template file" accept={TEMPLATE_FILES} onFile={onFile}>
        {file ? <FileText /> : <FileUp />}
        <span className="grow">
          <strong>{file?.name ?? "Drop a template file here"}</strong>
          {file && <span className="hint">{fileSize(file.size)}</span>}
        </span>
        <span className="button small">{file ? "Replace" : "Choose"}</span>
      </DropZone>
      {!template && (
        <TextField
          label="Name"
          hint={
            isTaken
              ? "A template of this name exists. The file becomes its next version."
              : "Lower-case words joined by hyphens, such as work-permit."
          }
          required
          spellCheck={false}
          value={name}
          onChange={setName}
        />
      )}
      <TextField label="Description" note="optional" value={description} onChange={setDescription} />
      <TextField
        label="Locale"
        note="optional"
        hint="Such as de or fr-CH. Each locale of a template has its own file."
        spellCheck={false}
        value={locale}
        onChange={setLocale}
      />
      {(isXml || template?.asFreeMarker) && (
        <Checkbox
          label="Take the data that FreeMarker took"
          hint="For a hand-edited .ftl. Its data may then hold Word XML, leave out values and have other keys."
          checked={asFreeMarker ?? false}
          onChange={setAsFreeMarker}
        />
      )}
      {isXml && (
        <DropZone label="Base document" accept=".docx" onFile={setBase}>
          <span className="grow hint">{base?.name ?? "For a bare document.xml only: the .docx that it came from"}</span>
          <span className="button small">{base ? "Replace" : "Choose"}</span>
        </DropZone>
      )}
    </ChangeDialog>
  );
}
