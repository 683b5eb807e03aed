// An export is JSON Lines: a header, then files, versions, test data and keys, then an end. An entry follows all that it needs.
import type { ApiKey } from "../generated/sqlite/client.js";
import type { Role } from "../principal.js";
import type { DataSet } from "../templates/data-set-store.js";
import type { Pin, TemplateVersion } from "../templates/template-version.js";

export interface VersionEntry extends Omit<TemplateVersion, "id" | "createdAt" | "typeNames" | "includes"> {
  type: "version";
  createdAt: string;
  typeNames: [string, string][];
  includes: Omit<Pin, "id">[];
}

export interface DataSetEntry extends DataSet {
  type: "data-set";
  templateName: string;
}

export interface KeyEntry extends Pick<ApiKey, "id" | "name" | "hash"> {
  type: "key";
  role: Role;
  templates: string[] | null;
  maySign?: boolean;
  createdAt: string;
  revokedAt: string | null;
}

export interface EndEntry {
  type: "end";
  /** Of all lines before it, each ended by a line feed. Shows that none was lost or changed. */
  sha256: string;
}

export type Entry =
  | { type: "docgate-catalog"; formatVersion: number }
  | { type: "file"; sha256: string; base64: string }
  | VersionEntry
  | DataSetEntry
  | KeyEntry
  | EndEntry;
