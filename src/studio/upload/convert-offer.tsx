import { useMutation } from "@tanstack/react-query";
import { Download } from "lucide-react";
import { type ReactNode, useState } from "react";
import { decodeBase64, readBase64, saveFile } from "../api/files.js";
import { convertTemplate } from "../api/operations.js";
import type { Json, TemplateConversion, UploadReview } from "../api/types.js";
import { Button } from "../ui/button.js";
import { DropZone } from "../ui/drop-zone.js";
import { Checkbox, SelectField } from "../ui/labelled.js";
import { ErrorNotice, Notice, ProblemList } from "../ui/notice.js";
import { count } from "../ui/wording.js";

const ENGINES = [
  ["", "Tell by the tags"],
  ["carbone", "Carbone"],
  ["docx-templates", "docx-templates"],
  ["docxtemplater", "docxtemplater"],
  ["docxtpl", "docxtpl (Jinja)"],
  ["easy-template-x", "easy-template-x"],
  ["handlebars", "Handlebars"],
  ["phpword", "PHPWord"],
  ["poi-tl", "poi-tl"],
  ["velocity", "XDocReport (Velocity)"],
] as const;

/** What a person has made of the offer for the file `original`. */
export interface Decision {
  original: File;
  /** What to upload in its place, once every tag is carried. */
  converted?: Pick<TemplateConversion, "file" | "fields">;
  keepsTags?: boolean;
}

interface OfferProps {
  file: File;
  decision?: Decision;
  onDecision: (decision: Decision) => void;
}

/** Plain `{name}` and `{{name}}` belong to no one engine, so they count only if they outnumber the fields. */
export function isForeign({ faults, warnings, fields }: UploadReview): boolean {
  if ([...faults, ...warnings].some(({ message }) => message.includes("docgate convert"))) return true;
  return (
    warnings.filter(({ code, message }) => code === "NOT_A_MARKER" && message.startsWith("{")).length > fields.length
  );
}

async function readSample(file: File): Promise<Json> {
  try {
    return JSON.parse(await file.text());
  } catch (error) {
    throw new Error(`${file.name} is not JSON. ${(error as Error).message}`, { cause: error });
  }
}

function Report({ conversion, file }: { conversion: TemplateConversion; file: File }): ReactNode {
  const { places, problems, unusedKeys, isComplete } = conversion;
  const lost = places.filter(({ status }) => status === "NOT_CARRIED");
  const doubtful = [...lost, ...places.filter(({ status }) => status === "GUESSED")];
  const notes = doubtful.map(({ location, original, note }) => ({ location, path: original, message: note ?? "" }));
  const save = (): void => saveFile(decodeBase64(conversion.file), file.name.replace(/\.\w+$/, "-converted.docx"));
  return (
    <>
      <Notice
        tone={isComplete ? "info" : "warning"}
        title={`Carried ${places.length - lost.length} of ${count(places.length, "tag")} from ${conversion.from}`}
      >
        <p>
          {isComplete
            ? "Upload now takes the converted file."
            : "Download the file, finish these places in Word, and choose it above in place of this one."}
        </p>
        <ProblemList problems={[...problems, ...notes]} />
        {unusedKeys.length > 0 && (
          <p>
            The template does not use these parts of the sample data: {unusedKeys.join(", ")}. An app that sends them
            must ask to ignore unknown fields.
          </p>
        )}
      </Notice>
      <div className="actions">
        <Button icon={Download} onClick={save}>
          Download it
        </Button>
      </div>
    </>
  );
}

/** Offers to rewrite another engine's tags as markers. */
export function ConvertOffer({ file, decision, onDecision }: OfferProps): ReactNode {
  const [from, setFrom] = useState<(typeof ENGINES)[number][0]>("");
  const [sample, setSample] = useState<File>();
  const conversion = useMutation({
    mutationFn: async () =>
      convertTemplate({
        file: await readBase64(file),
        from: from || undefined,
        samples: sample && [await readSample(sample)],
      }),
    onMutate: () => onDecision({ original: file }),
    onSuccess: (made) => onDecision({ original: file, converted: made.isComplete ? made : undefined }),
  });
  return (
    <section className="card card-body stack" aria-label="Conversion">
      <Notice tone="warning" title="This file has another engine's tags">
        <p>As it is, they are not filled. Converting rewrites them as markers, and keeps the layout and the data.</p>
      </Notice>
      <SelectField label="Engine" value={from} options={ENGINES} onChange={setFrom} />
      <DropZone label="Sample data" accept=".json" onFile={setSample}>
        <span className="grow hint">
          {sample?.name ?? "Optional: JSON that it took, to tell loops from conditions"}
        </span>
        <span className="button small">{sample ? "Replace" : "Choose"}</span>
      </DropZone>
      <div className="actions">
        <Button busy={conversion.isPending} onClick={() => conversion.mutate()}>
          Convert
        </Button>
      </div>
      {conversion.error && <ErrorNotice error={conversion.error} />}
      {conversion.data && <Report conversion={conversion.data} file={file} />}
      {!decision?.converted && (
        <Checkbox
          label="Upload the original file, unconverted"
          hint="Its documents then show these tags as they stand."
          checked={decision?.keepsTags ?? false}
          onChange={(keepsTags) => onDecision({ original: file, keepsTags })}
        />
      )}
    </section>
  );
}
