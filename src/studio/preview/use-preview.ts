import { useEffect, useState } from "react";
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

/** Generates at each pause in typing. A newer request cancels the one before, so answers cannot cross. */
export function usePreview(request: PreviewRequest): Preview {
  const settled = useDebounced(request);
  const [attempt, setAttempt] = useState(0);
  const [{ of, ...outcome }, setOutcome] = useState<Partial<Drawn> & { error?: Error; of?: PreviewRequest }>({});

  useEffect(() => {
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

  return { ...outcome, isUpdating: of !== request, retry };
}
