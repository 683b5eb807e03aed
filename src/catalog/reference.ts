import { badArgument } from "../errors/docgate-error.js";

/** A reference is its owner's own name, so two owners may mean different things by the same one. */
export interface OwnedReference {
  ownerId: string;
  reference: string;
}

/** What is to be erased, as a filter of rows. Without an owner, it matches those of every owner. */
export interface Erasure {
  ownerId?: string;
  reference: string;
}

const LONGEST_REFERENCE = 200;

/** Neither NUL nor half a surrogate pair survives in a database's text, and a changed reference would not be found. */
export function checkReference(reference: string, path = "reference"): string {
  if (reference !== "" && reference.length <= LONGEST_REFERENCE && !/[\p{Cc}\p{Cs}]/u.test(reference)) return reference;
  throw badArgument(path, `A reference has 1 to ${LONGEST_REFERENCE} characters, and no control character.`);
}
