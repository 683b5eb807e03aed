import {
  type DocumentNode,
  type GraphQLInputType,
  type GraphQLSchema,
  Kind,
  type OperationDefinitionNode,
  parseType,
  typeFromAST,
  type TypeNode,
  visit,
} from "graphql";
import type { Principal } from "../../catalog/principal.js";
import { stemIn } from "../../catalog/templates/derived-names.js";
import { DocgateError, type Problem } from "../../errors/docgate-error.js";
import type { GenerateOptions } from "../../generation/generate-options.js";
import type { Generation } from "../../generation/generation.js";
import { hidingPassword } from "../../generation/pdf/password-field.js";
import { literalValue } from "../scalars.js";
import { withoutNulls } from "../without-nulls.js";
import { typeProblems } from "./type-problems.js";

/** A valid operation and what it was sent with. */
export interface Call {
  schema: GraphQLSchema;
  document: DocumentNode;
  operation: OperationDefinitionNode;
  variables: Record<string, unknown>;
  principal: Principal;
}

function stemOfType(type: TypeNode): string | undefined {
  return type.kind === Kind.NAMED_TYPE ? stemIn(type.name.value) : stemOfType(type.type);
}

function isRecord(type: TypeNode): boolean {
  return type.kind === Kind.NON_NULL_TYPE && type.type.kind === Kind.NAMED_TYPE && type.type.name.value === "JSON";
}

/** graphql would copy the value of such a variable, which may be huge: a template's data, or a batch's records. */
function holdsData(type: TypeNode): boolean {
  if (type.kind === Kind.NON_NULL_TYPE) return holdsData(type.type);
  return stemOfType(type) !== undefined || (type.kind === Kind.LIST_TYPE && isRecord(type.type));
}

/** The document with JSON for each variable that holds data, to execute once `checkDerivedVariables` has passed. */
export function withUntypedVariables(document: DocumentNode): DocumentNode {
  return visit(document, {
    VariableDefinition: (definition) =>
      holdsData(definition.type) ? { ...definition, type: parseType("JSON") } : undefined,
  });
}

/** The arguments of each call of a template's mutation. */
function usesOf(
  { document, operation, variables }: Call,
  stem: string,
): { data?: unknown; options?: GenerateOptions }[] {
  const defaults = (operation.variableDefinitions ?? []).map(({ variable, defaultValue }) => [
    variable.name.value,
    defaultValue && literalValue(defaultValue),
  ]);
  const values = { ...Object.fromEntries(defaults), ...variables };
  const uses: object[] = [];
  visit(document, {
    Field({ name, arguments: args = [] }) {
      if (stemIn(name.value) !== stem) return;
      uses.push(Object.fromEntries(args.map((arg) => [arg.name.value, literalValue(arg.value, values)])));
    },
  });
  return uses;
}

/** What the validator says of the operation's call of a template's mutation, if there is exactly one. */
async function validatorProblems(call: Call, stem: string, generation: Generation): Promise<readonly Problem[]> {
  const [use, ...others] = usesOf(call, stem);
  const head = await generation.catalog.templates.headByStem(stem);
  if (!use || others.length > 0 || !head) return [];
  // The options are not checked yet and may be anything. The type's own findings then have to do.
  return generation.generator.validate(call.principal, head.name, use.data, withoutNulls(use.options)).catch(() => []);
}

function hidingPasswords(call: Call, stem: string | undefined, problems: readonly Problem[]): readonly Problem[] {
  const uses = stem === undefined ? [] : usesOf(call, stem);
  return uses.reduce((rest, { options }) => hidingPassword(rest, options?.pdf?.passwordField), problems);
}

/**
 * Fails with INVALID_DATA when a variable that holds data does not fit its type. A type sees only part of what is wrong, so
 * the problems are the validator's where it has any, as they are for generateDocument.
 */
export async function checkDerivedVariables(call: Call, generation: Generation): Promise<void> {
  for (const { type, variable, defaultValue } of call.operation.variableDefinitions ?? []) {
    const isGiven = Object.hasOwn(call.variables, variable.name.value);
    if (!holdsData(type) || (defaultValue && !isGiven)) continue;
    const value = isGiven ? call.variables[variable.name.value] : undefined;
    const inputType = typeFromAST(call.schema, type) as GraphQLInputType;
    let mistyped = await typeProblems(value, inputType);
    if (mistyped.length === 0) continue;
    const stem = stemOfType(type);
    // A call without the option still meets the validator.
    if (stem !== undefined && usesOf(call, stem).some(({ options }) => options?.ignoreUnknown)) {
      mistyped = await typeProblems(value, inputType, true);
      if (mistyped.length === 0) continue;
    }
    const found = stem === undefined ? [] : await validatorProblems(call, stem, generation);
    throw DocgateError.fromProblems("INVALID_DATA", found.length > 0 ? found : hidingPasswords(call, stem, mistyped));
  }
}
