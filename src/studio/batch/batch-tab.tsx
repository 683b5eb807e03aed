import { useMutation } from "@tanstack/react-query";
import { Download, FileSpreadsheet, Play } from "lucide-react";
import type { ReactNode } from "react";
import { useAccess } from "../access/access-gate.js";
import { readBase64, saveFile } from "../api/files.js";
import { startBatch } from "../api/operations.js";
import { FORMAT_NAMES, type GenerateOptions, type Template } from "../api/types.js";
import { localOptions, OptionFields } from "../form/option-fields.js";
import { navigate, type TemplateRoute } from "../route.js";
import { Button } from "../ui/button.js";
import { DropZone } from "../ui/drop-zone.js";
import { Checkbox, SelectField } from "../ui/labelled.js";
import { ErrorNotice } from "../ui/notice.js";
import { useKept } from "../ui/use-kept.js";
import { fileSize, moment } from "../ui/wording.js";
import { BatchProgress } from "./batch-progress.js";
import { sampleSheet } from "./sample-sheet.js";

const RECORD_FILES = ".xlsx,.csv,.tsv,.txt,.json,.jsonl,.ndjson,.xml";

/** A copy, since a page cannot open a file again after a reload. */
interface ChosenFile {
  name: string;
  size: number;
  base64: string;
  at: string;
}

export function BatchTab({ template, route }: { template: Template; route: TemplateRoute }): ReactNode {
  const { name, version, fields } = template;
  const { formats } = useAccess();
  const [file, setFile, isStored] = useKept<ChosenFile>(`batch-file:${name}`);
  const choose = useMutation({
    mutationFn: async (chosen: File) =>
      setFile({ name: chosen.name, size: chosen.size, base64: await readBase64(chosen), at: new Date().toJSON() }),
  });
  const [options = localOptions(), setOptions] = useKept<GenerateOptions>(`batch:${name}`);
  const start = useMutation({
    async mutationFn() {
      if (!file) throw new Error("Choose a spreadsheet first.");
      return startBatch(name, file.base64, { ...options, version });
    },
    onMutate: () => navigate({ ...route, batch: undefined }),
    onSuccess: ({ id }) => navigate({ ...route, batch: id }),
  });
  const namingField = fields.find(({ kind, path }) => kind === "TEXT" && !path.includes("["));

  return (
    <div className="tab-page narrow stack">
      <div className="tab-intro">
        <h2>Batch</h2>
        <p>Make one document for each row of a spreadsheet. Name its columns after the fields or their labels.</p>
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
        <SelectField
          label="Format"
          value={options.format ?? template.defaultFormat}
          options={formats.map((format) => [format, FORMAT_NAMES[format]])}
          onChange={(format) => setOptions({ ...options, format })}
        />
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
