import { useQuery } from "@tanstack/react-query";
import { Activity, createContext, type ReactNode, use, useState } from "react";
import { fetchAccess } from "../api/operations.js";
import { ACCESS_QUERY } from "../api/query-client.js";
import { withCode } from "../api/request.js";
import type { DocumentFormat, PdfEngine } from "../api/types.js";
import { ErrorNotice } from "../ui/notice.js";
import { Splash } from "../ui/splash.js";
import { Loading } from "../ui/states.js";
import { takeOverTab } from "./key.js";
import { KeyPrompt } from "./key-prompt.js";

interface Access {
  isAdmin: boolean;
  maySign: boolean;
  formats: DocumentFormat[];
  pdfEngines: PdfEngine[];
}

const AccessContext = createContext<Access>({ isAdmin: false, maySign: false, formats: [], pdfEngines: [] });

export function useAccess(): Access {
  return use(AccessContext);
}

/** Null when the server wants a key, or another one. */
async function askServer(): Promise<Access | null> {
  try {
    const { viewer, ...abilities } = await fetchAccess();
    if (takeOverTab(viewer.id)) {
      location.reload();
      // Never settles, so that the page stays hidden until it is gone.
      return new Promise(() => {});
    }
    return { isAdmin: viewer.role === "ADMIN", maySign: viewer.maySign, ...abilities };
  } catch (error) {
    if (withCode(error, "UNAUTHENTICATED")) return null;
    throw error;
  }
}

export function AccessGate({ children }: { children: ReactNode }): ReactNode {
  const { data, error, isFetching, refetch } = useQuery({ queryKey: [ACCESS_QUERY], queryFn: askServer });
  const [granted, setGranted] = useState(data);
  if (data && data !== granted) setGranted(data);

  function barrier(): ReactNode {
    if (error) {
      return (
        <Splash title="docgate cannot open">
          <ErrorNotice error={error} onRetry={refetch} />
        </Splash>
      );
    }
    return data === null ? <KeyPrompt checking={isFetching} onEntered={refetch} /> : <Loading what="docgate" />;
  }

  // When a key stops working, the page is only hidden, so that a renewed token of the same person finds it again.
  return (
    <>
      {!data && barrier()}
      {granted && (
        <Activity mode={data ? "visible" : "hidden"}>
          <AccessContext value={granted}>{children}</AccessContext>
        </Activity>
      )}
    </>
  );
}
