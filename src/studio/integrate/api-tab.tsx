import { SquareTerminal } from "lucide-react";
import type { ReactNode } from "react";
import { storedKey } from "../access/key.js";
import { ENDPOINT } from "../api/request.js";
import type { Template } from "../api/types.js";
import { toForm, toTypedExample } from "../form/form-data.js";
import type { Draft } from "../form/use-draft.js";
import { PlaygroundLink } from "../playground/playground-link.js";
import { CodeBlock } from "../ui/code-block.js";
import { Notice } from "../ui/notice.js";
import { curlCall, typedOperation } from "./snippets.js";

export function ApiTab({ template, draft }: { template: Template; draft: Draft }): ReactNode {
  const form = draft.isEmpty ? toForm(draft.root, template.sampleData) : draft.form;
  const operation = typedOperation(template, toTypedExample(draft.root, form), draft.options);
  const hasPicture = template.fields.some(({ kind }) => kind === "IMAGE");
  return (
    <div className="tab-page stack">
      <div className="actions">
        <div className="tab-intro grow">
          <h2>API</h2>
          <p>
            This template’s own mutation, with{" "}
            {draft.isEmpty ? "made-up values, since the form is empty" : "the data from the form"}.
            {hasPicture && " One grey pixel stands in for a large picture."}
          </p>
        </div>
        <PlaygroundLink className="button primary" operation={operation}>
          <SquareTerminal /> Open in playground
        </PlaygroundLink>
      </div>
      {!template.current && (
        <Notice tone="info">
          The typed mutation follows the current version’s fields. If they differ from these, call{" "}
          <code>generateDocument</code> with this version instead.
        </Notice>
      )}
      <div className="snippets">
        <CodeBlock title="Mutation" code={operation.query} />
        <CodeBlock title="Variables" code={operation.variables} />
        <CodeBlock title="curl" code={curlCall(operation, ENDPOINT, storedKey() !== null)} />
        <CodeBlock title="Types" code={template.sdl} />
      </div>
    </div>
  );
}
