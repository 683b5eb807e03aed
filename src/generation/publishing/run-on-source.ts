import type { TemplateSource } from "../../catalog/templates/template-version.js";
import { fromReply, packInput, reviveBuffers } from "../workers/messages.js";
import type { TaskInput, TaskName, TaskResult } from "../workers/template-tasks.js";
import type { Draft, DraftParts } from "./draft-version.js";

export function sourceOf({ version, file, includable }: Draft): TemplateSource {
  const includes: TemplateSource[] = [];
  for (const [name, one] of includable) {
    if (!one) continue;
    // Including a draft takes only its name and settings from its version.
    const standIn = { ...version, name, settings: ("fields" in one && one.fields) || [] };
    includes.push("version" in one ? one : { version: standIn, bytes: one.bytes, includes });
  }
  return { version, bytes: file, includes };
}

/** Runs a task on a version that need not be stored. */
export async function runOnSource<Name extends TaskName>(
  { pool }: DraftParts,
  source: TemplateSource,
  task: Name,
  input: TaskInput<Name>,
): Promise<TaskResult<Name>> {
  const call = { versionId: source.version.id, task, input: packInput(input) };
  const outcome = await pool.reserve(
    async (run) => (await run("runTask", call)) ?? run("runTask", { ...call, source }),
  );
  return reviveBuffers(fromReply(outcome!.reply), 2) as TaskResult<Name>;
}
