import { type DocumentNode, type GraphQLSchema, TypeInfo, visit, visitWithTypeInfo } from "graphql";
import { DocgateError } from "../../errors/docgate-error.js";

/** What a link's holder may select of each type that also leads elsewhere. A field that is added later is closed. */
const OPEN_FIELDS: Record<string, readonly string[]> = {
  Query: ["form"],
  Mutation: ["submitForm"],
  Document: [
    "id",
    "url",
    "base64",
    "fileName",
    "contentType",
    "size",
    "sha256",
    "createdAt",
    "expiresAt",
    "warnings",
    "pdfEngine",
  ],
};

function forbidden(message: string): DocgateError {
  return new DocgateError("FORBIDDEN", message);
}

/** Refuses all else that a form link's token asks for, before anything runs and so before a use is spent. */
export function checkLinkOperation(schema: GraphQLSchema, document: DocumentNode): void {
  const types = new TypeInfo(schema);
  const submissions = new Set<string>();
  visit(
    document,
    visitWithTypeInfo(types, {
      Field({ name: { value: name }, alias }) {
        const type = types.getParentType()?.name ?? "";
        const isClosed = name !== "__typename" && OPEN_FIELDS[type]?.includes(name) === false;
        if (isClosed) throw forbidden(`A form link allows form and submitForm, and not ${type}.${name}.`);
        if (name === "submitForm") submissions.add(alias?.value ?? name);
      },
    }),
  );
  // The rate limit counts requests.
  if (submissions.size > 1) throw forbidden("Send one submitForm in a request.");
}
