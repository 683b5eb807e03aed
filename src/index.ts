export { compile } from "./engine/compile.js";
export type { OutputFormat } from "./engine/formats.js";
export type { CompileOptions, RenderOptions, Template } from "./engine/template.js";
export { DocgateError, type ErrorCode, type Problem } from "./errors/docgate-error.js";
export type { Limits } from "./errors/limits.js";
export type { Field, FieldKind, FieldSettings, Json, Option, TextFormat } from "./fields/field.js";
export type { IncludedTemplate, IncludeResolver } from "./formats/shared/source.js";
