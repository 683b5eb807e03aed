import { useMutation } from "@tanstack/react-query";
import { Plus } from "lucide-react";
import { type ReactNode, useRef, useState } from "react";
import { flushSync } from "react-dom";
import { fetchFormLinks, type ListedLink, revokeFormLink } from "../api/form-links.js";
import { queryClient } from "../api/query-client.js";
import type { Template } from "../api/types.js";
import type { Draft } from "../form/use-draft.js";
import { Listing } from "../history/history-tab.js";
import { Button } from "../ui/button.js";
import { CodeBlock } from "../ui/code-block.js";
import { Dialog } from "../ui/dialog.js";
import { ErrorNotice, Notice } from "../ui/notice.js";
import { moment } from "../ui/wording.js";
import { editableChoices } from "./link-fields.js";
import { NewLink } from "./new-link.js";

const STATES: Record<ListedLink["state"], [name: string, tone: string]> = {
  OPEN: ["Open", "success"],
  USED: ["Used", "kind"],
  EXPIRED: ["Expired", ""],
  REVOKED: ["Revoked", "error"],
};
const THIS_MACHINE = /^(localhost|127\.[\d.]+|\[::1\])$/;

const refreshLinks = (): Promise<void> => queryClient.invalidateQueries({ queryKey: ["history", "Links"] });
const nameOf = ({ reference, createdAt }: ListedLink): string => reference ?? `Link of ${moment(createdAt)}`;

function MadeLink({ url }: { url: string }): ReactNode {
  return (
    <div className="stack made-link">
      <CodeBlock title="Your new link" code={url} />
      <Notice tone="info">Copy it now, since it cannot be shown again. Anyone who has it can fill in the form.</Notice>
      {THIS_MACHINE.test(new URL(url).hostname) && (
        <Notice tone="warning">This address works only on this computer, where the server runs.</Notice>
      )}
    </div>
  );
}

function RevokeDialog(props: { link: ListedLink; onRevoked: () => void; onClose: () => void }): ReactNode {
  const revoking = useMutation({ mutationFn: () => revokeFormLink(props.link.id), onSuccess: props.onRevoked });
  const actions = (
    <Button type="submit" tone="danger" busy={revoking.isPending}>
      Revoke
    </Button>
  );
  return (
    <Dialog title="Revoke this link?" actions={actions} onSubmit={revoking.mutate} onClose={props.onClose}>
      <p>“{nameOf(props.link)}” stops working at once, and for good. Documents that it has made stay.</p>
      {revoking.error && <ErrorNotice error={revoking.error} />}
    </Dialog>
  );
}

export function LinksTab({ template, draft }: { template: Template; draft: Draft }): ReactNode {
  const opener = useRef<HTMLButtonElement>(null);
  const [isMaking, setMaking] = useState(false);
  const [made, setMade] = useState<{ id: string; url: string }>();
  const [revoked, setRevoked] = useState<ListedLink>();
  const labels = new Map(editableChoices(draft.root).map(({ path, label }) => [path, label]));

  function finish(link?: typeof made): void {
    setMaking(false);
    setMade(link ?? made);
    opener.current?.focus();
    void refreshLinks();
  }

  async function afterRevoking(): Promise<void> {
    await refreshLinks();
    if (made?.id === revoked?.id) setMade(undefined);
    flushSync(() => setRevoked(undefined));
    // The button that opened the dialog is gone.
    opener.current?.focus();
  }

  return (
    <div className="tab-page narrow stack">
      <div className="actions">
        <div className="tab-intro grow">
          <h2>Form links</h2>
          <p>Let someone without a key fill in their part. Their documents appear under History.</p>
        </div>
        <Button ref={opener} icon={Plus} aria-expanded={isMaking} onClick={() => setMaking(true)}>
          New link
        </Button>
      </div>
      {isMaking && <NewLink template={template} draft={draft} onMade={finish} onClose={() => finish()} />}
      {made && !isMaking && <MadeLink url={made.url} />}
      <Listing title="Links" query={{ template: template.name }} fetchPage={fetchFormLinks}>
        {(link) => (
          <>
            <div className="grow">
              <strong>{moment(link.createdAt)}</strong>{" "}
              <span className={`badge ${STATES[link.state][1]}`}>{STATES[link.state][0]}</span>
              <p className="hint">{link.editable.map((path) => labels.get(path) ?? path).join(", ")}</p>
              <p className="hint">
                Used {link.uses - link.usesLeft} of {link.uses}
                {link.state === "OPEN" && ` · Expires ${moment(link.expiresAt)}`}
              </p>
            </div>
            {link.state === "OPEN" && (
              <Button small aria-label={`Revoke ${nameOf(link)}`} onClick={() => setRevoked(link)}>
                Revoke
              </Button>
            )}
          </>
        )}
      </Listing>
      {revoked && <RevokeDialog link={revoked} onRevoked={afterRevoking} onClose={() => setRevoked(undefined)} />}
    </div>
  );
}
