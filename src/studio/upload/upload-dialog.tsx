import { useMutation, useQuery } from "@tanstack/react-query";
import { FileText, FileUp } from "lucide-react";
import { useEffect, useState, type ReactNode } from "react";
import { readBase64 } from "../api/files.js";
import { fetchSummary, uploadTemplate } from "../api/operations.js";
import type { TemplateSummary, Upload } from "../api/types.js";
import { navigate } from "../route.js";
import { ChangeDialog, useChange } from "../template/change-dialog.js";
import { Button } from "../ui/button.js";
import { DropZone } from "../ui/drop-zone.js";
import { Checkbox, TextField } from "../ui/labelled.js";
import { ErrorNotice } from "../ui/notice.js";
import { useDebounced } from "../ui/use-debounced.js";
import { fileSize } from "../ui/wording.js";
import { Trial } from "./trial.js";
import { useSuggestedName } from "./use-suggested-name.js";

export const TEMPLATE_FILES = ".docx,.dotx,.xml,.ftl,.xlsx,.xltx,.pptx,.potx,.ppsx";

interface UploadDialogProps {
  template?: TemplateSummary;
  file?: File;
  onFile: (file: File) => void;
  onClose: () => void;
}

function useNamesake(name: string): TemplateSummary | undefined {
  const settled = useDebounced(name);
  const { data } = useQuery({
    queryKey: ["taken", settled],
    queryFn: () => fetchSummary({ name: settled }),
    enabled: settled !== "",
    gcTime: 0,
  });
  return data ?? undefined;
}

/** An edited file replaces the variant that callers get. Undefined when that could be one of several. */
function impliedLocale(namesake: TemplateSummary | null | undefined): string | undefined {
  if (!namesake || namesake.locales.includes(null)) return "";
  return namesake.locales.length === 1 ? namesake.locales[0]! : undefined;
}

function localeHint(existing: TemplateSummary | undefined, locale: string | undefined): string {
  if (!existing?.locales.some(Boolean)) return "Such as de or fr-CH. Each locale of a template has its own file.";
  const variants = `The template has: ${existing.locales.map((one) => one ?? "no locale").join(", ")}.`;
  if (locale === undefined) return `${variants} Say which this file is for.`;
  const isKnown = existing.locales.some((one) => (one ?? "").toLowerCase() === locale.trim().toLowerCase());
  return `${variants} ${isKnown ? "This file replaces that variant." : "This adds a variant, and callers of the others keep their file."}`;
}

export function UploadDialog({ template, file, onFile, onClose }: UploadDialogProps): ReactNode {
  const [typedName, setName] = useState(template?.name);
  const [typedLocale, setLocale] = useState(template && (template.locale ?? ""));
  const [description, setDescription] = useState(template?.description ?? "");
  const [asFreeMarker, setAsFreeMarker] = useState(template?.asFreeMarker);
  const [base, setBase] = useState<File>();
  const isXml = /\.(ftl|xml)$/i.test(file?.name ?? "");
  const suggested = useSuggestedName(template ? "" : (file?.name ?? ""));
  const name = typedName ?? suggested;
  const namesake = useNamesake(template ? "" : name);
  const locale = typedLocale ?? impliedLocale(namesake);

  async function readUpload(): Promise<Upload> {
    if (!file) throw new Error("Choose a template file first.");
    // The answer about the name may still be on its way.
    const target = typedLocale ?? impliedLocale(await fetchSummary({ name: name.trim() }));
    if (target === undefined) throw new Error("The template has several locales. Say which this file is for.");
    return {
      name: name.trim(),
      file: await readBase64(file),
      locale: target.trim() || undefined,
      description: template ? description : description || undefined,
      asFreeMarker,
      base: base && isXml ? await readBase64(base) : undefined,
    };
  }

  const trial = useMutation({ mutationFn: readUpload });
  const change = useChange(
    async (allowBreaking) => uploadTemplate({ ...(await readUpload()), allowBreaking }),
    (saved) => {
      onClose();
      navigate({ name: saved.name, locale: saved.locale });
    },
  );
  // What the server said, breaks above all, holds only for the file and the target that it saw.
  const { reset } = change;
  const endTrial = trial.reset;
  useEffect(() => {
    reset();
    endTrial();
  }, [reset, endTrial, file, name, typedLocale, asFreeMarker, base]);

  return (
    <ChangeDialog
      title={template ? "Upload a new version" : "Upload a template"}
      verb="Upload"
      otherAction={
        <Button busy={trial.isPending} onClick={() => trial.mutate()}>
          Try it first
        </Button>
      }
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
            namesake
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
        hint={localeHint(template ?? namesake, locale)}
        spellCheck={false}
        value={locale ?? ""}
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
      {trial.error && <ErrorNotice error={trial.error} />}
      {trial.data && <Trial upload={trial.data} id={trial.submittedAt} />}
    </ChangeDialog>
  );
}
