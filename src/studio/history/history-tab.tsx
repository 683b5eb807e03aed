import { useInfiniteQuery } from "@tanstack/react-query";
import { Search } from "lucide-react";
import { type ReactNode, useState } from "react";
import { fetchBatches, fetchDocuments, type HistoryQuery, type Page } from "../api/operations.js";
import type { Batch, HistoryEntry } from "../api/types.js";
import { href, type TemplateRoute } from "../route.js";
import { Button } from "../ui/button.js";
import { ErrorNotice } from "../ui/notice.js";
import { Loading } from "../ui/states.js";
import { useDebounced } from "../ui/use-debounced.js";
import { count, fileSize, moment } from "../ui/wording.js";
import { madeBy } from "./made-by.js";

const STATES: Record<Batch["state"], string> = {
  QUEUED: "Waiting",
  RUNNING: "Running",
  DONE: "Done",
  FAILED: "Failed",
};

const LONGEST_REFERENCE = 200;

interface ListingProps<Item> {
  title: string;
  query: HistoryQuery;
  fetchPage: (query: HistoryQuery) => Promise<Page<Item>>;
  children: (item: Item) => ReactNode;
}

export function Listing<Item extends HistoryEntry>({
  title,
  query,
  fetchPage,
  children,
}: ListingProps<Item>): ReactNode {
  const list = useInfiniteQuery({
    queryKey: ["history", title, query],
    queryFn: ({ pageParam }) => fetchPage({ ...query, after: pageParam }),
    initialPageParam: undefined as string | undefined,
    getNextPageParam: ({ pageInfo }) => (pageInfo.hasNextPage ? pageInfo.endCursor : null),
    gcTime: 0,
  });
  const items = list.data?.pages.flatMap(({ nodes }) => nodes);
  return (
    <section className="card card-body stack" aria-label={title}>
      <h3>{title}</h3>
      {list.isPending && <Loading what={title.toLowerCase()} />}
      {list.error && <ErrorNotice error={list.error} onRetry={list.refetch} />}
      {items?.length === 0 && (
        <p className="hint" role="status">
          {query.reference ? `None has exactly the reference “${query.reference}”.` : "None."}
        </p>
      )}
      <ul className="history">
        {items?.map((item) => (
          <li key={item.id}>
            {children(item)}
            <p className="origin">
              {item.reference && (
                <span>
                  Reference <strong>{item.reference}</strong>
                </span>
              )}
              <span className="hint">{madeBy(item)}</span>
            </p>
          </li>
        ))}
      </ul>
      {list.hasNextPage && (
        <Button busy={list.isFetchingNextPage} onClick={() => list.fetchNextPage()}>
          Show more
        </Button>
      )}
    </section>
  );
}

export function HistoryTab({ route }: { route: TemplateRoute }): ReactNode {
  const [typed, setTyped] = useState("");
  const query = { template: route.name, reference: useDebounced(typed.trim()) || undefined };
  return (
    <div className="tab-page narrow stack">
      <div className="tab-intro">
        <h2>History</h2>
        <p>What was made from this template, newest first, until it expires.</p>
      </div>
      <div className="search history-search">
        <Search />
        <input
          type="search"
          aria-label="Search by reference"
          placeholder="Search by reference"
          maxLength={LONGEST_REFERENCE}
          value={typed}
          onChange={(event) => setTyped(event.target.value)}
        />
      </div>
      <Listing title="Documents" query={query} fetchPage={fetchDocuments}>
        {({ url, fileName, size, createdAt }) => (
          <>
            <a href={url} download>
              {fileName}
            </a>
            <span className="hint">{`${fileSize(size)} · ${moment(createdAt)}`}</span>
          </>
        )}
      </Listing>
      <Listing title="Batches" query={query} fetchPage={fetchBatches}>
        {({ id, total, state, createdAt, problems }) => (
          <>
            <a href={href({ ...route, tab: "batch", batch: id })}>{count(total, "record")}</a>
            <span className="hint">{`${problems[0]?.code === "CANCELLED" ? "Cancelled" : STATES[state]} · ${moment(createdAt)}`}</span>
          </>
        )}
      </Listing>
    </div>
  );
}
