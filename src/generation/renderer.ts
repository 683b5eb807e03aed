import { setImmediate } from "node:timers/promises";
import { LRUCache } from "lru-cache";
import type { TemplateStore } from "../catalog/templates/template-store.js";
import type { TemplateVersion } from "../catalog/templates/template-version.js";
import { getOrAdd } from "../collections/get-or-add.js";
import type { RenderOptions, Template } from "../engine/template.js";
import type { PictureCache } from "../pictures/picture-cache.js";
import { jsonSourceOf } from "../records/json-sources.js";
import { compileSource, createTemplateCache } from "./compile-source.js";
import { fromReply, packInput, reviveBuffers, type WorkerData } from "./workers/messages.js";
import { PictureSupply, type GivenPictures } from "./workers/picture-supply.js";
import type { TaskInput, TaskName, TaskResult } from "./workers/template-tasks.js";
import type { Compilation, TaskOutcome } from "./workers/worker.js";
import type { RunJob, WorkerPool } from "./workers/worker-pool.js";

/** What is known of a version from its uses. */
interface Usage {
  /** In workers. */
  uses: number;
  /** The number of its last use among those of all versions. */
  lastUse: number;
  quickest?: Compilation;
  isCompiling: boolean;
}

export interface RunOptions {
  timeoutMs?: number;
  /** The pictures that this task shares with others. */
  pictures?: PictureCache;
  /** Wraps each use of a thread, but not the wait for pictures between them. */
  inTurn?: (work: () => Promise<TaskOutcome>) => Promise<TaskOutcome>;
  /** For a long task: it gets a thread of its own, where it also fetches its pictures, until this signal ends it. */
  apart?: AbortSignal;
}

/** The longest that compiling may hold up the main thread. */
const CHEAP_MS = 80;
/** A timing is repeated only after a use for each so many milliseconds that it took. */
const TIMING_MS_PER_USE = 100;
const REMEMBERED_VERSIONS = 50_000;

/** A timing can be unlucky, so it is repeated, ever more seldom. */
function isTimingDue({ uses, quickest }: Usage): boolean {
  const isPowerOfFour = Number.isInteger(Math.log2(uses) / 2);
  if (!isPowerOfFour) return false;
  if (!quickest) return true;
  if (!quickest.canBeQuick || quickest.ms <= CHEAP_MS) return false;
  return quickest.ms <= uses * TIMING_MS_PER_USE;
}

/**
 * Runs work on stored versions: in a worker, or on the main thread when it is certain to be quick. That serves a third
 * more invoices a second. A worker times the compiling first, since a slow one here would stall every request.
 */
export class Renderer {
  private readonly compiledHere: LRUCache<string, Template>;
  private readonly usages = new LRUCache<string, Usage>({ max: REMEMBERED_VERSIONS });
  private readonly supply: PictureSupply;
  private compiling: Promise<void> = Promise.resolve();
  private uses = 0;
  private isClosed = false;

  constructor(
    private readonly templates: TemplateStore,
    private readonly pool: WorkerPool,
    private readonly settings: WorkerData,
    private readonly onError: (error: Error) => void,
  ) {
    this.compiledHere = createTemplateCache(settings.cacheBytes);
    this.supply = new PictureSupply(settings.limits, settings.limits.documentBytes * pool.mostThreads);
  }

  /** The compiled template, when this data is quicker to handle here than to hand to a worker. */
  inline(version: TemplateVersion, data: unknown, options: RenderOptions): Template | undefined {
    if (jsonSourceOf(data)) return undefined;
    const template = this.compiledHere.get(version.id);
    if (!template?.isQuick(data, options)) return undefined;
    this.markUsed(this.usageOf(version.id));
    return template;
  }

  /** Runs a task in a worker that has the version compiled. */
  async run<Name extends TaskName>(
    version: TemplateVersion,
    task: Name,
    input: TaskInput<Name>,
    { timeoutMs, pictures: shared, inTurn = (work) => work(), apart }: RunOptions = {},
  ): Promise<TaskResult<Name>> {
    const usage = this.usageOf(version.id);
    const previousUse = usage.lastUse;
    this.markUsed(usage);

    const attempt = async (run: RunJob, pictures?: GivenPictures): Promise<TaskOutcome> => {
      const call = { versionId: version.id, task, input: packInput(input), pictures };
      usage.uses++;
      // A worker that is sent the source compiles it, and times that.
      let outcome = isTimingDue(usage) ? undefined : await run("runTask", call, timeoutMs);
      while (!outcome) {
        const source = await this.templates.source(version);
        outcome = await run("runTask", { ...call, source }, timeoutMs);
      }
      const { compilation } = outcome;
      if (compilation && compilation.ms < (usage.quickest?.ms ?? Infinity)) usage.quickest = compilation;
      return outcome;
    };
    const inPool = (pictures: GivenPictures): Promise<TaskOutcome> =>
      inTurn(() => this.pool.reserve((run) => attempt(run, pictures)));
    const { reply } = await (apart ? this.pool.apart(attempt, apart) : this.supply.run(inPool, shared));

    if (this.isWorthCompilingHere(usage, previousUse)) this.compileHere(version, usage);
    return reviveBuffers(fromReply(reply), Infinity) as TaskResult<Name>;
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await this.compiling;
  }

  private usageOf(id: string): Usage {
    return getOrAdd(this.usages, id, () => ({ uses: 0, lastUse: 0, isCompiling: false }));
  }

  private markUsed(usage: Usage): void {
    this.uses++;
    usage.lastUse = this.uses;
  }

  /**
   * A full cache gives up only a version that has lain idle for longer than the newcomer did. Otherwise, with more
   * versions used in turn than it holds, each would be compiled for every use and dropped before its next.
   */
  private isWorthCompilingHere({ quickest }: Usage, previousUse: number): boolean {
    if (!quickest?.canBeQuick || quickest.ms > CHEAP_MS) return false;
    if (this.compiledHere.calculatedSize + quickest.weight <= this.compiledHere.maxSize) return true;
    const [idlest] = this.compiledHere.rkeys();
    if (idlest === undefined) return true;
    const idleSince = this.usages.peek(idlest)?.lastUse ?? 0;
    return idleSince < previousUse;
  }

  /** Compiles on the main thread, one version at a time, with other requests served in between. */
  private compileHere(version: TemplateVersion, usage: Usage): void {
    if (usage.isCompiling || this.compiledHere.has(version.id)) return;
    usage.isCompiling = true;
    this.compiling = this.compiling
      .then(async () => {
        await setImmediate();
        if (this.isClosed) return;
        const isStored = await this.templates.version(version.id);
        if (!isStored) return;
        const source = await this.templates.source(version);
        const template = await compileSource(source, this.settings);
        this.compiledHere.set(version.id, template);
      })
      .catch(this.onError)
      .finally(() => {
        usage.isCompiling = false;
      });
  }
}
