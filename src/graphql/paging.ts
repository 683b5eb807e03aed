import { ArgsType, Field, Int, ObjectType } from "type-graphql";
import type { HistoryQuery, Page } from "../catalog/history.js";
import { isId } from "../catalog/ids.js";
import { checkReference } from "../catalog/reference.js";
import { badArgument } from "../errors/docgate-error.js";

export const DEFAULT_PAGE = 50;
const LARGEST_HISTORY_PAGE = 1000;

@ObjectType({ description: "Where a page starts and ends." })
export class PageInfo {
  @Field(() => Boolean, { description: "Whether more follow." })
  hasNextPage!: boolean;

  @Field(() => Boolean, { description: "Whether the page was asked for with `after`." })
  hasPreviousPage!: boolean;

  @Field(() => String, { nullable: true, description: "The cursor of its first item." })
  startCursor?: string;

  @Field(() => String, { nullable: true, description: "Pass it as `after` for the next page." })
  endCursor?: string;
}

export function pageInfo(cursors: string[], hasNextPage: boolean, after?: string): PageInfo {
  return { hasNextPage, hasPreviousPage: Boolean(after), startCursor: cursors[0], endCursor: cursors.at(-1) };
}

@ObjectType()
export abstract class HistoryConnection {
  @Field(() => PageInfo, { description: "Where this page ends." })
  pageInfo: PageInfo;

  constructor(
    private readonly page: Page<{ id: string }>,
    { after }: HistoryQuery,
  ) {
    const cursors = page.items.map(({ id }) => id);
    this.pageInfo = pageInfo(cursors, page.hasMore, after);
  }

  @Field(() => Int, { description: "The items on all pages." })
  totalCount(): Promise<number> {
    return this.page.count();
  }
}

@ArgsType()
export class HistoryArgs {
  @Field(() => String, { nullable: true, description: "Only those of this template." })
  template?: string | null;

  @Field(() => String, { nullable: true, description: "Only those that were made with exactly this reference." })
  reference?: string | null;

  @Field(() => Int, { nullable: true, defaultValue: DEFAULT_PAGE, description: "The size of the page, up to 1000." })
  first?: number | null;

  @Field(() => String, { nullable: true, description: "The endCursor of the page before." })
  after?: string | null;
}

export function historyQuery({ template, reference, first, after }: HistoryArgs): HistoryQuery {
  const size = first ?? DEFAULT_PAGE;
  if (size < 0 || size > LARGEST_HISTORY_PAGE) {
    throw badArgument("first", `A page's size must be from 0 to ${LARGEST_HISTORY_PAGE}.`);
  }
  if (after && !isId(after)) throw badArgument("after", "This is not an endCursor that this list gave.");
  if (typeof reference === "string") checkReference(reference);
  return { template: template ?? undefined, reference: reference ?? undefined, size, after: after || undefined };
}
