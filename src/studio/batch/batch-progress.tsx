import { useMutation, useQuery } from "@tanstack/react-query";
import { Download } from "lucide-react";
import { useEffect, useRef, type ReactNode } from "react";
import { cancelBatch, fetchBatch } from "../api/operations.js";
import type { Batch } from "../api/types.js";
import { Button } from "../ui/button.js";
import { DataWarnings, ErrorNotice, Notice, ProblemList } from "../ui/notice.js";
import { Loading } from "../ui/states.js";
import { count } from "../ui/wording.js";

const POLL_MS = 500;

function Progress({ batch, cancelButton }: { batch: Batch; cancelButton: ReactNode }): ReactNode {
  const { state, total, done, url, problems } = batch;
  if (problems[0]?.code === "CANCELLED") return <Notice tone="info">This batch was cancelled.</Notice>;
  if (state === "FAILED") {
    return (
      <Notice tone="error" title={`No documents were made: ${count(problems.length, "problem")} to fix`}>
        <ProblemList problems={problems} />
      </Notice>
    );
  }
  const documents = count(total, "document");
  const status = {
    QUEUED: "Waiting to start…",
    RUNNING: done === 0 ? "Checking the records…" : `${done.toLocaleString("en")} of ${documents}`,
    DONE: `${documents} ready`,
  }[state];
  return (
    <div className="card card-body stack">
      <div className="actions">
        <strong className="grow" role="status">
          {status}
        </strong>
        {state !== "DONE" && cancelButton}
        {url && (
          <a className="button primary" href={url} download>
            <Download /> Download file
          </a>
        )}
      </div>
      <progress aria-label="Documents made" max={total} value={done} />
    </div>
  );
}

export function BatchProgress({ id }: { id: string }): ReactNode {
  const { data, error, isPending, refetch } = useQuery({
    queryKey: ["batch", id],
    queryFn: () => fetchBatch(id),
    refetchInterval: ({ state }) => (state.data?.state === "QUEUED" || state.data?.state === "RUNNING") && POLL_MS,
  });
  const cancel = useMutation({ mutationFn: () => cancelBatch(id), onSuccess: () => refetch() });
  const cancelButton = (
    <Button busy={cancel.isPending} onClick={() => cancel.mutate()}>
      Cancel batch
    </Button>
  );
  const holder = useRef<HTMLDivElement>(null);
  useEffect(() => void holder.current?.scrollIntoView({ block: "nearest" }), [data?.state]);
  return (
    <div ref={holder} className="stack">
      {isPending && <Loading what="the batch" />}
      {error && <ErrorNotice error={error} onRetry={refetch} />}
      {data === null && <Notice tone="info">This batch has expired. Start it again.</Notice>}
      {data && <Progress batch={data} cancelButton={cancelButton} />}
      {cancel.error && <ErrorNotice error={cancel.error} />}
      <DataWarnings warnings={data?.warnings} />
    </div>
  );
}
