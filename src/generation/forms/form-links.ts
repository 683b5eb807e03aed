import type { Catalog } from "../../catalog/catalog.js";
import { endingOf, type FormLink } from "../../catalog/form-link-store.js";
import { mayManage } from "../../catalog/history.js";
import type { Principal } from "../../catalog/principal.js";
import type { TemplateVersion } from "../../catalog/templates/template-version.js";
import { badArgument, DocgateError, type Problem } from "../../errors/docgate-error.js";
import { fieldTree } from "../../fields/field-tree.js";
import type { Field } from "../../fields/field.js";
import type { DocumentHandle } from "../document-handle.js";
import type { GenerateOptions } from "../generate-options.js";
import type { Generator } from "../generator.js";
import { passwordIn } from "../pdf/password-field.js";
import { editableFaults, formFields, isShownOnForm } from "./editable-fields.js";
import { editableValues, withAnswers, withFormGroups } from "./form-data.js";
import { holderError, isAboutAnswer, isSafeToShow } from "./holder-problems.js";
import { createLinkToken, hashLinkToken, linkEnded } from "./link-token.js";

export interface LinkRequest extends Partial<Preset> {
  template: string;
  editable: readonly string[];
  showDocument?: boolean;
  uses?: number;
  expiresAt?: Date;
}

/** What the creator settles. */
interface Preset {
  data: unknown;
  options: GenerateOptions;
}

/** All that a link's holder gets to see before sending it. */
export interface Form {
  title: string;
  description?: string;
  locale?: string;
  timeZone: string;
  fields: readonly Field[];
  values: object;
  showDocument: boolean;
  expiresAt: Date;
}

const WEEK_MS = 7 * 24 * 60 * 60_000;

function refuse(problems: readonly Problem[]): void {
  if (problems.length > 0) throw DocgateError.fromProblems("INVALID_DATA", problems);
}

function termFaults(uses: number, expiresAt: Date): Problem[] {
  const faults: Problem[] = [];
  if (uses < 1) faults.push({ code: "OUT_OF_RANGE", path: "uses", message: `Expected at least 1, not ${uses}.` });
  if (expiresAt <= new Date()) faults.push({ code: "OUT_OF_RANGE", path: "expiresAt", message: "This time is past." });
  return faults;
}

/** Links by which someone without an account fills in some fields of a document. */
export class FormLinks {
  constructor(
    private readonly catalog: Catalog,
    private readonly generator: Generator,
  ) {}

  async create(principal: Principal, request: LinkRequest): Promise<{ id: string; token: string }> {
    const { template, editable, data = {}, showDocument = true, uses = 1 } = request;
    const { expiresAt = new Date(Date.now() + WEEK_MS) } = request;
    const version = await this.generator.select(principal, template, request.options ?? {});
    refuse([...editableFaults(version.fields, editable), ...termFaults(uses, expiresAt)]);
    // A later version could add a field to an editable object.
    const options = { ...request.options, version: version.version, keepData: true };
    await this.generator.checkPdfOptions(principal, version, options);
    await this.checkPreset(principal, version, { data, options }, editable);

    const token = createLinkToken();
    const id = await this.catalog.formLinks.create({
      hash: hashLinkToken(token),
      ownerId: principal.id,
      templateName: version.name,
      versionId: version.id,
      reference: options.reference,
      editable: [...new Set(editable)],
      preset: { data, options } satisfies Preset,
      showDocument,
      uses,
      expiresAt,
    });
    return { id, token };
  }

  /** False when the principal has no such link that is still open. */
  async revoke(principal: Principal, id: string): Promise<boolean> {
    const { formLinks } = this.catalog;
    const link = await formLinks.find(id);
    return link !== undefined && mayManage(principal, link.ownerId, link.templateName) && formLinks.revoke(id);
  }

  async form(link: FormLink): Promise<Form> {
    const { editable, showDocument, expiresAt } = link;
    const { version, data, options } = await this.open(link);
    return {
      title: version.title ?? version.name,
      description: version.description,
      locale: options.dataLocale ?? options.locale ?? version.locale,
      timeZone: options.timeZone ?? "UTC",
      fields: formFields(version.fields, editable),
      values: editableValues(data, fieldTree(version.fields), editable),
      showDocument,
      expiresAt,
    };
  }

  /** Stores the document for the link's creator. Returns it as the holder may see it, if the holder may. */
  async submit(link: FormLink, answers: unknown): Promise<DocumentHandle | undefined> {
    const { formLinks } = this.catalog;
    const { editable, templateName } = link;
    const { version, data, options } = await this.open(link);
    const whole = withAnswers(data, answers, fieldTree(version.fields), editable);
    // The options ask for a signature only if the creator was allowed to sign.
    const creator: Principal = { id: link.ownerId, role: "generate", templates: [templateName], maySign: true };
    const document = await this.generator.generate(creator, templateName, whole, options).catch((error: unknown) => {
      const paths = formFields(version.fields, editable).map(({ path }) => path);
      throw holderError(error, editable, paths);
    });
    await document.store(async (client, documentId) => {
      const ending = await formLinks.use(client, link, documentId);
      if (ending) throw linkEnded(ending);
    });
    const warnings = document.details.warnings.filter((warning) => isSafeToShow(warning, editable));
    return link.showDocument ? { ...document, details: { ...document.details, warnings } } : undefined;
  }

  /** Refuses now what the holder could never put right. */
  private async checkPreset(
    principal: Principal,
    { name, fields }: TemplateVersion,
    { data, options }: Preset,
    editable: readonly string[],
  ): Promise<void> {
    const passwordField = options.pdf?.passwordField;
    if (passwordField && isShownOnForm(passwordField, fields, editable)) {
      throw badArgument(
        "options.pdf.passwordField",
        "The password's field must not be editable, since the form would show it.",
      );
    }
    if (passwordField) passwordIn(data, passwordField, fields);
    const unanswered = withFormGroups(data, fieldTree(fields), editable);
    const problems = await this.generator.validate(principal, name, unanswered, options);
    const mayPassWithAnswers = (problem: Problem): boolean => {
      if (problem.code === "REQUIRED") return isAboutAnswer(problem, editable);
      // What a marker makes of the data, or an empty text under `strict`, depends on the answers.
      const isOfMarker = problem.location !== undefined && problem.location !== "fileName";
      return isOfMarker || (problem.code === "EMPTY_TEXT" && isAboutAnswer(problem, editable));
    };
    refuse(problems.filter((problem) => !mayPassWithAnswers(problem)));
  }

  private async open(link: FormLink): Promise<Preset & { version: TemplateVersion }> {
    const { formLinks, templates } = this.catalog;
    if (link.state !== "OPEN") throw linkEnded(link.state);
    const preset = await formLinks.presetOf<Preset>(link.id);
    const version = await templates.version(link.versionId);
    if (!preset || !version) throw linkEnded(endingOf(await formLinks.find(link.id)) ?? "EXPIRED");
    return { ...preset, version };
  }
}
