import { __Schema, __Type, type GraphQLField } from "graphql";
import { paced } from "./paced.js";

/** The contexts of this server's operations. Any other use of graphql in the process stays synchronous. */
const pacedContexts = new WeakSet<object>();

function pace(field: GraphQLField<unknown, object>): void {
  const resolve = field.resolve!;
  field.resolve = (source, args, context, info) => {
    const items = resolve(source, args, context, info);
    return pacedContexts.has(context) && Array.isArray(items) ? paced(items) : items;
  };
}

// graphql has no option for this: every schema shares these two types.
pace(__Schema.getFields().types!);
pace(__Type.getFields().fields!);

/** Lets other requests be served while the operation with this context lists a large schema. */
export function paceIntrospection(context: object): void {
  pacedContexts.add(context);
}
