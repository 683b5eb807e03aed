import { DocgateError } from "../errors/docgate-error.js";
import type { Field } from "../fields/field.js";
import type { Readings } from "../formats/contract/source.js";
import type { Template } from "./template.js";

/**
 * Compiles a stored version with as many of the newer readings as leave it the fields that it was stored with.
 * Each attempt switches off one more of the readings that an earlier attempt asked for, so none is made twice.
 */
export async function compileAsStored(
  stored: readonly Field[],
  compileWith: (readings: Readings) => Promise<Template>,
): Promise<Template> {
  const attempts = new Map<string, string[]>([["", []]]);
  let best: Template | undefined;
  let fewestChanges = Infinity;
  let refusal: DocgateError | undefined;
  for (const switchedOff of attempts.values()) {
    const allows = (name: string): boolean => {
      if (switchedOff.includes(name)) return false;
      const next = [...switchedOff, name].sort();
      attempts.set(next.join(), next);
      return true;
    };
    try {
      const template = await compileWith({ allows });
      const changes = countChanges(template.fields, stored);
      if (changes === 0) return template;
      if (changes >= fewestChanges) continue;
      best = template;
      fewestChanges = changes;
    } catch (error) {
      if (!(error instanceof DocgateError)) throw error;
      refusal = error;
    }
  }
  if (!best) throw refusal;
  return best;
}

/** Counts the demands that only one of the lists makes. */
function countChanges(fields: readonly Field[], stored: readonly Field[]): number {
  const now = new Set(fields.flatMap(demandsOf));
  const before = new Set(stored.flatMap(demandsOf));
  return [...now, ...before].filter((demand) => now.has(demand) !== before.has(demand)).length;
}

function demandsOf({ path, kind, required, options }: Field): string[] {
  return [`${path} ${kind} ${required}`, ...options.map(({ label }) => `${path} = ${label}`)];
}
