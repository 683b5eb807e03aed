import type { Decimal } from "decimal.js";
import type { Problem, Refusal } from "../errors/docgate-error.js";
import { DecimalSigns, type NumberLocale } from "../fields/decimal-signs.js";
import { allNodes, fieldTree, type FieldNode } from "../fields/field-tree.js";
import type { Field } from "../fields/field.js";
import { KEY_ORDER } from "../fields/key-order.js";
import { plainDigits } from "../fields/plain-digits.js";
import { isRecord } from "../fields/readers/reading.js";
import { FileWarnings } from "./file-warnings.js";

interface Settling extends NumberLocale {
  signs: DecimalSigns;
  warn(warning: Refusal, path: string): void;
}

type Settle = (value: unknown) => unknown;

/**
 * The validator sees one record at a time. So text such as `1.250` that the values of all records settle is replaced
 * by its number here, in a copy. What they leave open is the validator's to read.
 */
export function numberSettler(nodes: readonly FieldNode[], settling: Settling): Settle {
  const members = nodes
    .filter((node) => allNodes([node]).some(({ field }) => field.kind === "NUMBER"))
    .map((node) => ({ node, settle: valueSettler(node, settling) }));
  return (data) => {
    if (!isRecord(data)) return data;
    let settled = data;
    for (const { node, settle } of members) {
      const key = Object.hasOwn(data, node.name) ? node.name : node.field.graphqlName;
      if (!Object.hasOwn(data, key)) continue;
      const value = settle(data[key]);
      if (value !== data[key]) settled = { ...settled, [key]: value };
    }
    return settled;
  };
}

function valueSettler({ field, item, children }: FieldNode, settling: Settling): Settle {
  if (field.kind === "NUMBER") return (value) => settleNumber(value, field.path, settling);
  const settle = item ? valueSettler(item, settling) : numberSettler(children, settling);
  return (value) => {
    if (field.kind === "MAP" && isRecord(value)) {
      return Object.fromEntries(
        Object.entries(value).map(([key, each]) => [key, key === KEY_ORDER ? each : settle(each)]),
      );
    }
    if (!Array.isArray(value)) return settle(value);
    const items = value.map(settle);
    return items.some((each, index) => each !== value[index]) ? items : value;
  };
}

function settleNumber(value: unknown, path: string, settling: Settling): unknown {
  const { signs } = settling;
  if (typeof value !== "string" || signs.note(plainDigits(value), path) === undefined) return value;
  if (!signs.isComplete || signs.of(path) === undefined) return value;
  const { number, warning } = signs.read(value, path, settling);
  if (warning) settling.warn(warning, path);
  return (number as Decimal).toNumber();
}

/** For records that come as a list, and not in a file. */
export function settleRecords(
  records: readonly unknown[],
  fields: readonly Field[],
  { locale, dataLocale }: { locale?: string; dataLocale?: string },
): { records: readonly unknown[]; warnings: Problem[] } {
  const signs = new DecimalSigns();
  const warnings = new FileWarnings();
  const settle = numberSettler(fieldTree(fields), {
    locale: dataLocale ?? locale,
    hasDataLocale: dataLocale !== undefined,
    signs,
    warn: (warning, path) => warnings.add({ ...warning, path }, path),
  });
  records.forEach(settle);
  if (!signs.maySettleDoubts) return { records, warnings: [] };
  signs.isComplete = true;
  return { records: records.map(settle), warnings: warnings.list };
}
