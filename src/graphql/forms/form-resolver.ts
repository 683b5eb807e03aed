import { Arg, Args, Ctx, ID, Mutation, Query, Resolver, UseMiddleware } from "type-graphql";
import type { FormLink } from "../../catalog/form-link-store.js";
import { timeOfId } from "../../catalog/ids.js";
import { badArgument, DocgateError } from "../../errors/docgate-error.js";
import type { Generation } from "../../generation/generation.js";
import { parseNow } from "../../generation/parse-now.js";
import { asSent, type AsSent } from "../as-sent.js";
import { noteReference, type ApiContext } from "../context.js";
import { HistoryArgs, historyQuery } from "../paging.js";
import { JsonScalar } from "../scalars.js";
import { DocumentType } from "../types/document.js";
import { withoutNulls } from "../without-nulls.js";
import { FormLinkConnection, FormLinkInput, FormType, NewFormLinkType } from "./form-types.js";

const NO_STORED_ANSWER =
  "Send createFormLink without it, since the stored answer would hold the token. A retry does no harm: nobody has the token of a link whose answer was lost.";

function heldLink({ formLink }: ApiContext): FormLink {
  if (formLink) return formLink;
  throw new DocgateError("FORBIDDEN", 'Send the token of a form link as "Authorization: Bearer …".');
}

@Resolver()
export class FormResolver {
  constructor(private readonly generation: Generation) {}

  @Mutation(() => NewFormLinkType, { description: "Lets someone without a key fill in some fields of a document." })
  async createFormLink(
    @Arg("input", () => FormLinkInput, { description: "The template, the data and the terms." }) input: FormLinkInput,
    @Ctx() { principal, baseUrl, idempotency }: ApiContext,
  ): Promise<NewFormLinkType> {
    if (idempotency) throw badArgument("Idempotency-Key", NO_STORED_ANSWER);
    const { options, expiresAt, ...request } = withoutNulls(input);
    const { id, token } = await this.generation.forms.create(principal, {
      ...request,
      options: withoutNulls(options),
      expiresAt: expiresAt === undefined ? undefined : parseNow(expiresAt, "UTC", "expiresAt"),
    });
    // A browser sends what follows the # to no server, so it reaches no log and no referrer.
    return { id, token, url: `${baseUrl}/form#${token}` };
  }

  @Query(() => FormLinkConnection, { description: "Your form links. An admin sees all." })
  async formLinks(
    @Args(() => HistoryArgs) args: HistoryArgs,
    @Ctx() { principal }: ApiContext,
  ): Promise<FormLinkConnection> {
    const query = historyQuery(args);
    const { formLinks, keys } = this.generation.catalog;
    const page = await formLinks.list(principal, query);
    const nodes = [];
    for (const link of page.items) {
      nodes.push({ ...link, createdAt: timeOfId(link.id), ownerName: await keys.nameOfOwner(link.ownerId) });
    }
    return Object.assign(new FormLinkConnection(page, query), { nodes });
  }

  @Mutation(() => Boolean, { description: "Ends a form link of yours. False when you have no such link that is open." })
  revokeFormLink(
    @Arg("id", () => ID, { description: "Its `FormLink.id`." }) id: string,
    @Ctx() { principal }: ApiContext,
  ): Promise<boolean> {
    return this.generation.forms.revoke(principal, id);
  }

  @Query(() => FormType, {
    description: "The editable fields and their values, for the link whose token is the credential.",
  })
  form(@Ctx() context: ApiContext): Promise<FormType> {
    return this.generation.forms.form(heldLink(context));
  }

  @Mutation(() => DocumentType, {
    nullable: true,
    description:
      "The document belongs to the link's creator, with its data kept, and the webhook `form.submitted` is sent. Null without showDocument.",
  })
  @UseMiddleware(asSent("data"))
  async submitForm(
    @Arg("data", () => JsonScalar, { description: "Values of editable fields. Null clears one that was filled in." })
    data: AsSent,
    @Ctx() context: ApiContext,
  ): Promise<DocumentType | undefined> {
    const link = heldLink(context);
    noteReference(context, link.reference, link.ownerId);
    const document = await this.generation.forms.submit(link, data.value);
    return document && new DocumentType(document, this.generation);
  }
}
