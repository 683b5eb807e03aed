import type { ReactNode } from "react";
import type { Json, Problem } from "../api/types.js";
import { valueAt } from "../form/data-paths.js";
import type { FieldNode } from "../form/field-nodes.js";
import { plainMessage, plainPlace } from "../form/plain-words.js";
import { begunText } from "../form/unfinished.js";
import { ProblemList } from "../ui/notice.js";

interface PlainProblemsProps {
  problems: readonly Problem[];
  root: FieldNode;
  data: Json;
}

/** By the form's labels and in plain words. Where the server said more, that is one click away for an author. */
export function PlainProblems({ problems, root, data }: PlainProblemsProps): ReactNode {
  const plain = problems.map((problem) => ({
    location: plainPlace(problem.path ?? "", root),
    message: plainMessage(problem, root, data),
  }));
  const detailed = problems
    .filter(({ location, message }, at) => location || message !== plain[at]!.message)
    .filter(({ path }) => !path || begunText(valueAt(data, path)) === undefined);
  return (
    <>
      <ProblemList problems={plain} />
      {detailed.length > 0 && (
        <details>
          <summary>Technical details</summary>
          <ProblemList problems={detailed} />
        </details>
      )}
    </>
  );
}
