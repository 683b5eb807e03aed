import {
  type DocumentNode,
  execute,
  type ExecutionResult,
  type FieldNode,
  GraphQLError,
  type GraphQLSchema,
  type NamedTypeNode,
  type OperationDefinitionNode,
  validate,
  visit,
} from "graphql";
import { stemIn } from "../catalog/templates/derived-names.js";
import { getOrAdd } from "../collections/get-or-add.js";
import { DocgateError, type ErrorCode } from "../errors/docgate-error.js";
import type { Generation } from "../generation/generation.js";
import type { ApiContext } from "./context.js";
import { checkDerivedVariables, withUntypedVariables } from "./derived/derived-variables.js";
import type { Schemas } from "./derived/schemas.js";
import { executeInSteps, type Made } from "./execute-in-steps.js";
import { checkLinkOperation } from "./forms/check-link-operation.js";
import { Idempotency } from "./idempotency.js";
import { paceIntrospection } from "./pace-introspection.js";
import { presentError } from "./present-error.js";

export interface GraphqlOperation {
  document: DocumentNode;
  operation?: OperationDefinitionNode;
  request: { operationName?: string; variables?: Record<string, unknown> };
  context: ApiContext;
}

export interface RunnerHooks {
  /** Bounds a query before it is validated, by throwing a DocgateError. Called once for each query text. */
  checkDocument?: (document: DocumentNode) => void;
  /** Hears of failures that are not the client's fault. The client gets a message that reveals nothing. */
  onError: (error: Error, context?: ApiContext) => void;
}

/** What is known of one query text. */
interface Plan {
  /** Of the derived names in it. */
  stems: string[];
  introspects: boolean;
  validFor: WeakSet<GraphQLSchema>;
  executable: DocumentNode;
}

// Each one quotes the value.
const EXECUTION_OPTIONS = { maxCoercionErrors: 10 };
const STATUS: Partial<Record<ErrorCode, number>> = { UNAVAILABLE: 503, BUSY: 503, IDEMPOTENCY_CONFLICT: 422 };
const NO_SUBSCRIPTIONS = "There are no subscriptions. Poll the query batch, or set WEBHOOK_URL.";

function planFor(document: DocumentNode): Plan {
  const names = new Set<string>();
  const note = ({ name }: FieldNode | NamedTypeNode): void => void names.add(name.value);
  visit(document, { Field: note, NamedType: note });
  const stems = [...names].flatMap((name) => stemIn(name) ?? []);
  return {
    stems: [...new Set(stems)],
    introspects: names.has("__schema") || names.has("__type") || names.has("_service"),
    validFor: new WeakSet(),
    executable: withUntypedVariables(document),
  };
}

function withExtensions(error: Error, extensions: GraphQLError["extensions"]): GraphQLError {
  const nodes = error instanceof GraphQLError ? error.nodes : undefined;
  return new GraphQLError(error.message, { nodes, originalError: error, extensions });
}

/**
 * Validates and executes an operation against the schema that it needs. Apollo has one schema for all callers, which
 * would show a key the templates that it may not use, and be rebuilt whole after each upload.
 */
export class OperationRunner {
  private readonly plans = new WeakMap<DocumentNode, Plan>();
  private readonly idempotency: Idempotency;

  constructor(
    private readonly schemas: Schemas,
    private readonly generation: Generation,
    private readonly hooks: RunnerHooks,
  ) {
    this.idempotency = new Idempotency(generation, hooks.onError);
  }

  run(call: GraphqlOperation): Promise<ExecutionResult> {
    const { operation, context } = call;
    const answer = (made?: Made): Promise<ExecutionResult> => this.presented(call, () => this.execute(call, made));
    if (!context.idempotency || operation?.operation !== "mutation") return answer();
    return this.presented(call, () => this.idempotency.once(context, answer));
  }

  private async presented(
    { context, request }: GraphqlOperation,
    work: () => Promise<ExecutionResult>,
  ): Promise<ExecutionResult> {
    let result: ExecutionResult;
    try {
      result = await work();
    } catch (error) {
      const status = error instanceof DocgateError ? (STATUS[error.code] ?? 400) : 500;
      result = { errors: [withExtensions(error as Error, { http: { status } })] };
    }
    if (!result.errors) return result;
    const report = (error: Error): void => this.hooks.onError(error, context);
    return { ...result, errors: result.errors.map((error) => presentError(error, report, request.variables)) };
  }

  private async execute(
    { document, operation, request, context }: GraphqlOperation,
    made?: Made,
  ): Promise<ExecutionResult> {
    if (operation?.operation === "subscription") {
      const extensions = { code: "GRAPHQL_VALIDATION_FAILED" };
      return { errors: [new GraphQLError(NO_SUBSCRIPTIONS, { nodes: operation, extensions })] };
    }
    const plan = getOrAdd(this.plans, document, () => {
      this.hooks.checkDocument?.(document);
      return planFor(document);
    });

    const { principal, formLink } = context;
    if (formLink) checkLinkOperation(this.schemas.fixed, document);
    let schema = this.schemas.fixed;
    if (plan.introspects) schema = await this.schemas.whole(principal);
    else if (plan.stems.length > 0) schema = await this.schemas.naming(principal, plan.stems);

    if (!plan.validFor.has(schema)) {
      const errors = validate(schema, document);
      const extensions = { code: "GRAPHQL_VALIDATION_FAILED" };
      if (errors.length > 0) return { errors: errors.map((error) => withExtensions(error, extensions)) };
      plan.validFor.add(schema);
    }

    const { operationName, variables = {} } = request;
    if (operation && plan.executable !== document) {
      await checkDerivedVariables({ schema, document, operation, variables, principal }, this.generation);
    }
    if (plan.introspects) paceIntrospection(context);
    const args = {
      schema,
      document: plan.executable,
      operationName,
      variableValues: variables,
      contextValue: context,
      options: EXECUTION_OPTIONS,
    };
    const result = await (made ? executeInSteps(args, made) : execute(args));
    if (result.data !== undefined || !operation) return result;
    return { errors: result.errors?.map((error) => withExtensions(error, { code: "BAD_USER_INPUT" })) };
  }
}
