import { cell, COLOURS, fact, p, strong, table, tag } from "./markup.js";

const accent = "2F6B4F";
const WIDTHS = [5466, 2200, 2200];
const heading = (style, text) => cell(p(style, text), { shade: accent });
const euros = (expression) => `\${${expression}?currency('EUR')}`;
const tagRow = (text) => [cell(p("TableText", tag(text)), { span: WIDTHS.length })];
const total = (text, span) => cell(p("Total", text), { span, rule: accent, shade: COLOURS.tint });
const status =
  "${cost.approved?then('Approved', 'To be checked')?color(cost.approved?then('darkgreen', 'darkred'))" +
  "?fill(cost.approved?then('', 'mistyrose'))}";

const body = [
  p("Title", "Expense claim"),
  table("TableLayout", [4933, 4933], [[fact("Claimed by", "${claimant}"), fact("Purpose", "${purpose}")]]),
  p("Heading1", "Costs"),
  p("Note", tag("<#assign total = costs?map(cost -> cost.amount)?sum>")),
  table(
    "TableRuled",
    WIDTHS,
    [
      [heading("TableHeading", "Cost"), heading("TableHeading", "Status"), heading("AmountHeading", "Amount")],
      tagRow("<#list costs?group_by(cost -> cost.category) as group>"),
      [
        cell(p("TableText", strong("${group.key}")), { span: 2, shade: COLOURS.tint }),
        cell(p("Amount", strong(euros("group.items?map(cost -> cost.amount)?sum"))), { shade: COLOURS.tint }),
      ],
      tagRow("<#list group.items as cost>"),
      [p("TableText", "${cost.description}"), p("TableText", status), p("Amount", euros("cost.amount"))],
      tagRow("</#list></#list>"),
      [total("Total", 2), total(euros("total"), 1)],
    ],
    { header: true },
  ),
  p("Heading1", "In words"),
  p("Normal", "${total?words('EUR')?cap_first}"),
].join("");

export const expenseClaim = {
  accent,
  company: "Example Studio",
  reference: "Accounts · accounts@example.com",
  footnote: "Example Studio Ltd · Expense claim",
  body,
  settings: {
    description: "An expense claim with groups and subtotals, colours from the data and an amount in words",
    locale: "en-IE",
    fields: [{ path: "costs[].amount", min: 0 }],
  },
  data: {
    claimant: "Sales team",
    purpose: "Trade fair in Cork",
    costs: [
      { category: "Travel", description: "Train to Cork", amount: 64.5, approved: true },
      { category: "Meals", description: "Dinner with a customer", amount: 118.2, approved: false },
      { category: "Travel", description: "Taxi to the hall", amount: 21, approved: true },
      { category: "Lodging", description: "Hotel, two nights", amount: 278, approved: true },
    ],
  },
};
