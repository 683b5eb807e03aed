import { Send } from "lucide-react";
import { type FormEvent, type ReactNode, useEffect, useMemo, useRef, useState } from "react";
import { ApiError } from "../../api/request.js";
import type { Json, Problem } from "../../api/types.js";
import { valueAt } from "../../form/data-paths.js";
import { DataForm } from "../../form/data-form.js";
import { type FieldNode, fieldNodes } from "../../form/field-nodes.js";
import { focusField } from "../../form/focus-field.js";
import { isRecord, toData, toForm } from "../../form/form-data.js";
import { Button } from "../../ui/button.js";
import { Notice } from "../../ui/notice.js";
import { failureText } from "./failure-text.js";
import type { Form } from "./form-api.js";

interface AnswerFormProps {
  form: Form;
  isSending: boolean;
  /** Of the last try. */
  error: Error | null;
  onSend: (data: Json) => void;
}

/** An empty control is sent as null, or the value that the link came with would stay. */
function withNulls({ members }: FieldNode, data: Json | undefined): Json {
  if (members.length === 0 || !isRecord(data)) return data ?? null;
  const given = new Map(Object.entries(data));
  return Object.fromEntries(members.map((member) => [member.name, withNulls(member, given.get(member.name))]));
}

const problemsOf = (error: Error | null): Problem[] => (error instanceof ApiError ? error.problems : []);

export function AnswerForm({ form, isSending, error, onSend }: AnswerFormProps): ReactNode {
  const root = useMemo(() => fieldNodes(form.fields), [form]);
  const [values, setValues] = useState(() => toForm(root, form.values));
  const [sent, setSent] = useState<Json>({});
  const element = useRef<HTMLFormElement>(null);
  const data = toData(root, values);

  const isUnchanged = (path: string): boolean =>
    JSON.stringify(valueAt(data, path)) === JSON.stringify(valueAt(sent, path));
  const refusals = problemsOf(error);
  const problems = refusals.filter(({ path }) => path && isUnchanged(path));
  const isOfNoField = error && (refusals.length === 0 || refusals.some(({ path }) => !path));

  useEffect(() => {
    const path = problemsOf(error).find((problem) => problem.path)?.path;
    if (path) focusField(element.current!, path);
  }, [error]);

  function send(event: FormEvent): void {
    event.preventDefault();
    if (isSending) return;
    setSent(data);
    onSend(withNulls(root, data));
  }

  // The Enter key in a text box must not spend the link's only use, so the form has no submit button.
  return (
    <form ref={element} className="card stack" noValidate onSubmit={(event) => event.preventDefault()}>
      <title>{form.title}</title>
      <header>
        <h1 dir="auto">{form.title}</h1>
        {form.description && <p dir="auto">{form.description}</p>}
      </header>
      <DataForm
        fields={root}
        values={values}
        problems={problems}
        locale={form.locale}
        timeZone={form.timeZone}
        onChange={setValues}
      />
      {problems.length > 0 && <Notice tone="error">Nothing was sent yet. Correct what is marked above.</Notice>}
      {isOfNoField && <Notice tone="error">{failureText(error)}</Notice>}
      <Button tone="primary" icon={Send} busy={isSending} onClick={send}>
        Send
      </Button>
      <p className="hint">
        You cannot change your answers afterwards.{form.showDocument && " You will get a copy of the document."}
      </p>
    </form>
  );
}
