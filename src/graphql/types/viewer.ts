import { Field, ID, ObjectType } from "type-graphql";
import type { Principal, Role } from "../../catalog/principal.js";
import { RoleEnum } from "./enums.js";

@ObjectType({ description: "Who is asking." })
export class Viewer implements Principal {
  @Field(() => ID, { description: "Owns the documents and batches that this credential makes." })
  id!: string;

  @Field(() => RoleEnum, { description: "What it may do." })
  role!: Role;

  @Field(() => [String], { nullable: true, description: "The only templates that it may use, or null for all." })
  templates?: readonly string[];

  @Field(() => Boolean, { description: "Whether it may ask for signed PDFs, and this server has a key for them." })
  maySign!: boolean;
}
