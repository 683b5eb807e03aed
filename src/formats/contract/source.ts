import type { Problem } from "../../errors/docgate-error.js";
import type { Limits } from "../../errors/limits.js";
import type { Field, FieldSettings } from "../../fields/field.js";
import type { Markup, Token } from "../../language/host.js";
import type { FontLibrary } from "../../pages/fonts/font-library.js";

/** A template found by `<#include>`, with the context in which to read it. */
export interface Inclusion {
  template: IncludedTemplate;
  context: SourceContext;
}

/** The ways in which this release reads a file otherwise than an earlier one, such as filling its charts. */
export interface Readings {
  /**
   * False when the reading of this name would refuse a stored version or change its fields. The file must then be read
   * as before. Ask only where the file has something that the reading bears on: each name may cost a compilation.
   */
  allows(name: string): boolean;
}

export interface SourceContext {
  limits: Limits;
  settings: readonly FieldSettings[];
  asFreeMarker: boolean;
  /** The fields that a stored version has. Undefined for an upload. */
  storedFields?: readonly Field[];
  readings: Readings;
  /** Loads them on the first call. */
  fonts(): Promise<FontLibrary>;
  /** The text at each location, from which a problem quotes words to search for. */
  texts: Map<string, string>;
  /** Faults refuse the template, all at once. */
  faults: Problem[];
  warnings: Problem[];
  /** Records a fault and returns undefined when the name is unknown or closes a cycle. */
  include(name: string, location: string): Promise<Inclusion | undefined>;
}

/** What a request says about one document. */
export interface DocumentOptions {
  locale: string;
  timeZone: string;
  /** Fixed, so that a second run asks for the same pictures as the first. */
  now: Date;
  updateFields?: boolean;
  pageNumbers?: boolean;
  picturePpi?: number;
  onWarning?: (warning: Problem) => void;
}

/** A template as tokens, with the means to turn their output into a file. */
export interface Source<State> {
  tokens: Token<State>[];
  markup: Markup;
  /** True when string literals may hold XML, as in a hand-edited .ftl. */
  literalsAreMarkup: boolean;
  /** False when an action or `finish` may take long even on small data. */
  quick: boolean;
  /** True when every picture passes through `shownPicture`. */
  scalesPictures?: boolean;
  /** Roughly the bytes of memory that it holds. */
  weight: number;
  /** The field settings of the templates that it includes. */
  includedSettings?: readonly FieldSettings[];
  /**
   * The state of one document in the making. `previous` is that of the run before, after `prepareRerun`.
   * `format` is the one that `finish` will be asked for, if it is called.
   */
  begin(previous?: State, format?: string, options?: DocumentOptions): State;
  /** Does slow work that a run has asked for, such as drawing a QR code. The program must then run again. */
  prepareRerun?(state: State): Promise<void> | undefined;
  /** Stands in for `finish` when data is only checked: gives the warnings that show once a document is measured. */
  review?(state: State, options: DocumentOptions): Promise<void>;
  finish(output: string, state: State, format: string, options?: DocumentOptions): Buffer | Promise<Buffer>;
}

/** The source of a whole file. */
export interface FileSource<State = unknown> extends Source<State> {
  defaultFormat: string;
  /**
   * Returns the source that writes this format in place of this one, if there is one. It must have the same fields.
   * It is asked for once, when the first such document is wanted.
   */
  sourceFor?(format: string, context: SourceContext): Promise<FileSource | undefined>;
  /** For a result of `sourceFor` that suits only some data: true leaves this run's document to the template's own source. */
  givesUp?(state: State): boolean;
}

/** Forgets the type of a source's state, which only the source's own tokens and methods look into. */
export function opaque<State>(source: FileSource<State>): FileSource {
  return source as FileSource;
}

export interface IncludedTemplate {
  bytes: Uint8Array;
  fields?: readonly FieldSettings[];
  /** Finds what this template includes in turn. Default: the resolver that found it. */
  include?: IncludeResolver;

  // A pack compiles each part as a template of its own, so it also heeds these.
  /** For its bookmark. */
  title?: string;
  locale?: string;
  asFreeMarker?: boolean;
  eInvoice?: boolean;
  storedFields?: readonly Field[];
  /** The engine that it is pinned to. */
  pdfEngine?: "BUILT_IN" | "LIBREOFFICE";
  /** True for a version that an earlier release stored, whose pages must not move. */
  keepsFormerEngine?: boolean;
}

/** Finds the template that `<#include "name">` or a pack names, or returns undefined. */
export type IncludeResolver = (name: string) => Promise<IncludedTemplate | undefined> | IncludedTemplate | undefined;
