import { createHash } from "node:crypto";
import { escapeText } from "../../../package/xml/escape.js";
import { descendants, textOf } from "../../../package/xml/tree.js";
import type { FilledSheet } from "../filled/filled-sheet.js";
import type { Sheet } from "../template/model.js";
import type { Job } from "./job.js";
import type { Rules } from "./xml-writer.js";

/** The rules that give each copy of a conditional format a priority and an id of its own. `job.copy` counts them. */
export function ruleCopyRules({ root }: Sheet): Rules {
  const priorities = descendants(root!, "cfRule", "x14:cfRule").flatMap(({ attributes }) => attributes.priority ?? []);
  priorities.sort((one, other) => Number(one) - Number(other));
  return {
    cfRule: (node, xml) => {
      const { priority, id } = node.attributes;
      const rank = priorities.indexOf(priority ?? "");
      const write = xml.element(node);
      return (job) => {
        // The copies follow one another, so that each keeps its place among the other rules.
        const room = mostGroups(job.sheet!);
        const isRenumbered = room > 1 && rank >= 0;
        return write(job, {
          priority: isRenumbered ? rank * room + (job.copy ?? 0) + 1 : priority,
          id: id && idOfCopy(id, job),
        });
      };
    },
    // A data bar names its second half, which stands among the sheet's extensions.
    id: (node, xml) => {
      const write = xml.element(node);
      return (job) => write(job, undefined, escapeText(idOfCopy(textOf(node), job)));
    },
  };
}

function mostGroups({ rows }: FilledSheet): number {
  const groups = rows.plan.loops.filter(({ hasInner }) => hasInner);
  return Math.max(1, ...groups.map((group) => rows.turnsOf(group).length));
}

function idOfCopy(id: string, { sheet, copy = 0 }: Job): string {
  if (copy === 0 && sheet!.copy === 0) return id;
  const digits = createHash("sha256").update(`${id} ${sheet!.copy} ${copy}`).digest("hex").toUpperCase();
  return digits.replace(/^(.{8})(.{4})(.{4})(.{4})(.{12}).*/, "{$1-$2-$3-$4-$5}");
}
