import { useMutation, useQuery, type UseQueryResult } from "@tanstack/react-query";
import { Download } from "lucide-react";
import { useEffect, useRef, type ReactNode } from "react";
import { cancelBatch, fetchBatch } from "../api/operations.js";
import type { Batch, Problem, Template } from "../api/types.js";
import { Button } from "../ui/button.js";
import { DataWarnings, ErrorNotice, Notice, ProblemList } from "../ui/notice.js";
import { Loading } from "../ui/states.js";
import { count } from "../ui/wording.js";
import { plainProblem } from "./plain-problems.js";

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

export function useBatch(id: string | undefined): UseQueryResult<Batch | null> {
  return useQuery({
    queryKey: ["batch", id],
    queryFn: () => fetchBatch(id!),
    enabled: id !== undefined,
    refetchInterval: ({ state }) => (state.data?.state === "QUEUED" || state.data?.state === "RUNNING") && POLL_MS,
  });
}

export function BatchProgress({ id, template }: { id: string; template: Template }): ReactNode {
  const { data, error, isPending, refetch } = useBatch(id);
  const plain = (problems: Problem[] = []): Problem[] =>
    problems.map((problem) => plainProblem(template.fields, problem));
  const isReplaced = data && !template.variants.some(({ version }) => version === data.templateVersion);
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
      {isReplaced && (
        <Notice tone="warning">
          This batch uses version {data.templateVersion}, which is no longer the current one.
        </Notice>
      )}
      {data && <Progress batch={{ ...data, problems: plain(data.problems) }} cancelButton={cancelButton} />}
      {cancel.error && <ErrorNotice error={cancel.error} />}
      <DataWarnings warnings={plain(data?.warnings)} />
    </div>
  );
}
