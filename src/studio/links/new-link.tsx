import { useMutation } from "@tanstack/react-query";
import { type FormEvent, type ReactNode, useMemo, useRef, useState } from "react";
import { createFormLink } from "../api/form-links.js";
import { withCode } from "../api/request.js";
import {
  FORMAT_NAMES,
  officeFormatOf,
  type DocumentFormat,
  type Json,
  type Problem,
  type Template,
} from "../api/types.js";
import { DataForm } from "../form/data-form.js";
import { nodeAt } from "../form/data-paths.js";
import { fieldNodes } from "../form/field-nodes.js";
import { focusField } from "../form/focus-field.js";
import { toData } from "../form/form-data.js";
import { OptionFields } from "../form/option-fields.js";
import type { Draft } from "../form/use-draft.js";
import { Button } from "../ui/button.js";
import { Checkbox, Group, SelectField, TextField } from "../ui/labelled.js";
import { ErrorNotice } from "../ui/notice.js";
import { editableChoices, lockedFields } from "./link-fields.js";

interface NewLinkProps {
  template: Template;
  /** Gives the locked values and the options to start from. */
  draft: Draft;
  onMade: (link: { id: string; url: string }) => void;
  onClose: () => void;
}

const DAY_SECONDS = 86_400;
const DAYS = { type: "number", min: 1, max: 3650 };

export function NewLink({ template, draft, onMade, onClose }: NewLinkProps): ReactNode {
  const element = useRef<HTMLFormElement>(null);
  const choices = useMemo(() => editableChoices(draft.root), [draft.root]);
  const [editable, setEditable] = useState<string[]>([]);
  const locked = useMemo(
    () => fieldNodes(lockedFields(template.fields, choices, editable)),
    [template, choices, editable],
  );
  const [values, setValues] = useState(draft.form);
  const [options, setOptions] = useState(draft.options);
  const [format, setFormat] = useState<DocumentFormat>(officeFormatOf(template));
  const [terms, setTerms] = useState({ reference: "", days: "7", uses: "1", keepDays: "", showDocument: true });
  const change = (changed: Partial<typeof terms>): void => setTerms({ ...terms, ...changed });

  const creation = useMutation({
    mutationFn: () =>
      createFormLink({
        template: template.name,
        editable,
        data: toData(locked, values),
        options: {
          ...options,
          version: template.version,
          format,
          reference: terms.reference.trim() || undefined,
          keepSeconds: Number(terms.keepDays) * DAY_SECONDS || undefined,
        },
        showDocument: terms.showDocument,
        uses: Number(terms.uses),
        expiresAt: new Date(Date.now() + Number(terms.days) * DAY_SECONDS * 1000).toISOString(),
      }),
    onSuccess: onMade,
    onError(error) {
      const path = withCode(error, "INVALID_DATA")?.problems[0]?.path;
      if (path) focusField(element.current!, path);
    },
  });
  const problems = withCode(creation.error, "INVALID_DATA")?.problems ?? [];
  const hasControl = ({ path }: Problem): boolean => path === "editable" || Boolean(path && nodeAt(locked, path));
  const isShownInPlace = problems.length > 0 && problems.every(hasControl);

  function changeValues(next: Json): void {
    // What the server said of the earlier values no longer holds.
    if (JSON.stringify(toData(locked, next)) !== JSON.stringify(toData(locked, values))) creation.reset();
    setValues(next);
  }

  function toggle(path: string, isTicked: boolean): void {
    creation.reset();
    setEditable(isTicked ? [...editable, path] : editable.filter((other) => other !== path));
  }

  function submit(event: FormEvent): void {
    event.preventDefault();
    creation.mutate();
  }

  return (
    <form ref={element} className="card card-body stack new-link" aria-label="New link" onSubmit={submit}>
      <Group
        label="What they fill in"
        className="group"
        path="editable"
        problems={problems.filter(({ path }) => path === "editable").map(({ message }) => message)}
      >
        <div className="choices">
          {choices.map(({ path, label }) => (
            <Checkbox key={path} label={label} checked={editable.includes(path)} onChange={(on) => toggle(path, on)} />
          ))}
        </div>
      </Group>
      {locked.members.length > 0 && (
        <Group
          label="What you fill in"
          className="group"
          hint="They cannot change this, and see it only in the document."
        >
          <DataForm
            fields={locked}
            values={values}
            problems={problems}
            locale={options.locale ?? template.locale}
            timeZone={options.timeZone}
            onChange={changeValues}
          />
        </Group>
      )}
      <Group label="The link" className="group">
        <div className="stack">
          <TextField
            label="Reference"
            note="optional"
            hint="Who or what it is for. The list below and the history show it."
            maxLength={200}
            value={terms.reference}
            onChange={(reference) => change({ reference })}
          />
          <div className="pair">
            <TextField
              label="Days until it expires"
              {...DAYS}
              required
              value={terms.days}
              onChange={(days) => change({ days })}
            />
            <TextField
              label="Times it can be used"
              {...{ type: "number", min: 1, max: 1_000_000, required: true }}
              value={terms.uses}
              onChange={(uses) => change({ uses })}
            />
          </div>
          <div className="pair">
            <SelectField
              label="Format"
              value={format}
              options={([officeFormatOf(template), "PDF"] as const).map((each) => [each, FORMAT_NAMES[each]])}
              onChange={setFormat}
            />
            <TextField
              label="Days to keep each document"
              note="optional"
              hint="Default: as long as any other, usually a day."
              {...DAYS}
              value={terms.keepDays}
              onChange={(keepDays) => change({ keepDays })}
            />
          </div>
          <Checkbox
            label="They may download the document"
            checked={terms.showDocument}
            onChange={(showDocument) => change({ showDocument })}
          />
          <details>
            <summary>Document options</summary>
            <div className="stack">
              <OptionFields template={template} options={options} onChange={setOptions} />
            </div>
          </details>
        </div>
      </Group>
      {creation.error && !isShownInPlace && <ErrorNotice error={creation.error} />}
      <div className="actions">
        <Button type="submit" tone="primary" busy={creation.isPending}>
          Make link
        </Button>
        <Button onClick={onClose}>Cancel</Button>
      </div>
    </form>
  );
}
