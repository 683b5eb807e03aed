import { useMutation, type UseMutationResult } from "@tanstack/react-query";
import { type BatchRequest, fetchSummary, startBatch } from "../api/operations.js";
import { refreshCatalog } from "../api/query-client.js";
import { ApiError } from "../api/request.js";
import type { Batch, Template } from "../api/types.js";
import { navigate, type TemplateRoute } from "../route.js";
import { plainProblem } from "./plain-problems.js";

/** The person has checked the columns against the version on the page, so a newer one is not used unseen either. */
async function refuseReplaced({ name, locale, version }: Template): Promise<void> {
  const latest = await fetchSummary({ name, locale });
  if (!latest || latest.version === version) return;
  throw new Error(
    `No batch was started: version ${latest.version} of the template has replaced version ${version}. The page now shows it. Check the columns, and start again.`,
  );
}

/** Starts a batch, and shows it. */
export function useStart(
  template: Template,
  route: TemplateRoute,
): UseMutationResult<Batch, Error, BatchRequest | undefined> {
  return useMutation({
    async mutationFn(request) {
      if (!request) throw new Error("Choose a spreadsheet first.");
      if (template.current) await refuseReplaced(template);
      return startBatch(request).catch((error: ApiError) => {
        const problems = error.problems.map((problem) => plainProblem(template.fields, problem));
        throw new ApiError(error.code, error.message, problems);
      });
    },
    onMutate: () => navigate({ ...route, batch: undefined }),
    onSuccess: ({ id }) => navigate({ ...route, batch: id }),
    onSettled: () => void refreshCatalog(),
  });
}
