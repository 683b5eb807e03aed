// A random template with its data, and the totals that plain arithmetic expects of it.
import { png } from "../../support/word.js";
import { randomOf } from "./random.js";
import { number, sheet, xlsx } from "./workbook.js";

const TEXTS = ["Nut", "=1+1", "007", " A&B <c> ", "_x0041_", "北京", "two\nlines", "O'Neil/Co"];
const sum = (numbers) => numbers.reduce((total, next) => total + next, 0);

/** One sheet's template. Each section adds rows, and answers the address of its total and how to work that out. */
class Page {
  rows = [];
  options = { merges: [], conditions: {}, validations: {}, links: {}, notes: {}, drawings: {}, tables: {} };
  makers = {};

  constructor(random, prefix, tab) {
    Object.assign(this, { random, prefix, tab });
  }

  add(...cells) {
    return this.rows.push(cells);
  }

  field(make) {
    const name = `f${this.tab.length}_${Object.keys(this.makers).length}`;
    this.makers[name] = make;
    return [this.prefix + name, name];
  }

  list(make) {
    return Array.from({ length: this.random.pick([0, 1, 2, 3, 7]) }, make);
  }

  item = () => ({
    text: this.random.pick(TEXTS),
    count: this.random.between(0, 9),
    price: this.random.between(-400, 4000) / 4,
  });

  /** Things that must follow the row. */
  decorate(row) {
    const { chance } = this.random;
    const { merges, conditions, validations, links, notes, drawings } = this.options;
    if (chance(0.3)) merges.push(`J${row}:K${row}`);
    if (chance(0.3)) conditions[`A${row}:D${row}`] = `$D${row}>5`;
    if (chance(0.2)) validations[`L${row}`] = `$A$${row}`;
    if (chance(0.2)) links[`L${row}`] = chance(0.5) ? "https://example.com/" : `#'${this.tab}'!D${row}`;
    if (chance(0.2)) notes[`D${row}`] = "A note";
    if (chance(0.2)) drawings[`M${row}`] = { picture: png(2, 2) };
    return row;
  }

  line(item) {
    const row = this.rows.length + 1;
    return this.decorate(
      this.add(`\${${item}.text}`, `\${${item}.count}`, number(`\${${item}.price}`), `=B${row}*C${row}`),
    );
  }

  /** The rows of a list in one of its spellings. Answers the row of the amounts. */
  lines(path) {
    const { pick, chance } = this.random;
    const isBlock = chance(0.4);
    if (isBlock) this.add(`<#list ${path} as x>`);
    const row = this.line(isBlock ? "x" : `${path}[]`);
    if (chance(0.3))
      this.decorate(this.add(isBlock ? "${x.text}" : `\${${path}[].text}`, null, null, pick([null, 1000])));
    if (isBlock) this.add("</#list>");
    return row;
  }

  total(row) {
    return this.decorate(
      this.add("Total", null, null, this.random.pick([`=SUM(D${row})`, `=SUM(D${row}:D${row})`, `=SUM($D$${row})`])),
    );
  }
}

const amountOf = (items) => sum(items.map(({ count, price }) => count * price));

const SECTIONS = [
  function plainList(page) {
    const [path, name] = page.field(() => page.list(page.item));
    const heading = page.decorate(page.add("Text", "Count", "Price", "Amount"));
    const row = page.lines(path);
    const range = (column, at) => `'${page.tab}'!$${column}$${at}`;
    if (page.random.chance(0.4)) page.options.tables[`Table_${name}`] = `A${heading}:D${page.rows.length}`;
    if (page.random.chance(0.3))
      page.options.drawings[`O${heading}:R${heading + 9}`] = {
        series: [[range("D", heading), range("A", row), range("D", row)]],
      };
    return [page.total(row), (data) => amountOf(data[name])];
  },
  function groups(page) {
    const [path, name] = page.field(() =>
      page.list(() => ({ shown: page.random.chance(0.8), items: page.list(page.item) })),
    );
    page.add(`<#list ${path} as g><#if g.shown>`);
    if (page.random.chance(0.5)) page.decorate(page.add("Group ${g?counter}"));
    const subtotal = page.total(page.lines("g.items"));
    page.add("</#if></#list>");
    return [page.total(subtotal), (data) => sum(data[name].map(({ shown, items }) => (shown ? amountOf(items) : 0)))];
  },
  function condition(page) {
    const [path, name] = page.field(() => page.random.chance(0.5));
    const row = page.decorate(page.add(`<#if ${path}>Fee`, null, null, 25, "</#if>"));
    return [page.add("Total", null, null, `=D${row}+1`), (data) => (data[name] ? 26 : 1)];
  },
  function runningBalance(page) {
    const [path, name] = page.field(() => page.list(() => page.random.between(1, 50)));
    const opening = page.add("Opening", null, null, 100);
    const row = page.decorate(page.add(null, null, `\${${path}[]}`, `=D${opening}+C${opening + 1}`));
    return [page.add("Total", null, null, `=MAX(D${opening}:D${row})`), (data) => 100 + sum(data[name])];
  },
  function sideBySide(page) {
    const [[left, one], [right, other]] = [0, 1].map(() =>
      page.field(() => page.list(() => page.random.between(1, 50))),
    );
    const row = page.decorate(page.add(null, `\${${left}[]}`, `\${${right}[]}`));
    return [page.add("Total", null, null, `=SUM(B${row})-SUM(C${row})`), (data) => sum(data[one]) - sum(data[other])];
  },
  function columns(page) {
    const [path, name] = page.field(() => page.list(() => page.list(() => page.random.between(1, 50))));
    const row = page.decorate(
      page.add(null, null, null, null, null, null, `<#columns ${path}[] as n>\${n}</#columns>`),
    );
    return [page.total(page.add(null, null, null, `=SUM(G${row})`)), (data) => sum(data[name].flat())];
  },
];

function randomPage(random, prefix, tab) {
  const page = new Page(random, prefix, tab);
  if (prefix) page.add("<#sheet copies as copy>");
  const sections = Array.from({ length: random.between(1, 4) }, () => {
    if (random.chance(0.3)) page.add();
    return random.pick(SECTIONS)(page);
  });
  return {
    sheet: sheet(page.rows, { name: tab, ...page.options }),
    sums: sections.map(([row]) => `=SUM('${tab}'!D${row})`),
    data: () => Object.fromEntries(Object.entries(page.makers).map(([name, make]) => [name, make()])),
    totals: (records) => sections.map(([, totalOf]) => sum(records.map(totalOf))),
  };
}

/** The first row of its first sheet has the `totals`. */
export function randomWorkbook(seed) {
  const random = randomOf(seed);
  const [single, copied] = [randomPage(random, "", "One page"), randomPage(random, "copy.", "${copy.name}")];
  const copies = Array.from({ length: random.between(0, 3) }, () => ({ name: random.pick(TEXTS), ...copied.data() }));
  const data = single.data();
  return {
    file: xlsx([sheet([[...single.sums, ...copied.sums]]), single.sheet, copied.sheet]),
    data: { ...data, copies },
    totals: [...single.totals([data]), ...copied.totals(copies)],
  };
}
