import type { ReactNode } from "react";
import { queryClient, refreshCatalog } from "../api/query-client.js";
import { withCode } from "../api/request.js";
import { ErrorNotice, Notice } from "../ui/notice.js";

/** A dialog keeps only what was edited in it, so that it then shows those edits on top of the newer version. */
export async function reloadIfStale(error: Error): Promise<void> {
  if (!withCode(error, "VERSION_CONFLICT")) return;
  await Promise.all([refreshCatalog(), queryClient.invalidateQueries({ queryKey: ["taken"] })]);
}

/** Why a write failed. */
export function WriteError({ error }: { error: Error }): ReactNode {
  if (!withCode(error, "VERSION_CONFLICT")) return <ErrorNotice error={error} />;
  return (
    <Notice tone="error" title="The template was changed elsewhere">
      <p>Your change was not made. The page now shows the latest version: check it, and try again.</p>
    </Notice>
  );
}
