import { useMutation } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import { deleteTemplate } from "../api/operations.js";
import { queryClient, refreshCatalog } from "../api/query-client.js";
import type { Template } from "../api/types.js";
import { forgetDraft } from "../form/use-draft.js";
import { navigate } from "../route.js";
import { Button } from "../ui/button.js";
import { Dialog } from "../ui/dialog.js";
import { SelectField } from "../ui/labelled.js";
import { useToast } from "../ui/toasts.js";
import { reloadIfStale, WriteError } from "./stale.js";
import { variantName } from "./variant-name.js";

/** No locale is spelled so. */
const WHOLE = "*";

export function DeleteDialog({ template, onClose }: { template: Template; onClose: () => void }): ReactNode {
  const { name, variants } = template;
  const toast = useToast();
  const [chosen, setChosen] = useState(variants.length > 1 ? (template.locale ?? "") : WHOLE);
  const isWhole = chosen === WHOLE;
  const doomed = variants.filter(({ locale }) => isWhole || (locale ?? "") === chosen);
  const deletion = useMutation({
    mutationFn: () =>
      deleteTemplate({
        name,
        locale: isWhole ? undefined : chosen,
        basedOn: Math.max(0, ...doomed.map(({ version }) => version)),
      }),
    onError: reloadIfStale,
    async onSuccess() {
      toast(isWhole ? `Deleted ${name}` : `Deleted the variant “${variantName(chosen || null)}” of ${name}`);
      if (doomed.length < variants.length) {
        onClose();
        navigate({ name });
        return refreshCatalog();
      }
      queryClient.removeQueries({ queryKey: ["catalog"] });
      forgetDraft(name);
      navigate(undefined);
    },
  });
  const actions = (
    <Button type="submit" tone="danger" busy={deletion.isPending}>
      {isWhole ? "Delete" : "Delete variant"}
    </Button>
  );
  const options = variants.map(({ locale }) => [locale ?? "", `Only the variant “${variantName(locale)}”`] as const);
  return (
    <Dialog
      title={isWhole ? `Delete ${name}?` : `Delete a variant of ${name}?`}
      actions={actions}
      onSubmit={deletion.mutate}
      onClose={onClose}
    >
      {(variants.length > 1 || !isWhole) && (
        <SelectField
          label="What to delete"
          value={chosen}
          options={[...options, [WHOLE, "The whole template"]]}
          onChange={setChosen}
        />
      )}
      {doomed.length < variants.length ? (
        <p>
          All versions of this variant go for good. Whoever asks for its locale then gets one of the other variants.
        </p>
      ) : (
        <p>
          All its versions and locales go for good, and calls to <code>{template.mutation}</code> stop working.
        </p>
      )}
      {deletion.error && <WriteError error={deletion.error} />}
    </Dialog>
  );
}
