import { useEffect, useState } from "react";
import { useOutageIsOver } from "../api/outage.js";
import { recheckAccess } from "../api/query-client.js";
import { useDebounced } from "../ui/use-debounced.js";
import { type Drawn, drawPreview, type PreviewRequest } from "./draw-preview.js";
import { RefusedData } from "./gaps.js";

/** `pages` are of the last document that could be made. */
export interface Preview extends Partial<Drawn> {
  /** Why the newest data gives no document. */
  error?: Error;
  isUpdating: boolean;
  retry: () => void;
}

/**
 * Generates at each pause in typing, and with `followsTyping` also whenever the last document has arrived. A newer
 * request cancels the one before, so answers cannot cross. Without a request it rests.
 */
export function usePreview(request: PreviewRequest | undefined, followsTyping = false): Preview {
  const [settled, setSettled] = useState(request);
  const [attempt, setAttempt] = useState(0);
  const [{ of, ...outcome }, setOutcome] = useState<Partial<Drawn> & { error?: Error; of?: PreviewRequest }>({});
  const hasPaused = useDebounced(request) === request;
  if (settled !== request && (hasPaused || !settled || (followsTyping && of === settled))) setSettled(request);

  useEffect(() => {
    if (!settled) return;
    const controller = new AbortController();
    const { signal } = controller;
    drawPreview(settled, signal).then(
      (drawn) => signal.aborted || setOutcome({ ...drawn, of: settled }),
      (error: Error) => {
        if (signal.aborted) return;
        recheckAccess(error);
        const gaps = error instanceof RefusedData ? error.gaps : undefined;
        setOutcome(({ pages }) => ({ pages, gaps, error, of: settled }));
      },
    );
    return () => controller.abort();
  }, [settled, attempt]);

  function retry(): void {
    setOutcome(({ pages }) => ({ pages }));
    setAttempt(attempt + 1);
  }

  if (useOutageIsOver(outcome.error)) retry();

  return { ...outcome, isUpdating: of !== request, retry };
}
