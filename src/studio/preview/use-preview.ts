import { useEffect, useState } from "react";
import { decodeBase64 } from "../api/files.js";
import { generateDocument, type DocumentRequest } from "../api/operations.js";
import { recheckAccess } from "../api/query-client.js";
import type { DocumentFormat, Problem } from "../api/types.js";
import { useDebounced } from "../ui/use-debounced.js";

export interface Preview {
  /** The last document that could be made. */
  pages?: Node[];
  warnings?: Problem[];
  /** Why the newest data gives no document. */
  error?: Error;
  isUpdating: boolean;
  retry: () => void;
}

async function loadDrawer(format: DocumentFormat): Promise<(file: Uint8Array) => Node[] | Promise<Node[]>> {
  if (format === "XLSX") return (await import("./workbook/draw-sheets.js")).drawSheets;
  return (await import("./draw-pages.js")).drawPages;
}

async function draw(
  request: DocumentRequest,
  format: DocumentFormat,
  signal: AbortSignal,
): Promise<Pick<Preview, "pages" | "warnings">> {
  const [{ base64, warnings }, drawPages] = await Promise.all([
    generateDocument({ ...request, options: { ...request.options, format } }, signal),
    loadDrawer(format),
  ]);
  signal.throwIfAborted();
  return { pages: await drawPages(decodeBase64(base64)), warnings };
}

/** Generates at each pause in typing. A newer request cancels the one before, so answers cannot cross. */
export function usePreview(request: DocumentRequest, format: DocumentFormat): Preview {
  const settled = useDebounced(request);
  const [attempt, setAttempt] = useState(0);
  const [outcome, setOutcome] = useState<Pick<Preview, "pages" | "warnings" | "error"> & { of?: DocumentRequest }>({});

  useEffect(() => {
    const controller = new AbortController();
    const { signal } = controller;
    draw(settled, format, signal).then(
      (drawn) => signal.aborted || setOutcome({ ...drawn, of: settled }),
      (error: Error) => {
        if (signal.aborted) return;
        recheckAccess(error);
        setOutcome(({ pages }) => ({ pages, error, of: settled }));
      },
    );
    return () => controller.abort();
  }, [settled, format, attempt]);

  function retry(): void {
    setOutcome(({ pages }) => ({ pages }));
    setAttempt(attempt + 1);
  }

  return {
    pages: outcome.pages,
    warnings: outcome.warnings,
    error: outcome.error,
    isUpdating: outcome.of !== request,
    retry,
  };
}
