import { useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { fetchChanges, restoreTemplate } from "../api/operations.js";
import { withCode } from "../api/request.js";
import type { Version } from "../api/types.js";
import { navigate } from "../route.js";
import { ChangeDialog, useChange } from "../template/change-dialog.js";
import { ErrorNotice } from "../ui/notice.js";
import { Loading } from "../ui/states.js";
import { ChangeList } from "./change-list.js";
import { engineChange } from "./detail-changes.js";

interface RestoreDialogProps {
  name: string;
  old: Version;
  /** The version that it would replace. */
  current: Version;
  onClose: () => void;
}

export function RestoreDialog({ name, old, current, onClose }: RestoreDialogProps): ReactNode {
  const { version } = old;
  const changes = useQuery({
    queryKey: ["changes", name, version, current.version],
    queryFn: () => fetchChanges({ name, version }, current.version),
    gcTime: 0,
  });
  const change = useChange(
    (allowBreaking) => restoreTemplate({ name, version, basedOn: current.version, allowBreaking }),
    ({ locale }) => {
      onClose();
      navigate({ name, locale, tab: "versions" });
    },
  );
  return (
    <ChangeDialog title={`Restore version ${version}?`} verb="Restore" change={change} onClose={onClose}>
      <p>
        Its file and settings become a new version, in place of version {current.version}. The title and the description
        stay as they are now.
      </p>
      {changes.isPending && <Loading what="the changes" />}
      {changes.error && <ErrorNotice error={changes.error} onRetry={changes.refetch} />}
      {changes.data && !withCode(change.error, "BREAKING_CHANGE") && (
        <ChangeList changes={changes.data} details={engineChange(current, old)} />
      )}
    </ChangeDialog>
  );
}
