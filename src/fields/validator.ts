import { getOrAdd } from "../collections/get-or-add.js";
import { DocgateError, type Problem } from "../errors/docgate-error.js";
import type { Limits } from "../errors/limits.js";
import type { DecimalSigns } from "./decimal-signs.js";
import { fieldTree } from "./field-tree.js";
import type { Field } from "./field.js";
import { memberReaders } from "./readers/field-reader.js";
import { objectReader } from "./readers/object-reader.js";
import { Reading, type Pictures, type Reader, type ReadingOptions } from "./readers/reading.js";
import { createHash, isHash, type Hash } from "./value.js";

export interface ValidationOptions extends ReadingOptions {
  /** The fields of all locale variants. Keys that only another variant uses are dropped. */
  sharedFields?: readonly Field[];
}

export interface Validation {
  /** Fit to render only when there are no problems. */
  value: Hash;
  problems: Problem[];
  warnings: Problem[];
}

/** Returns a promise only when a picture needs converting. A picture past a limit fails with LIMIT_EXCEEDED. */
export type Validator = (data: unknown, options?: ValidationOptions) => Validation | Promise<Validation>;

export function createValidator(fields: readonly Field[], limits: Limits): Validator {
  const tree = fieldTree(fields);
  const readers = new WeakMap<readonly Field[], Reader>();

  const createReader = (sharedFields: readonly Field[]): Reader => {
    const shared = sharedFields === fields ? [] : fieldTree(sharedFields);
    return objectReader(memberReaders(tree, shared), shared);
  };

  const validate = (
    data: unknown,
    options: ValidationOptions,
    pictures: Pictures,
    signs?: DecimalSigns,
  ): ReturnType<Validator> => {
    const reading = new Reading(limits, options, pictures, signs);
    const read = getOrAdd(readers, options.sharedFields ?? fields, createReader);
    const value = read(data ?? {}, reading);
    if (reading.signs.maySettleDoubts) {
      reading.signs.isComplete = true;
      return validate(data, options, pictures, reading.signs);
    }
    const problems = reading.problems();
    const excesses = problems.filter(({ code }) => code === "LIMIT_EXCEEDED");
    if (excesses.length > 0) throw DocgateError.fromProblems("LIMIT_EXCEEDED", excesses);
    const converting = [...pictures.values()].filter((picture) => picture instanceof Promise);
    // A second pass finds the converted pictures, which spares the first from tracking where they belong.
    if (converting.length > 0) return Promise.all(converting).then(() => validate(data, options, pictures, signs));
    return { value: isHash(value) ? value : createHash(), problems, warnings: reading.warnings() };
  };

  return (data, options = {}) => validate(data, options, new Map());
}
