import { useMutation, useQuery } from "@tanstack/react-query";
import { Download, FileSpreadsheet, Play } from "lucide-react";
import type { ReactNode } from "react";
import { useAccess } from "../access/access-gate.js";
import { readBase64, saveFile } from "../api/files.js";
import { fetchColumns, startBatch } from "../api/operations.js";
import {
  type DocumentFormat,
  FORMAT_NAMES,
  type GenerateOptions,
  officeFormatOf,
  type RecordColumn,
  type PdfEngine,
  type Template,
} from "../api/types.js";
import { localOptions, OptionFields } from "../form/option-fields.js";
import { navigate, type TemplateRoute } from "../route.js";
import { Button } from "../ui/button.js";
import { DropZone } from "../ui/drop-zone.js";
import { Checkbox, SelectField } from "../ui/labelled.js";
import { ErrorNotice } from "../ui/notice.js";
import { useDebounced } from "../ui/use-debounced.js";
import { useKept } from "../ui/use-kept.js";
import { fileSize, moment } from "../ui/wording.js";
import { BatchProgress } from "./batch-progress.js";
import { ColumnMapper } from "./column-mapper.js";
import { sampleSheet } from "./sample-sheet.js";

const RECORD_FILES = ".xlsx,.csv,.tsv,.txt,.json,.jsonl,.ndjson,.xml";

/** A copy, since a page cannot open a file again after a reload. */
interface ChosenFile {
  name: string;
  size: number;
  base64: string;
  at: string;
}

interface Choices {
  options: GenerateOptions;
  /** What the person has said of headings. It also serves the next file. */
  mapped: RecordColumn[];
  combine: boolean;
}

const FIRST_CHOICES: Choices = { options: localOptions(), mapped: [], combine: false };

function isOffered(format: DocumentFormat, template: Template, pdfEngines: PdfEngine[]): boolean {
  if (format === "PDF") return pdfEngines.includes(template.pdfEngine);
  const own = officeFormatOf(template);
  return format === own || (format === "WORD_XML" && own === "DOCX");
}

export function BatchTab({ template, route }: { template: Template; route: TemplateRoute }): ReactNode {
  const { name, version, fields } = template;
  const { formats, pdfEngines } = useAccess();
  const [file, setFile, isStored] = useKept<ChosenFile>(`batch-file:${name}`);
  const choose = useMutation({
    mutationFn: async (chosen: File) =>
      setFile({ name: chosen.name, size: chosen.size, base64: await readBase64(chosen), at: new Date().toJSON() }),
  });
  const [choices = FIRST_CHOICES, setChoices] = useKept<Choices>(`batch:${name}`);
  const { options, mapped } = choices;
  const setOptions = (next: GenerateOptions): void => setChoices({ ...choices, options: next });
  const format = options.format ?? template.defaultFormat;
  const canCombine = officeFormatOf(template) === "DOCX" && (format === "DOCX" || format === "PDF");
  const combine = canCombine && choices.combine;

  const locale = useDebounced(options.locale);
  // A file that cannot be read has no columns, and starting the batch says why.
  const headings = useQuery({
    queryKey: ["columns", name, version, file?.at, locale],
    queryFn: () => fetchColumns({ name, version, file: file!.base64, locale }),
    enabled: file !== undefined,
  });
  const columns = (headings.data ?? []).map(
    (column) => mapped.findLast(({ heading }) => heading === column.heading) ?? column,
  );
  const needsMapping = headings.data?.some(({ path }) => !path);
  const start = useMutation({
    async mutationFn() {
      if (!file) throw new Error("Choose a spreadsheet first.");
      // The page has shown which columns are left out. The file name may still use them.
      const ignoreUnknown = needsMapping || options.ignoreUnknown;
      return startBatch({
        template: name,
        file: file.base64,
        options: { ...options, version, ignoreUnknown },
        columns: needsMapping ? mapped : [],
        combine,
      });
    },
    onMutate: () => navigate({ ...route, batch: undefined }),
    onSuccess: ({ id }) => navigate({ ...route, batch: id }),
  });
  const namingField = fields.find(({ kind, path }) => kind === "TEXT" && !path.includes("["));

  return (
    <div className="tab-page narrow stack">
      <div className="tab-intro">
        <h2>Batch</h2>
        <p>Make one document for each row of a spreadsheet.</p>
      </div>
      <form
        className="card card-body stack"
        onSubmit={(event) => {
          event.preventDefault();
          start.mutate();
        }}
      >
        <DropZone label="Spreadsheet" accept={RECORD_FILES} onFile={choose.mutate}>
          <FileSpreadsheet />
          <span className="grow">
            <strong>{file?.name ?? "Drop a spreadsheet here"}</strong>
            <span className="hint">
              {file ? `${fileSize(file.size)}, as it was on ${moment(file.at)}` : "Excel, CSV, JSON, JSON Lines or XML"}
            </span>
          </span>
          <span className="button small">{file ? "Replace" : "Choose"}</span>
        </DropZone>
        {choose.error && <ErrorNotice error={choose.error} />}
        {!isStored && <p className="hint">This file is too large to outlast a reload of the page.</p>}
        {needsMapping && (
          <ColumnMapper
            {...{ fields, columns }}
            onChange={(heading, path) => setChoices({ ...choices, mapped: [...mapped, { heading, path }] })}
          />
        )}
        <SelectField
          label="Format"
          value={format}
          options={formats
            .filter((one) => isOffered(one, template, pdfEngines))
            .map((format) => [format, FORMAT_NAMES[format]])}
          onChange={(format) => setOptions({ ...options, format })}
        />
        {canCombine && (
          <Checkbox
            label="One file for all records"
            checked={combine}
            onChange={(ticked) => setChoices({ ...choices, combine: ticked })}
          />
        )}
        <OptionFields
          template={template}
          options={options}
          fileNameHint={
            namingField && (
              <>
                It may hold markers, such as <mark>{`\${${namingField.path}}`}</mark>.
              </>
            )
          }
          onChange={setOptions}
        />
        <Checkbox
          label="Ignore columns that the template does not use"
          checked={options.ignoreUnknown ?? false}
          onChange={(ignoreUnknown) => setOptions({ ...options, ignoreUnknown })}
        />
        <div className="actions">
          <Button type="submit" tone="primary" icon={Play} busy={start.isPending || choose.isPending}>
            Start batch
          </Button>
          {fields.length > 0 && (
            <Button
              tone="quiet"
              icon={Download}
              onClick={() => saveFile(sampleSheet(template), `${name}.csv`, "text/csv")}
            >
              Sample spreadsheet
            </Button>
          )}
        </div>
      </form>
      {start.error && <ErrorNotice error={start.error} />}
      {route.batch && <BatchProgress key={route.batch} id={route.batch} />}
    </div>
  );
}
