import { deepEquals } from "@rjsf/utils";
import { useMutation } from "@tanstack/react-query";
import { Download, FileSpreadsheet, Play } from "lucide-react";
import { type ReactNode, useEffect, useState } from "react";
import { useAccess } from "../access/access-gate.js";
import { readBase64, saveFile } from "../api/files.js";
import {
  type ColumnMapping,
  type DocumentFormat,
  FORMAT_NAMES,
  type GenerateOptions,
  officeFormatOf,
  type PdfEngine,
  type Template,
} from "../api/types.js";
import { localOptions, OptionFields } from "../form/option-fields.js";
import type { TemplateRoute } from "../route.js";
import { Button } from "../ui/button.js";
import { DropZone } from "../ui/drop-zone.js";
import { Checkbox, SelectField } from "../ui/labelled.js";
import { ErrorNotice, Notice } from "../ui/notice.js";
import { useDebounced } from "../ui/use-debounced.js";
import { useKept } from "../ui/use-kept.js";
import { fileSize, moment } from "../ui/wording.js";
import { BatchProgress, useBatch } from "./batch-progress.js";
import { nameOfPath } from "./field-names.js";
import { fileNamePattern, namingFields } from "./file-naming.js";
import { sampleSheet } from "./sample-sheet.js";
import { TableFields } from "./table-fields.js";
import { useStart } from "./use-start.js";
import { type ChosenFile, type TablePlace, useTable } from "./use-table.js";

const RECORD_FILES = ".xlsx,.csv,.tsv,.txt,.json,.jsonl,.ndjson,.xml";

interface Choices {
  options: GenerateOptions;
  /** What the person has said of headings. It also serves the next file. */
  mapped: ColumnMapping[];
  /** The path of the field whose value ends each file's name. */
  namedBy?: string;
  combine: boolean;
}

const FIRST_CHOICES: Choices = { options: localOptions(), mapped: [], combine: false };

function isOffered(format: DocumentFormat, template: Template, pdfEngines: PdfEngine[]): boolean {
  if (format === "PDF") return pdfEngines.includes(template.pdfEngine);
  if (format === "INVOICE_XML") return template.eInvoice;
  const own = officeFormatOf(template);
  return format === own || (format === "WORD_XML" && own === "DOCX");
}

export function BatchTab({ template, route }: { template: Template; route: TemplateRoute }): ReactNode {
  const { name, version, fields } = template;
  const { formats, pdfEngines } = useAccess();
  const [file, setFile, isStored] = useKept<ChosenFile>(`batch-file:${name}`);
  const [place = {}, setPlace] = useKept<TablePlace>(`batch-place:${name}`);
  const choose = useMutation({
    async mutationFn(chosen: File) {
      setFile({ name: chosen.name, size: chosen.size, base64: await readBase64(chosen), at: new Date().toJSON() });
      setPlace(undefined);
    },
  });
  const [choices = FIRST_CHOICES, setChoices] = useKept<Choices>(`batch:${name}`);
  const { options, mapped } = choices;
  const setOptions = (next: GenerateOptions): void => setChoices({ ...choices, options: next });
  const format = options.format ?? template.defaultFormat;
  const canCombine = ["DOCX", "PDF", "ZIP"].includes(officeFormatOf(template)) && ["DOCX", "PDF"].includes(format);
  const combine = canCombine && choices.combine;

  const namers = combine ? [] : namingFields(fields);
  const namer = namers.find(({ path }) => path === choices.namedBy);

  const locale = useDebounced(options.locale);
  const { sheets, table, error, isLoading } = useTable(template, { file, locale, place, mapped });
  // The page has shown which columns are left out. The file name may still use them.
  const ignoreUnknown = options.ignoreUnknown || table?.columns.some(({ path }) => !path);
  const request = file && {
    template: name,
    file: file.base64,
    options: { ...options, version, ignoreUnknown, fileName: fileNamePattern(options.fileName, namer) },
    ...(table?.reading ?? { ...place, columns: [] }),
    combine,
  };
  const start = useStart(template, route);
  const shown = useBatch(route.batch);
  // A second click or Enter would make the same documents again, and hide the first batch.
  const isStarted =
    start.isSuccess &&
    shown.data !== null &&
    shown.data?.state !== "FAILED" &&
    (route.batch ?? start.data.id) === start.data.id &&
    deepEquals(start.variables, request);

  // A start waits until the table is read, since that decides what is sent.
  const [isQueued, setQueued] = useState(false);
  useEffect(() => {
    if (!isQueued || isLoading || choose.isPending || start.isPending) return;
    setQueued(false);
    start.mutate(request);
  });

  return (
    <div className="tab-page narrow stack">
      <div className="tab-intro">
        <h2>Batch</h2>
        <p>Make one document for each row of a spreadsheet.</p>
      </div>
      {!template.current && (
        <Notice tone="warning">This is the old version {version}, and a batch that you start here uses it.</Notice>
      )}
      <form
        className="card card-body stack"
        onSubmit={(event) => {
          event.preventDefault();
          setQueued(true);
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
        <TableFields
          {...{ fields, sheets, table, error, place }}
          onPlace={setPlace}
          onMapping={(mapping) => setChoices({ ...choices, mapped: [...mapped, mapping] })}
        />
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
        {namers.length > 0 && (
          <SelectField
            label="Name each file after"
            value={namer?.path ?? ""}
            options={[
              ["", "Its number in the batch"],
              ...namers.map(({ path }) => [path, nameOfPath(fields, path)] as const),
            ]}
            onChange={(namedBy) => setChoices({ ...choices, namedBy })}
          />
        )}
        <OptionFields template={template} options={options} onChange={setOptions} />
        <Checkbox
          label="Ignore columns that the template does not use"
          checked={options.ignoreUnknown ?? false}
          onChange={(ignoreUnknown) => setOptions({ ...options, ignoreUnknown })}
        />
        <div className="actions">
          <Button
            type="submit"
            tone={isStarted ? undefined : "primary"}
            icon={Play}
            busy={start.isPending || isQueued}
            inactive={isStarted}
          >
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
        {isStarted && <p className="hint">This batch is shown below. To start another, change the file or a choice.</p>}
      </form>
      {start.error && <ErrorNotice error={start.error} />}
      {route.batch && <BatchProgress key={route.batch} id={route.batch} template={template} />}
    </div>
  );
}
