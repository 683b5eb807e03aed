import { useMutation, useQuery } from "@tanstack/react-query";
import { Download, RotateCcw } from "lucide-react";
import { type ReactNode, useState } from "react";
import { useAccess } from "../access/access-gate.js";
import { decodeBase64, saveFile } from "../api/files.js";
import { fetchTemplateFile, fetchVersions } from "../api/operations.js";
import type { Template, Version } from "../api/types.js";
import { href } from "../route.js";
import { Button } from "../ui/button.js";
import { ErrorNotice } from "../ui/notice.js";
import { Loading } from "../ui/states.js";
import { fileSize, moment } from "../ui/wording.js";
import { ChangeList } from "./change-list.js";
import { detailChanges } from "./detail-changes.js";
import { RestoreDialog } from "./restore-dialog.js";
import { templateExtension } from "./template-extension.js";

function VersionCard({ name, entry, history }: { name: string; entry: Version; history: Version[] }): ReactNode {
  const { version, locale, current, createdAt, changes } = entry;
  const { isAdmin } = useAccess();
  const [restoring, setRestoring] = useState(false);
  const sameLocale = history.filter((other) => other.locale === locale);
  const before = sameLocale.find((other) => other.version < version);
  const download = useMutation({
    async mutationFn() {
      const bytes = decodeBase64(await fetchTemplateFile({ name, version }));
      saveFile(bytes, `${name}-v${version}.${templateExtension(bytes)}`);
    },
  });
  return (
    <li className="card version">
      <div className="card-head">
        <h3>
          <a href={href({ name, locale, version: current ? undefined : version })}>Version {version}</a>
        </h3>
        {locale && <span className="badge">{locale}</span>}
        {current && <span className="badge success">Current</span>}
        <span className="grow hint">
          {moment(createdAt)} · {fileSize(entry.fileSize)}
        </span>
        {isAdmin && !current && (
          <Button small icon={RotateCcw} aria-label={`Restore version ${version}`} onClick={() => setRestoring(true)}>
            Restore
          </Button>
        )}
        {isAdmin && (
          <Button
            small
            icon={Download}
            aria-label={`Template file of version ${version}`}
            busy={download.isPending}
            onClick={() => download.mutate()}
          >
            Template file
          </Button>
        )}
      </div>
      <div className="card-body stack">
        {before ? (
          <ChangeList changes={changes} details={detailChanges(before, entry)} />
        ) : (
          <p className="hint">First upload.</p>
        )}
        {download.error && <ErrorNotice error={download.error} />}
      </div>
      {restoring && (
        <RestoreDialog name={name} old={entry} current={sameLocale[0]!} onClose={() => setRestoring(false)} />
      )}
    </li>
  );
}

export function VersionsTab({ template }: { template: Template }): ReactNode {
  const { name, locale } = template;
  const { data, error, isPending, refetch } = useQuery({
    queryKey: ["catalog", "versions", name],
    queryFn: () => fetchVersions({ name, locale }),
  });
  return (
    <div className="tab-page stack">
      <div className="tab-intro">
        <h2>Versions</h2>
        <p>Each upload or edit adds a version, and old ones never change.</p>
      </div>
      {isPending && <Loading what="versions" />}
      {error && <ErrorNotice error={error} onRetry={refetch} />}
      <ol className="stack">
        {data?.map((entry) => (
          <VersionCard key={entry.version} name={name} entry={entry} history={data} />
        ))}
      </ol>
    </div>
  );
}
