import { mayUse, type Principal } from "../catalog/principal.js";
import { newestVariant, type TemplateHead } from "../catalog/templates/template-head.js";
import type { TemplateStore, VersionChoice } from "../catalog/templates/template-store.js";
import type { TemplateVersion } from "../catalog/templates/template-version.js";
import { didYouMean } from "../errors/did-you-mean.js";
import { DocgateError } from "../errors/docgate-error.js";
import { quote } from "../fields/quote.js";
import { checkLocale } from "../fields/render-options.js";

/** The catalog as one principal sees it. A template that it may not use is one that does not exist. */
export class TemplateFinder {
  constructor(private readonly templates: TemplateStore) {}

  async list(principal: Principal): Promise<TemplateHead[]> {
    return (await this.templates.list()).filter(({ name }) => mayUse(principal, name));
  }

  async find(principal: Principal, name: string, choice: VersionChoice): Promise<TemplateVersion | undefined> {
    const locale = choice.locale === undefined ? undefined : checkLocale(choice.locale);
    return mayUse(principal, name) ? this.templates.resolve(name, { ...choice, locale }) : undefined;
  }

  /** Like `find`, but fails with NOT_FOUND. */
  async get(principal: Principal, name: string, choice: VersionChoice): Promise<TemplateVersion> {
    const found = await this.find(principal, name, choice);
    if (found) return found;
    const heads = await this.list(principal);
    const head = heads.find((candidate) => candidate.name === name);
    if (head && choice.label !== undefined) {
      const version = choice.version === undefined ? "version" : `version ${choice.version}`;
      throw new DocgateError(
        "NOT_FOUND",
        `The template "${name}" has no ${version} with the label ${quote(choice.label)}.`,
      );
    }
    if (head && choice.version !== undefined) {
      const newest = `The newest is ${newestVariant(head).version}.`;
      throw new DocgateError("NOT_FOUND", `The template "${name}" has no version ${choice.version}. ${newest}`);
    }
    const others = heads.map((other) => other.name).filter((other) => other !== name);
    throw new DocgateError("NOT_FOUND", `There is no template ${quote(name)}.${didYouMean(name, others)}`);
  }

  /** The version with the fields that its template's locales share today, which later uploads may have changed. */
  async withSharedFields(version: TemplateVersion): Promise<TemplateVersion> {
    const head = await this.templates.head(version.name);
    if (!head || head.variants.length === 1) return version;
    const { sharedFields, typeNames } = (await this.templates.version(newestVariant(head).id)) ?? version;
    return { ...version, sharedFields, typeNames };
  }
}
