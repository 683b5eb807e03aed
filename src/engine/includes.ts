import type { Problem } from "../errors/docgate-error.js";
import { limitExceeded, type Limits } from "../errors/limits.js";
import type { FieldSettings } from "../fields/field.js";
import type { IncludedTemplate, IncludeResolver, Readings, SourceContext } from "../formats/contract/source.js";
import { namesMeantBy } from "../formats/contract/template-name.js";
import { openFonts } from "./open-fonts.js";
import type { CompileOptions } from "./template.js";

/** Resolves `<#include>` for one template. Each name is looked up once, so that a second reading sees the same. */
export class Includes {
  /** The names that the template itself includes. */
  readonly direct = new Set<string>();
  readonly #found = new Map<string, IncludedTemplate | undefined>();

  constructor(
    private readonly options: CompileOptions,
    private readonly limits: Limits,
    private readonly readings: Readings,
  ) {}

  /** A fresh context for reading the template. */
  context(settings: readonly FieldSettings[]): SourceContext {
    const { limits, options } = this;
    const shared = {
      limits,
      faults: [] as Problem[],
      warnings: [] as Problem[],
      texts: new Map<string, string>(),
      asFreeMarker: options.asFreeMarker ?? false,
      readings: this.readings,
      fonts: () => openFonts(options.fontDirs),
      storedFields: options.storedFields,
    };
    const total = { bytes: 0, count: 0 };

    const within = (
      chain: string[],
      resolve: IncludeResolver | undefined,
      own: readonly FieldSettings[],
    ): SourceContext => ({
      ...shared,
      settings: own,
      include: async (written, location) => {
        const { name, template } = await this.#find(written, chain, resolve);
        const path = [...chain, name];
        const refuse = (code: string, message: string): undefined =>
          void shared.faults.push({ code, message, location });
        if (chain.includes(name) || name === options.name) {
          return refuse(
            "INCLUDE_CYCLE",
            `A template cannot include itself: ${[options.name ?? "this template", ...path].join(" → ")}.`,
          );
        }
        if (!template) return refuse("UNKNOWN_INCLUDE", `There is no template named "${name}" to include.`);
        if (chain.length === 0) this.direct.add(name);
        total.count++;
        total.bytes += template.bytes.length;
        if (total.count > limits.templateParts)
          throw limitExceeded(limits, "templateParts", "The template includes too many others");
        if (total.bytes > limits.templateUnpackedBytes) {
          throw limitExceeded(limits, "templateUnpackedBytes", "The template is too large with all that it includes");
        }
        return { template, context: within(path, template.include ?? resolve, template.fields ?? []) };
      },
    });
    return within([], options.include, settings);
  }

  /** A name that would close a cycle is not looked up. */
  async #find(
    written: string,
    chain: string[],
    resolve?: IncludeResolver,
  ): Promise<{ name: string; template?: IncludedTemplate }> {
    for (const name of namesMeantBy(written)) {
      if (chain.includes(name) || name === this.options.name) return { name };
      const key = JSON.stringify([...chain, name]);
      if (!this.#found.has(key)) this.#found.set(key, await resolve?.(name));
      const template = this.#found.get(key);
      if (template) return { name, template };
    }
    return { name: written };
  }
}
