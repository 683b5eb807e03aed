import { CircleAlert, Info, TriangleAlert } from "lucide-react";
import { useState, type ReactNode } from "react";
import { useOutageIsOver } from "../api/outage.js";
import { ApiError } from "../api/request.js";
import type { Problem } from "../api/types.js";
import { Button } from "./button.js";
import { count } from "./wording.js";

const ICONS = { info: Info, warning: TriangleAlert, error: CircleAlert };

interface NoticeProps {
  tone: keyof typeof ICONS;
  title?: string;
  action?: ReactNode;
  children?: ReactNode;
}

export function Notice({ tone, title, action, children }: NoticeProps): ReactNode {
  const Icon = ICONS[tone];
  return (
    <div className={`notice ${tone}`} role={tone === "error" ? "alert" : "status"}>
      <Icon />
      <div className="notice-text">
        {title && <strong>{title}</strong>}
        {children}
      </div>
      {action}
    </div>
  );
}

const PROBLEMS_AT_ONCE = 50;

export function ProblemList({ problems }: { problems: readonly Omit<Problem, "code">[] }): ReactNode {
  const [shown, setShown] = useState(PROBLEMS_AT_ONCE);
  return (
    <>
      <ul className="problems">
        {problems.slice(0, shown).map(({ location, path, message }, index) => (
          <li key={index}>
            {(location || path) && (
              <span className="place">
                {location} {path && <code>{path}</code>}
              </span>
            )}
            {message}
          </li>
        ))}
      </ul>
      {problems.length > shown && (
        <Button small onClick={() => setShown(shown + 10 * PROBLEMS_AT_ONCE)}>
          Show more ({count(problems.length - shown, "problem")} left)
        </Button>
      )}
    </>
  );
}

export function ErrorNotice({ error, onRetry }: { error: Error; onRetry?: () => void }): ReactNode {
  // Only the message of this failure says what to install.
  const problems = error instanceof ApiError && error.code !== "CONVERTER_UNAVAILABLE" ? error.problems : [];
  const retry = onRetry && (
    <Button small onClick={() => onRetry()}>
      Try again
    </Button>
  );
  if (useOutageIsOver(error)) {
    return (
      <Notice tone="warning" action={retry}>
        The connection was lost, and is back. Please try again.
      </Notice>
    );
  }
  return (
    <Notice tone="error" title={problems.length ? `${count(problems.length, "problem")} to fix` : ""} action={retry}>
      {problems.length ? <ProblemList problems={problems} /> : <p>{error.message}</p>}
    </Notice>
  );
}

/** Data that was accepted, but may not have been meant so. */
export function DataWarnings({ warnings = [] }: { warnings?: readonly Problem[] }): ReactNode {
  if (warnings.length === 0) return null;
  return (
    <Notice tone="warning" title={`${count(warnings.length, "value")} to check`}>
      <ProblemList problems={warnings} />
    </Notice>
  );
}
