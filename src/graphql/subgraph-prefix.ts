import {
  type ASTNode,
  type DocumentNode,
  type ExecutionResult,
  getOperationAST,
  isTypeDefinitionNode,
  Kind,
  type NameNode,
  parse,
  print,
  type SelectionSetNode,
  specifiedScalarTypes,
  visit,
} from "graphql";
import { getOrAdd } from "../collections/get-or-add.js";
import type { GraphqlOperation } from "./operation-runner.js";

const ROOT_TYPES = ["Query", "Mutation"];
const STANDARD_TYPES = [...ROOT_TYPES, ...specifiedScalarTypes.map(({ name }) => name)];

function named<Node extends { name: NameNode }>(node: Node, value: string): Node {
  return { ...node, name: { ...node.name, value } };
}

/**
 * Keeps the API's names apart from those of other subgraphs: with `docs`, a router sees `docs_viewer` and
 * `Docs_Document`. The schema itself keeps its plain names, so other clients are served as ever. No field that a query
 * can select has an underscore inside its name, so the two kinds of operation cannot be confused.
 */
export class SubgraphPrefix {
  private readonly ofFields: string;
  private readonly ofTypes: string;
  private readonly plainDocuments = new WeakMap<DocumentNode, DocumentNode>();

  constructor(word: string) {
    this.ofFields = `${word}_`;
    this.ofTypes = this.ofFields.replace(/^./, (initial) => initial.toUpperCase());
  }

  /** Puts it before every type, query and mutation of a printed schema. */
  addToSdl(sdl: string): string {
    const rename = (node: ASTNode): ASTNode | undefined => {
      if (node.kind === Kind.OBJECT_TYPE_DEFINITION && ROOT_TYPES.includes(node.name.value)) {
        return { ...node, fields: node.fields?.map((field) => named(field, this.ofFields + field.name.value)) };
      }
      const namesType = node.kind === Kind.NAMED_TYPE || isTypeDefinitionNode(node);
      return namesType ? named(node, this.typeName(node.name.value)) : undefined;
    };
    return print(visit(parse(sdl), { leave: rename }));
  }

  /** Runs an operation that has prefixed names under the plain ones. Any other runs as it is. */
  async run(
    call: GraphqlOperation,
    runPlain: (call: GraphqlOperation) => Promise<ExecutionResult>,
  ): Promise<ExecutionResult> {
    const document = getOrAdd(this.plainDocuments, call.document, () => this.removeFrom(call.document));
    if (document === call.document) return runPlain(call);
    const operation = getOperationAST(document, call.request.operationName) ?? undefined;
    const result = await runPlain({ ...call, document, operation });
    if (operation) this.addToTypenames(result.data, operation.selectionSet, document);
    return result;
  }

  private typeName(plain: string): string {
    return STANDARD_TYPES.includes(plain) || plain.startsWith("_") ? plain : this.ofTypes + plain;
  }

  /** Returns the same document when it has no prefixed name. A field keeps its key in the answer. */
  private removeFrom(document: DocumentNode): DocumentNode {
    const without = <Node extends { name: NameNode }>(prefix: string, node: Node): Node | undefined =>
      node.name.value.startsWith(prefix) ? named(node, node.name.value.slice(prefix.length)) : undefined;
    const withPlainFields = visit(document, {
      Field: (field) => without(this.ofFields, { ...field, alias: field.alias ?? field.name }),
    });
    if (withPlainFields === document) return document;
    return visit(withPlainFields, { NamedType: (type) => without(this.ofTypes, type) });
  }

  /** It follows the query, since a JSON value in the answer may have a `__typename` of its own. */
  private addToTypenames(value: unknown, selectionSet: SelectionSetNode, document: DocumentNode): void {
    if (typeof value !== "object" || value === null) return;
    if (Array.isArray(value)) return value.forEach((item) => this.addToTypenames(item, selectionSet, document));
    const object = value as Record<string, unknown>;
    for (const selection of selectionSet.selections) {
      if (selection.kind === Kind.INLINE_FRAGMENT) {
        this.addToTypenames(object, selection.selectionSet, document);
      } else if (selection.kind === Kind.FRAGMENT_SPREAD) {
        const fragments = document.definitions.filter((definition) => definition.kind === Kind.FRAGMENT_DEFINITION);
        const fragment = fragments.find(({ name }) => name.value === selection.name.value)!;
        this.addToTypenames(object, fragment.selectionSet, document);
      } else {
        const key = (selection.alias ?? selection.name).value;
        const member = object[key];
        if (selection.selectionSet) this.addToTypenames(member, selection.selectionSet, document);
        const isTypename = selection.name.value === "__typename" && typeof member === "string";
        // Several fragments may select the same one.
        if (isTypename && !member.startsWith(this.ofTypes)) object[key] = this.typeName(member);
      }
    }
  }
}
