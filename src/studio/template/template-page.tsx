import { useQuery } from "@tanstack/react-query";
import { Archive, Braces, FileQuestion, Files, History, Link, ListTree, PenLine } from "lucide-react";
import { type ReactNode, useEffect } from "react";
import { fetchTemplate } from "../api/operations.js";
import type { Template } from "../api/types.js";
import { BatchTab } from "../batch/batch-tab.js";
import { FillTab } from "../form/fill-tab.js";
import { useDraft } from "../form/use-draft.js";
import { HistoryTab } from "../history/history-tab.js";
import { ApiTab } from "../integrate/api-tab.js";
import { LinksTab } from "../links/links-tab.js";
import { HOME, href, type TemplateRoute } from "../route.js";
import { FieldsTab } from "../rules/fields-tab.js";
import { ErrorNotice } from "../ui/notice.js";
import { Empty, Loading } from "../ui/states.js";
import { count } from "../ui/wording.js";
import { VersionsTab } from "../versions/versions-tab.js";
import { TemplateHeader } from "./template-header.js";

const TABS = [
  { tab: "", title: "Fill in", icon: PenLine },
  { tab: "fields", title: "Fields", icon: ListTree },
  { tab: "versions", title: "Versions", icon: History },
  { tab: "batch", title: "Batch", icon: Files },
  { tab: "links", title: "Links", icon: Link },
  { tab: "history", title: "History", icon: Archive },
  { tab: "api", title: "API", icon: Braces },
];

function Workspace({ template, route }: { template: Template; route: TemplateRoute }): ReactNode {
  const draft = useDraft(template);
  const active = TABS.find(({ tab }) => tab === route.tab)?.tab ?? "";
  const warnings = template.warnings.length;
  return (
    <>
      <div className="template-top">
        <TemplateHeader template={template} route={route} />
        <nav className="tabs" aria-label="Template">
          {TABS.map(({ tab, title, icon: Icon }) => (
            <a key={tab} href={href({ ...route, tab })} aria-current={tab === active ? "page" : undefined}>
              <Icon /> {title}
              {tab === "fields" && warnings > 0 && (
                <span className="badge warning" role="img" aria-label={count(warnings, "warning")}>
                  {warnings}
                </span>
              )}
            </a>
          ))}
        </nav>
      </div>
      {active === "" && <FillTab key={template.version} template={template} draft={draft} route={route} />}
      {active === "fields" && <FieldsTab template={template} />}
      {active === "versions" && <VersionsTab template={template} />}
      {active === "batch" && <BatchTab template={template} route={route} />}
      {active === "links" && <LinksTab template={template} draft={draft} />}
      {active === "history" && <HistoryTab route={route} />}
      {active === "api" && <ApiTab template={template} draft={draft} />}
    </>
  );
}

export function TemplatePage({ route }: { route: TemplateRoute }): ReactNode {
  const { name, version, locale } = route;
  const { data, error, refetch } = useQuery({
    queryKey: ["catalog", "template", name, version, locale],
    queryFn: () => fetchTemplate({ name, version, locale }),
    placeholderData: (previous) => previous,
    gcTime: 0,
  });
  useEffect(() => {
    document.title = `${name} · docgate`;
  }, [name]);

  if (data) return <Workspace template={data} route={route} />;
  return (
    <div className="tab-page">
      <h1 className="unseen">{name}</h1>
      {error && <ErrorNotice error={error} onRetry={refetch} />}
      {!error && data === undefined && <Loading what="the template" />}
      {data === null && (
        <Empty icon={FileQuestion} title="No such template">
          It may have been deleted. <a href={HOME}>See all templates</a>
        </Empty>
      )}
    </div>
  );
}
