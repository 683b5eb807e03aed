import { LRUCache } from "lru-cache";
import type { Prisma } from "../generated/sqlite/client.js";
import { DocgateError } from "../../errors/docgate-error.js";
import { chooseVariant } from "../../fields/choose-variant.js";
import { nextRevision } from "../catalog-state.js";
import type { Database } from "../database/database.js";
import type { Outbox } from "../outbox.js";
import { stemOf } from "./derived-names.js";
import { refuseStale } from "./refuse-stale.js";
import type { TemplateHead } from "./template-head.js";
import { outwaitLeases, TemplateIndex } from "./template-index.js";
import { toVersion, WITH_PINS, type TemplateSource, type TemplateVersion } from "./template-version.js";
import { deleteTemplate, readVariants, writeFile, writeVersion } from "./write-templates.js";

export interface VersionChoice {
  version?: number;
  locale?: string;
  label?: string;
}

/** What a version is chosen by. */
type Listed = Pick<TemplateVersion, "id" | "version" | "locale" | "label">;

const CACHED_CHARACTERS = 32 * 1024 * 1024;
const ROW_OVERHEAD = 1000;
const ROWS_PER_READ = 100;

const idsOf = (name: string) =>
  ({
    where: { name },
    orderBy: { version: "desc" },
    select: { id: true, version: true, locale: true, label: true },
  }) as const;

function deleted(name: string): DocgateError {
  return new DocgateError("NOT_FOUND", `The template "${name}" has just been deleted.`);
}

export class TemplateStore extends TemplateIndex {
  private readonly cache = new LRUCache<string, TemplateVersion>({ maxSize: CACHED_CHARACTERS });
  private readonly listings = new WeakMap<TemplateHead, Listed[]>();

  constructor(
    database: Database,
    private readonly outbox: Outbox,
  ) {
    super(database);
  }

  async head(name: string): Promise<TemplateHead | undefined> {
    const head = await this.headByStem(stemOf(name));
    return head?.name === name ? head : undefined;
  }

  /** The newest version for the locale, among those that have the `version` and the `label`. */
  async resolve(name: string, choice: VersionChoice = {}): Promise<TemplateVersion | undefined> {
    const head = await this.head(name);
    if (!head) return undefined;
    const isCurrent = choice.version === undefined && choice.label === undefined;
    const variants = isCurrent ? head.variants : await this.variantsMatching(head, choice);
    if (variants.length === 0) return undefined;
    const { id } = chooseVariant<Listed>(variants, choice.locale);
    return this.cache.get(id) ?? (await this.read({ id }))[0];
  }

  async version(id: string): Promise<TemplateVersion | undefined> {
    return (await this.versions([id]))[0];
  }

  /** In the order asked for, less those that were deleted. */
  async versions(ids: readonly string[]): Promise<TemplateVersion[]> {
    await this.holdLease();
    const found = new Map(ids.map((id) => [id, this.cache.get(id)]));
    const missing = ids.filter((id) => !found.get(id));
    for (let start = 0; start < missing.length; start += ROWS_PER_READ) {
      const versions = await this.read({ id: { in: missing.slice(start, start + ROWS_PER_READ) } });
      for (const version of versions) found.set(version.id, version);
    }
    return ids.flatMap((id) => found.get(id) ?? []);
  }

  /** Every version of every locale, newest first. */
  async history(name: string): Promise<TemplateVersion[]> {
    const head = await this.head(name);
    return head ? this.versions((await this.listing(head)).map(({ id }) => id)) : [];
  }

  async file({ name, fileSha256: sha256, fileSize }: TemplateVersion): Promise<Buffer> {
    const file = Buffer.alloc(fileSize);
    for (let start = 0; start < fileSize;) {
      const where = { sha256_start: { sha256, start } };
      const chunk = await this.database.run((client) => client.templateFileChunk.findUnique({ where }));
      if (!chunk) throw deleted(name);
      file.set(chunk.content, start);
      start += chunk.content.length;
    }
    return file;
  }

  /** Its file, and the files of the versions that it includes, each read once. */
  async source(version: TemplateVersion, known = new Map<string, TemplateSource>()): Promise<TemplateSource> {
    const includes: TemplateSource[] = [];
    for (const { id, name } of version.includes) {
      const included = await this.version(id);
      if (!included) throw deleted(name);
      includes.push(known.get(id) ?? (await this.source(included, known)));
    }
    const source = { version, bytes: await this.file(version), includes };
    known.set(version.id, source);
    return source;
  }

  /**
   * Adds the version after the one with the id `follows`. False, with nothing stored, when that is no longer the
   * newest or an included version is gone.
   */
  async add(
    version: TemplateVersion,
    file: Uint8Array,
    follows: string | undefined,
    basedOn?: number,
  ): Promise<boolean> {
    const isAdded = await this.database.transaction(async (client) => {
      const revision = await nextRevision(client);
      refuseStale({ ...version, basedOn }, await readVariants(client, version.name));
      const newest = await client.templateVersion.findFirst(idsOf(version.name));
      const pinned = version.includes.map(({ id }) => id);
      const present = await client.templateVersion.count({ where: { id: { in: pinned } } });
      if (newest?.id !== follows || present < pinned.length) return false;
      await writeFile(client, version.fileSha256, file);
      await writeVersion(client, version, revision);
      const published = { template: version.name, version: version.version, locale: version.locale ?? null };
      await this.outbox.add(client, "template.published", published);
      return true;
    });
    if (isAdded && follows !== undefined) await outwaitLeases();
    return isAdded;
  }

  /** Deletes all its versions, or those of one locale. False when there are none. */
  async delete(name: string, only?: Pick<VersionChoice, "locale">, basedOn?: number): Promise<boolean> {
    if (!(await this.head(name))) return false;
    const isDeleted = await this.database.transaction((client) => deleteTemplate(client, name, only, basedOn));
    await outwaitLeases();
    return isDeleted;
  }

  protected onDeletion(): void {
    this.cache.clear();
  }

  /** The newest match of each locale that has one, the oldest locale first. */
  private async variantsMatching(head: TemplateHead, { version, label }: VersionChoice): Promise<Listed[]> {
    const matches = (await this.listing(head)).filter(
      (listed) =>
        (version === undefined || listed.version === version) && (label === undefined || listed.label === label),
    );
    return head.variants.flatMap(({ locale }) => matches.find((match) => match.locale === locale) ?? []);
  }

  /** Newest first. */
  private async listing(head: TemplateHead): Promise<Listed[]> {
    const known = this.listings.get(head);
    if (known) return known;
    const rows = await this.database.run((client) => client.templateVersion.findMany(idsOf(head.name)));
    const listing = rows.map((row) => ({ ...row, locale: row.locale ?? undefined, label: row.label ?? undefined }));
    this.listings.set(head, listing);
    return listing;
  }

  private async read(where: Prisma.TemplateVersionWhereInput): Promise<TemplateVersion[]> {
    const rows = await this.database.run((client) => client.templateVersion.findMany({ where, include: WITH_PINS }));
    return rows.map((row) => {
      const version = toVersion(row);
      const texts = [row.fields, row.sharedFields ?? "", row.settings, row.warnings, row.sampleData];
      this.cache.set(row.id, version, { size: texts.reduce((size, text) => size + text.length, ROW_OVERHEAD) });
      return version;
    });
  }
}
