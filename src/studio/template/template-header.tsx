import { ChevronRight, Pencil, Trash2, Upload } from "lucide-react";
import { type ReactNode, useState } from "react";
import { useAccess } from "../access/access-gate.js";
import { ENGINE_NAMES, type Template } from "../api/types.js";
import { HOME, href, navigate, type TemplateRoute } from "../route.js";
import { Button } from "../ui/button.js";
import { useUpload } from "../upload/use-upload.js";
import { DeleteDialog } from "./delete-dialog.js";
import { DetailsDialog } from "./details-dialog.js";
import { EngineDialog } from "./engine-dialog.js";
import { variantName } from "./variant-name.js";

export function TemplateHeader({ template, route }: { template: Template; route: TemplateRoute }): ReactNode {
  const { name, title, version, locale, locales, description, current } = template;
  const { isAdmin } = useAccess();
  const upload = useUpload(template);
  const [deleting, setDeleting] = useState(false);
  const [describing, setDescribing] = useState(false);
  const [showsEngine, setShowsEngine] = useState(false);
  return (
    <div className="template-header">
      <div className="grow">
        <div className="title-line">
          <a href={HOME}>Templates</a>
          <ChevronRight />
          <h1 dir="auto">{title ?? name}</h1>
          {title && <code>{name}</code>}
          <span className={current ? "badge" : "badge warning"}>
            {current ? "Version" : "Old version"} {version}
          </span>
          {!current && <a href={href({ name, locale, tab: route.tab })}>Open the current one</a>}
          {locales.length === 1 && locale && <span className="badge">{locale}</span>}
          <button type="button" className="badge" aria-haspopup="dialog" onClick={() => setShowsEngine(true)}>
            Engine: {ENGINE_NAMES[template.pdfEngine]}
          </button>
        </div>
        {description && (
          <p className="description" dir="auto">
            {description}
          </p>
        )}
      </div>
      <div className="actions">
        {locales.length > 1 && (
          <select
            aria-label="Locale variant"
            value={locale ?? ""}
            onChange={(event) => navigate({ name, tab: route.tab, locale: event.target.value })}
          >
            {locales.map((variant) => (
              <option key={variant} value={variant ?? ""}>
                {variantName(variant)}
              </option>
            ))}
          </select>
        )}
        {isAdmin && (
          <>
            <Button icon={Upload} onClick={() => upload.open()}>
              New version
            </Button>
            {current && <Button icon={Pencil} aria-label="Edit details" onClick={() => setDescribing(true)} />}
            <Button
              icon={Trash2}
              aria-label={locales.length > 1 ? "Delete variant or template" : "Delete template"}
              onClick={() => setDeleting(true)}
            />
          </>
        )}
      </div>
      {upload.dialog}
      {describing && <DetailsDialog template={template} onClose={() => setDescribing(false)} />}
      {showsEngine && <EngineDialog template={template} onClose={() => setShowsEngine(false)} />}
      {deleting && <DeleteDialog template={template} onClose={() => setDeleting(false)} />}
    </div>
  );
}
