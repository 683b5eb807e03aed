import { useMutation } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { deleteTemplate } from "../api/operations.js";
import { queryClient } from "../api/query-client.js";
import type { Template } from "../api/types.js";
import { forgetDraft } from "../form/use-draft.js";
import { navigate } from "../route.js";
import { Button } from "../ui/button.js";
import { Dialog } from "../ui/dialog.js";
import { ErrorNotice } from "../ui/notice.js";
import { useToast } from "../ui/toasts.js";

export function DeleteDialog({ template, onClose }: { template: Template; onClose: () => void }): ReactNode {
  const toast = useToast();
  const deletion = useMutation({
    mutationFn: () => deleteTemplate(template.name),
    onSuccess() {
      queryClient.removeQueries({ queryKey: ["catalog"] });
      forgetDraft(template.name);
      toast(`Deleted ${template.name}`);
      navigate(undefined);
    },
  });
  const actions = (
    <Button type="submit" tone="danger" busy={deletion.isPending}>
      Delete
    </Button>
  );
  return (
    <Dialog title={`Delete ${template.name}?`} actions={actions} onSubmit={deletion.mutate} onClose={onClose}>
      <p>
        All its versions and locales go for good, and calls to <code>{template.mutation}</code> stop working.
      </p>
      {deletion.error && <ErrorNotice error={deletion.error} />}
    </Dialog>
  );
}
