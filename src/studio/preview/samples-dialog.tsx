import type { ReactNode } from "react";
import type { Leaf } from "../form/data-paths.js";
import { Button } from "../ui/button.js";
import { Dialog } from "../ui/dialog.js";
import { ProblemList } from "../ui/notice.js";
import { count } from "../ui/wording.js";

interface SamplesDialogProps {
  samples: readonly Leaf[];
  onRemove: () => void;
  onDownload: () => void;
  onClose: () => void;
}

function shown({ node, value }: Leaf): string {
  if (node.field.kind === "IMAGE") return "A sample picture";
  if (node.field.kind === "DOCUMENT") return "A sample document";
  if (typeof value === "boolean") return value ? "Yes" : "No";
  return typeof value === "object" ? JSON.stringify(value) : String(value);
}

export function SamplesDialog({ samples, onRemove, onDownload, onClose }: SamplesDialogProps): ReactNode {
  const actions = (
    <>
      <Button onClick={onDownload}>Download anyway</Button>
      <Button type="submit" tone="primary">
        Remove samples
      </Button>
    </>
  );
  return (
    <Dialog
      title={`The document has ${count(samples.length, "sample value")}`}
      onSubmit={onRemove}
      {...{ actions, onClose }}
    >
      <p>These were made up to try the template, and nobody has changed them.</p>
      <div tabIndex={0} role="group" aria-label="Sample values">
        <ProblemList problems={samples.map((leaf) => ({ location: leaf.node.field.label, message: shown(leaf) }))} />
      </div>
    </Dialog>
  );
}
