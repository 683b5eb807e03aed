import { useMutation, useQuery } from "@tanstack/react-query";
import { FileText, FileUp } from "lucide-react";
import { useEffect, useState, type ReactNode } from "react";
import { idOf, readBase64 } from "../api/files.js";
import { fetchSummary, reviewUpload, uploadTemplate } from "../api/operations.js";
import type { TemplateSummary, Upload } from "../api/types.js";
import { navigate } from "../route.js";
import { ChangeDialog, useChange } from "../template/change-dialog.js";
import { Button } from "../ui/button.js";
import { DropZone } from "../ui/drop-zone.js";
import { Checkbox, TextField } from "../ui/labelled.js";
import { ErrorNotice, Notice } from "../ui/notice.js";
import { useDebounced } from "../ui/use-debounced.js";
import { fileSize } from "../ui/wording.js";
import { ConvertOffer, type Decision, isForeign } from "./convert-offer.js";
import { DataSetReport } from "./data-set-report.js";
import { basisOf, impliedLocale, localeHint, useNamesake } from "./target.js";
import { Trial } from "./trial.js";
import { titleOfFile, useSuggestedName } from "./use-suggested-name.js";

export const TEMPLATE_FILES = ".docx,.dotx,.xml,.ftl,.xlsx,.xltx,.pptx,.potx,.ppsx,.pdf,.json";

const UNUSED_NAME = "a-file-that-is-not-uploaded-yet";

interface UploadDialogProps {
  template?: TemplateSummary;
  file?: File;
  onFile: (file: File) => void;
  onClose: () => void;
}

export function UploadDialog({ template, file, onFile, onClose }: UploadDialogProps): ReactNode {
  const [typedName, setName] = useState(template?.name);
  const [typedLocale, setLocale] = useState(template && (template.locale ?? ""));
  const [typedTitle, setTitle] = useState<string>();
  const [description, setDescription] = useState<string>();
  const [asFreeMarker, setAsFreeMarker] = useState<boolean>();
  const [eInvoice, setEInvoice] = useState<boolean>();
  const [base, setBase] = useState<File>();
  const [lastDecision, setDecision] = useState<Decision>();
  const decision = lastDecision?.original === file ? lastDecision : undefined;
  const converted = decision?.converted;
  const isXml = /\.(ftl|xml)$/i.test(file?.name ?? "");
  const fileName = template ? "" : (file?.name ?? "");
  const suggested = useSuggestedName(typedTitle?.trim() || titleOfFile(fileName), fileName);
  const name = typedName ?? suggested.name;
  const isSuggesting = typedName === undefined && suggested.isPending;
  const { namesake, isPending: isLookingUp } = useNamesake(template || isSuggesting ? "" : name.trim());
  const existing = template ?? namesake;
  const title = typedTitle ?? (existing ? undefined : titleOfFile(fileName));
  const locale = typedLocale ?? impliedLocale(namesake);

  async function readFiles(): Promise<Omit<Upload, "name">> {
    if (!file) throw new Error("Choose a template file first.");
    return {
      file: converted?.file ?? (await readBase64(file)),
      asFreeMarker,
      eInvoice,
      base: base && isXml ? await readBase64(base) : undefined,
      fallbackFields: converted?.fields,
    };
  }

  async function readUpload(): Promise<Upload> {
    if (mayConvert && !converted && !decision?.keepsTags) {
      throw new Error(
        "The file is not converted yet. Finish its conversion, or tick “Upload the original file, unconverted”.",
      );
    }
    const files = await readFiles();
    // The answer about the name may still be on its way.
    const target = typedLocale ?? impliedLocale(await fetchSummary({ name: name.trim() }));
    if (target === undefined) throw new Error("The template has several locales. Say which this file is for.");
    return {
      ...files,
      name: name.trim(),
      locale: target.trim() || undefined,
      title: title?.trim() || undefined,
      description,
    };
  }

  const settledLocale = useDebounced(locale);
  const review = useQuery({
    queryKey: [
      "review",
      idOf(file),
      idOf(converted),
      idOf(base),
      asFreeMarker,
      eInvoice,
      existing?.name,
      settledLocale,
    ],
    // Of a new template's name, only that it is free matters here.
    queryFn: async () =>
      reviewUpload({
        ...(await readFiles()),
        name: existing?.name ?? UNUSED_NAME,
        locale: settledLocale?.trim() || undefined,
      }),
    enabled: file !== undefined,
    gcTime: 0,
  });
  const isReviewing = isSuggesting || isLookingUp || review.isLoading || settledLocale !== locale;
  const verdicts = review.data?.dataSets ?? [];
  const hasOtherTags = /\.do[ct]x$/i.test(file?.name ?? "") && review.data !== undefined && isForeign(review.data);
  const mayConvert = hasOtherTags || decision !== undefined;
  const hasNews = (hasOtherTags && !decision) || verdicts.some(({ outcome }) => outcome !== "SAME");

  const trial = useMutation({ mutationFn: readUpload });
  const change = useChange(
    async (allowBreaking) =>
      uploadTemplate({ ...(await readUpload()), basedOn: basisOf(existing, locale), allowBreaking }),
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
  }, [reset, endTrial, file, decision, name, typedLocale, asFreeMarker, eInvoice, base]);

  return (
    <ChangeDialog
      title={template ? "Upload a new version" : "Upload a template"}
      verb={namesake ? "Upload as new version" : "Upload"}
      review={isReviewing ? "pending" : hasNews ? "news" : "quiet"}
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
      {file && mayConvert && <ConvertOffer key={idOf(file)} {...{ file, decision }} onDecision={setDecision} />}
      {!template && (
        <TextField
          label="Title"
          note="optional"
          dir="auto"
          value={title ?? existing?.title ?? ""}
          onChange={setTitle}
        />
      )}
      {!template && (
        <TextField
          label="Name"
          hint={
            typedName === undefined && suggested.taken && !namesake
              ? `A template with another title has the name ${suggested.taken}, so this one gets a number.`
              : "Lower-case words joined by hyphens, such as work-permit."
          }
          required
          spellCheck={false}
          value={name}
          onChange={setName}
        />
      )}
      {namesake && (
        <Notice tone="warning" title="A template of this name exists">
          <p>
            The file becomes the next version of “<bdi>{namesake.title ?? namesake.name}</bdi>”. For a separate
            template, change the name.
          </p>
        </Notice>
      )}
      <TextField
        label="Description"
        note="optional"
        value={description ?? existing?.description ?? ""}
        onChange={setDescription}
      />
      <TextField
        label="Locale"
        note="optional"
        hint={localeHint(existing, locale)}
        spellCheck={false}
        value={locale ?? ""}
        onChange={setLocale}
      />
      <Checkbox
        label="Make e-invoices"
        hint="The template gets the field invoice, whose totals are worked out, and its PDFs are Factur-X (ZUGFeRD)."
        checked={eInvoice ?? existing?.eInvoice ?? false}
        onChange={setEInvoice}
      />
      {(isXml || template?.asFreeMarker) && (
        <Checkbox
          label="Take the data that FreeMarker took"
          hint="For a hand-edited .ftl. Its data may then hold Word XML, leave out values and have other keys."
          checked={asFreeMarker ?? existing?.asFreeMarker ?? false}
          onChange={setAsFreeMarker}
        />
      )}
      {isXml && (
        <DropZone label="Base document" accept=".docx" onFile={setBase}>
          <span className="grow hint">{base?.name ?? "For a bare document.xml only: the .docx that it came from"}</span>
          <span className="button small">{base ? "Replace" : "Choose"}</span>
        </DropZone>
      )}
      <DataSetReport verdicts={verdicts} />
      {review.error && existing && <p className="hint">The test data was not tried. {review.error.message}</p>}
      {trial.error && <ErrorNotice error={trial.error} />}
      {trial.data && <Trial upload={trial.data} id={trial.submittedAt} />}
    </ChangeDialog>
  );
}
