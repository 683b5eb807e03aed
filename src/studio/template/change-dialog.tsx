import { useMutation, type UseMutationResult } from "@tanstack/react-query";
import { type ReactNode, useEffect, useRef, useState } from "react";
import { refreshCatalog } from "../api/query-client.js";
import { withCode } from "../api/request.js";
import type { TemplateSummary } from "../api/types.js";
import { Button } from "../ui/button.js";
import { Dialog } from "../ui/dialog.js";
import { Notice, ProblemList } from "../ui/notice.js";
import { useToast } from "../ui/toasts.js";
import { reloadIfStale, WriteError } from "./stale.js";

/** Adds a version. Its one variable is `allowBreaking`. */
export type Change = UseMutationResult<TemplateSummary, Error, boolean>;

export function useChange(
  save: (allowBreaking: boolean) => Promise<TemplateSummary>,
  onSaved?: (saved: TemplateSummary) => void,
): Change {
  const toast = useToast();
  return useMutation({
    mutationFn: save,
    onError: reloadIfStale,
    async onSuccess(saved) {
      await refreshCatalog();
      toast(`${saved.name} is at version ${saved.version}`);
      onSaved?.(saved);
    },
  });
}

interface ChangeDialogProps {
  title: string;
  verb: string;
  change: Change;
  onClose: () => void;
  /** A button before the one that submits. */
  otherAction?: ReactNode;
  /** Of a check that bears on the change. A submit waits while it is pending, and is dropped if it brings news. */
  review?: "pending" | "news" | "quiet";
  children?: ReactNode;
}

/** Submits a change, and asks again when the server says that it would break callers. */
export function ChangeDialog(props: ChangeDialogProps): ReactNode {
  const { title, verb, change, onClose, otherAction, review = "quiet", children } = props;
  const breaks = withCode(change.error, "BREAKING_CHANGE")?.problems;
  const answer = useRef<HTMLDivElement>(null);
  useEffect(() => void answer.current?.scrollIntoView({ block: "nearest" }), [change.error]);

  const { mutate } = change;
  // A submit that waits is consent only to what the button said at the time.
  const [queuedVerb, setQueuedVerb] = useState<string>();
  useEffect(() => {
    if (!queuedVerb || review === "pending") return;
    setQueuedVerb(undefined);
    if (review === "quiet" && queuedVerb === verb) mutate(false);
  }, [queuedVerb, verb, review, mutate]);

  // With breaks there is no submit button, so Enter in a field cannot accept them.
  const actions = (
    <Button
      type={breaks ? "button" : "submit"}
      tone={breaks ? "danger" : "primary"}
      busy={change.isPending || queuedVerb !== undefined}
      onClick={(event) => {
        if (!breaks) return;
        event.preventDefault();
        // The second half of a double click is no consent.
        if (event.detail < 2) change.mutate(true);
      }}
    >
      {breaks ? `${verb} anyway` : verb}
    </Button>
  );
  return (
    <Dialog
      title={title}
      actions={
        <>
          {otherAction}
          {actions}
        </>
      }
      onSubmit={() => (review === "pending" ? setQueuedVerb(verb) : mutate(false))}
      onClose={onClose}
    >
      {children}
      {change.error && (
        <div ref={answer}>
          {breaks ? (
            <Notice tone="warning" title="This would break apps that use the template">
              <ProblemList problems={breaks} />
            </Notice>
          ) : (
            <WriteError error={change.error} />
          )}
        </div>
      )}
    </Dialog>
  );
}
