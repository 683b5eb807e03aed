import { PdfNull, PdfRef, type PDF, type PdfObject } from "@libpdf/core";
import { replaceValues } from "./pdf-objects.js";

/**
 * Returns a function that moves a value of `source`, with all that it leads to, into `target`. Objects are changed in
 * place, so `source` cannot be read afterwards. The library's own copier doubles each page that a link leads to.
 */
export function mover(source: PDF, target: PDF): (value: PdfObject) => PdfObject {
  const { registry } = target.context;
  const references = new Map<number, PdfRef>();
  const seen = new Set<PdfObject>();
  const waiting: PdfObject[] = [];

  function moved(value: PdfObject): PdfObject {
    if (!(value instanceof PdfRef)) {
      if (!seen.has(value)) waiting.push(value);
      seen.add(value);
      return value;
    }
    if (!references.has(value.objectNumber)) {
      const object = source.getObject(value);
      if (!object || object instanceof PdfRef) return PdfNull.instance;
      references.set(value.objectNumber, registry.register(moved(object)));
    }
    return references.get(value.objectNumber)!;
  }

  return (value) => {
    const result = moved(value);
    while (waiting.length > 0) replaceValues(waiting.pop()!, moved);
    return result;
  };
}
