import type { Catalog } from "../catalog/catalog.js";
import type { Limits } from "../errors/limits.js";
import type { SigningKey } from "../finishing/finishing.js";
import { FormLinks } from "./forms/form-links.js";
import { Generator, type GeneratorOptions } from "./generator.js";
import { Links } from "./links.js";
import { Finisher } from "./pdf/finisher.js";
import { Publisher } from "./publishing/publisher.js";
import { Renderer } from "./renderer.js";
import { TemplateFinder } from "./template-finder.js";
import { WorkerPool, type WorkerSettings } from "./workers/worker-pool.js";

export interface GenerationOptions extends GeneratorOptions {
  limits: Limits;
  fontDirs?: readonly string[];
  signingKey?: SigningKey;
  /** For the compiled templates of one thread. */
  cacheBytes: number;
  workers: WorkerSettings;
  /** Hears of failures that no request is waiting for. */
  onError: (error: Error) => void;
}

export interface Generation {
  readonly catalog: Catalog;
  readonly limits: Limits;
  readonly documentTtlMs: number;
  readonly finder: TemplateFinder;
  readonly publisher: Publisher;
  readonly generator: Generator;
  readonly forms: FormLinks;
  readonly renderer: Renderer;
  readonly pool: WorkerPool;
  readonly finisher: Finisher;
  readonly links: Links;
  /** Stops the threads. The catalog and the PDF converter stay open. */
  close(): Promise<void>;
}

export function createGeneration(options: GenerationOptions): Generation {
  const { catalog, limits, fontDirs, documentTtlMs, cacheBytes, workers, pdf, onError } = options;
  const { templates, dataSets } = catalog;
  // A worker's cache must leave room for its work.
  const workerCacheBytes = Math.min(cacheBytes, Math.ceil(workers.memoryBytes / 4));
  const pool = new WorkerPool(workers, { limits, fontDirs, cacheBytes: workerCacheBytes }, onError);
  const renderer = new Renderer(templates, pool, { limits, fontDirs, cacheBytes }, onError);
  const finder = new TemplateFinder(templates);
  const finisher = new Finisher(options.signingKey, (input) => pool.reserve((run) => run("finish", input)));
  const generator = new Generator({ ...options, finder, renderer, finisher });
  return {
    catalog,
    limits,
    documentTtlMs,
    finder,
    publisher: new Publisher({ templates, dataSets, pool, pdf, finisher }),
    generator,
    forms: new FormLinks(catalog, generator),
    renderer,
    pool,
    finisher,
    links: new Links(catalog.signingSecret),
    async close() {
      await renderer.close();
      await pool.close();
    },
  };
}
