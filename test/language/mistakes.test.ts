import { expect, it } from "vitest";
import { refusalOf, warningsOf } from "../support/render.js";
import { docx, table } from "../support/word.js";

it.each([
  ["${d?string('d MMMM YYYY')}", "Type d MMMM yyyy"],
  ["${d?string('DD/mm/yy HH:MM:SS')}", "Type dd/MM/yy HH:mm:ss"],
  ["${d?string(\"dddd 'DD' hh:mm\")}", "Type EEEE 'DD' HH:mm"],
  ["<#setting date_format='dd.MM.YYYY'>", "Type dd.MM.yyyy"],
  ["${(d + 30)?string('d MMM yyyy')}", "?plus_days(30)"],
  ["<#if note>Note: ${note}</#if>", "note??"],
  ["${employee.name} ${emploee.city}", "type employee"],
  ["${address} ${adrdess}", "type address"],
  ["<#assign vat = net * 0.21>${vat?string('#,##0.00')}", "rounding_mode"],
  ["${(net * 0.19)?round(2)}", "rounding_mode"],
  ["${n?string('0,00')}", "Type 0.00 for decimals"],
  ["${n?string('#,## €')}", "Type #.## for decimals"],
  ["${n?string('0,000')}", "Type 0.000 for decimals"],
  ["<#setting number_format='0,0'>", "Type 0.0 for decimals"],
  ["${n?string('#,##,##0.00')}", "grouped like the last 3"],
  ["${n?string('# ##0.00')}", "moves behind the number"],
  ["${n?string('000-000')}", "moves behind the number"],
  ["${n?string('0 Stk.')}", "single quotes"],
  ["${n?string('0.00E+00')}", "0.0E0"],
  ["${n?string('0.00;[Red]-0.00')}", "[Red] is printed"],
  ["${n?string('#,##0_)')}", "_) is printed"],
  ["${n?string('%05d')}", "only 0 and #"],
  ["${n?string('N0')}", "only 0 and #"],
  ["${d?string('dd.MM.uuuu')}", "Type dd.MM.yyyy"],
  ["${d?string('HH:mm:ss.SSSSSS')}", "Type HH:mm:ss.SSS instead"],
  ["${t?date('yyyy-DDD')}", "D is passed over"],
  ["${t?replace(r'\\h+', ' ', 'r')}", "\\h does not mean"],
  ["${t?matches(r'\\Aa')?c}", "Type ^ instead"],
  ["${t?split(r'\\Q.\\E', 'r')?size}", "a backslash before each sign"],
  ["${t?replace('[a-z&&[^aeiou]]', '', 'r')}", "joins no classes"],
  ["${t?replace('[a-c[x-z]]', '', 'r')}", "joins no classes"],
  ["${t?replace(r'\\p{Alpha}', '', 'r')}", "[a-zA-Z]"],
  ["${t?replace('(a)', r'\\1', 'r')}", "Type $1"],
  ["${t?replace('a', '$&', 'r')}", "$0 for the whole match"],
  ["${t?replace('a', '$5', 'r')}", "no group 5"],
  ["<#if member = yes>x</#if>", "Type true for a yes-or-no field"],
  ["<#if member != False>x</#if>", "Type false for a yes-or-no field"],
  ["<#if a>x<#elseif country == DE>y</#if>", '<#elseif country == DE>: DE has no quotes, so it is a field. Type "DE"'],
  ["<#switch status><#case paid>x</#switch>", 'Type "paid"'],
  ["<#if note == None>x</#if>", "?? after a field"],
  ["${jobTitle} ${job_title}", "only by case or separators"],
  ["${a.first-name} ${a.firstname}", "only by case or separators"],
  ["In <<city>>", "Type ${city}"],
  ["Dear <<First Name>>", "Type ${First_Name}"],
  ["Dear $customer}", "Type ${customer}"],
  ["Dear {$customer}", "Type ${customer}"],
  ["Dear [[customer.name]]", "Type ${customer.name}"],
])("warns of %s", async (text, advice) => {
  expect(await warningsOf(docx(text))).toEqual([expect.stringContaining(advice)]);
});

it.each([
  "${d?string('YYYY-ww')} ${d?string('mm:ss')} ${d?string('DDD')} ${d?string('h:mm a')} ${d?string('HH:mm:ss.SSS')}",
  "${address1} ${address2} ${employer} ${employee} ${contact} ${contract} ${number} ${numbers}",
  "<#setting rounding_mode='halfEven'>${(a * b)?currency('EUR')}",
  "${((a * 100)?round / 100)?currency('EUR')} ${(a + b)?currency('EUR')} ${(a / b)?string('0.00%')}",
  "${n?string('#,##0.00 €;(#,##0.00)')} ${n?string('#,###')} ${n?string('#,####')} ${n?string('0.0E0')} ${n?string('0 m2')}",
  "${n?string(\"0 'Stk.'\")} ${n?string('0.00;; decimalSeparator=\",\"')} ${n?string('0,000.00')}",
  "${t?replace(r'\\u00e9\\p{L}', '', 'r')} ${t?replace(r'(\\d)\\s[[(]\\.', r'$1\\$', 'r')}",
  "<#if country == homeCountry>x</#if><#if id == chosen>${chosen}</#if><#if a == (yes)>x</#if>",
  "${row1_1} ${row11} He said << bonjour à tous >>, a << b, and $5}.",
])("has nothing to say of %s", async (text) => {
  expect(await warningsOf(docx(text))).toEqual([]);
});

it.each([
  ["${/rows}", "<#list rows as item>"],
  ["${logo:40:40}", "@{logo}"],
  ["<#if a>x<#endif>", "ends with </#if>"],
  ["${sum(a)}", "?map(item -> item.amount)?sum"],
  ["${today()}", "${.now?date}"],
  ["${a？upper_case}", "？ is a full-width sign; type ?"],
  [table(["${items[].qty * 2}"], ["${items[].qty?sum}"]), "${items?map(item -> item.qty)?sum}"],
])("says what to type in place of %s", async (typed, advice) => {
  expect((await refusalOf(docx(typed))).join()).toContain(advice);
});

it("quotes words to search for beside a paragraph's number", async () => {
  const [fault] = await refusalOf(docx("Title", "Long before, ${a} and then the tenant shall pay ${/x} a month."));
  expect(fault).toMatch(/^body, paragraph 2, near "and then the tenant shall pay": /);
});
