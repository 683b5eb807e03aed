// A pack, and its four parts.
import { BOX, cell, fact, label, p, run, strong, table, tag, TEXT_WIDTH, value } from "./markup.js";

const accent = "5B3E96";
const letterhead = { accent, company: "Example Studio", reference: "People team · people@example.com" };
const date = (name) => `\${${name}?string('d MMMM yyyy')}`;
const clause = (title, ...items) => p("Heading1", title) + p("Normal", ...items);
const line = (text) => cell(p("Label", text), { rule: accent });
const gap = p("TableText", "");
const signatures =
  p("Normal", run("\n\n")) +
  table("TableLayout", [4600, 666, 4600], [[line("For Example Studio Ltd"), gap, line("${employee.name}")]]);

const employee = { name: "Alex Sample", address: "12 Example Road\nDublin 8" };
const startsOn = "2026-05-04";
const terms = { position: "Product designer", salary: 58000, hoursAWeek: 37.5, holidays: 26 };
const tasks = [
  { text: "Collect laptop and door badge", owner: "Reception", done: true },
  { text: "Set up accounts and a second factor", owner: "IT desk", done: true },
  { text: "Walk the fire exits", owner: "Office manager", done: false },
  { text: "Agree the goals for the first month", owner: "Team lead", done: false },
];
const payroll = { iban: "IE29AIBK93115212345678", taxNumber: "1234567FA", payslips: "By email", joinsPension: true };

export const contract = {
  ...letterhead,
  footnote: "Contract of employment · ${employee.name}",
  body: [
    p("Title", "Contract of employment"),
    p("Subtitle", "${position}"),
    table(
      "TableLayout",
      [4933, 4933],
      [
        [
          p("Label", "Employer") + p("TableText", strong("Example Studio Ltd"), "\n1 Example Street\nDublin 2"),
          p("Label", "Employee") + p("TableText", strong("${employee.name}"), "\n${employee.address}"),
        ],
      ],
    ),
    clause(
      "1. Start and position",
      "You join us as ${position} on ",
      strong(date("startsOn")),
      ". The first six months are a probation, during which either of us may end this contract with one week's notice.",
    ),
    clause(
      "2. Pay",
      "Your salary is ",
      strong("${salary?currency('EUR')}"),
      " a year before tax. We pay a twelfth of it on the last working day of each month, and review it every January.",
    ),
    clause(
      "3. Hours and holidays",
      "You work ${hoursAWeek} hours a week, from Monday to Friday. You have ${holidays} days of paid holiday a year, as well as the public holidays.",
    ),
    clause("4. Notice", "After the probation, either of us may end this contract with one month's notice in writing."),
    signatures,
  ].join(""),
  settings: {
    title: "Contract of employment",
    description: "A part of the onboarding pack",
    locale: "en-IE",
    fields: [
      { path: "hoursAWeek", label: "Hours a week", kind: "NUMBER", min: 1, max: 48 },
      { path: "holidays", label: "Days of holiday", kind: "NUMBER", min: 20 },
    ],
  },
  data: { employee, startsOn, ...terms },
};

export const nda = {
  ...letterhead,
  footnote: "Confidentiality agreement · ${employee.name}",
  body: [
    p("Title", "Confidentiality agreement"),
    p("Subtitle", "Between Example Studio Ltd and ${employee.name}"),
    clause(
      "1. What is confidential",
      "Whatever you learn at work about our customers, prices, designs and plans is confidential, unless it is public already.",
    ),
    clause(
      "2. What you promise",
      "You use it only for your work, share it only with colleagues who need it, and return every copy when you leave.",
    ),
    clause(
      "3. For how long",
      "This agreement holds until ",
      strong("${confidentialMonths} months"),
      " after your employment ends. It does not limit any disclosure that the law protects.",
    ),
    signatures,
  ].join(""),
  settings: {
    title: "Confidentiality agreement",
    description: "A part of the onboarding pack, made only when it is needed",
    locale: "en-IE",
    fields: [{ path: "confidentialMonths", label: "Months of confidentiality", kind: "NUMBER", min: 1 }],
  },
  data: { employee: { name: employee.name }, confidentialMonths: 24 },
};

const heading = (text) => cell(p("TableHeading", text), { shade: accent });

export const checklist = {
  ...letterhead,
  footnote: "First day · ${employee.name}",
  body: [
    p("Title", "Your first day"),
    table("TableLayout", [4933, 4933], [[fact("For", "${employee.name}"), fact("On", date("startsOn"))]]),
    p("Heading1", "Checklist"),
    table(
      "TableRuled",
      [5666, 2600, 1600],
      [
        ["Task", "With", "State"].map(heading),
        [value("${tasks[].text}"), value("${tasks[].owner}"), p("TableText", BOX, " ", tag("#{tasks[].done}"), "Done")],
      ],
      { header: true },
    ),
    p("Note", "Something missing? Write to people@example.com."),
  ].join(""),
  settings: {
    title: "Your first day",
    description: "A part of the onboarding pack",
    locale: "en-IE",
    fields: [
      { path: "tasks[].text", label: "Task" },
      { path: "tasks[].owner", label: "With" },
    ],
  },
  data: { employee: { name: employee.name }, startsOn, tasks },
};

const formFields = [
  { name: "employee.name", label: "Full name", isRequired: true },
  { name: "payroll.taxNumber", label: "Tax number", cells: 9 },
  { name: "payroll.iban", label: "IBAN", cells: 22 },
  { name: "payroll.payslips", label: "Payslips", options: ["By email", "On paper"] },
  { name: "payroll.joinsPension", label: "Joins the pension scheme", isBox: true },
];

export const payrollForm = {
  ...letterhead,
  footnote: "Payroll details",
  body: [
    p("Title", "Payroll details"),
    p("Normal", "We use these details only to pay you. Please check them, and tell us of any change."),
    table(
      "TableLayout",
      [3000, TEXT_WIDTH - 3000],
      formFields.map((field) => [label(run(`\n${field.label}\n`), { shade: undefined }), gap]),
    ),
  ].join(""),
  formFields,
  settings: { title: "Payroll details", description: "A PDF form, and a part of the onboarding pack", locale: "en-IE" },
  data: { employee: { name: employee.name }, payroll },
};

export const onboarding = {
  pack: [
    { template: "employment-contract", fileName: "Contract ${employee.name}" },
    { template: "confidentiality-agreement", if: "needsNda" },
    { template: "first-day-checklist" },
    { template: "payroll-form" },
  ],
  settings: {
    title: "Onboarding pack",
    description: "A contract, an agreement, a checklist and a PDF form from one set of data, as a zip or one PDF",
    locale: "en-IE",
    fields: [{ path: "needsNda", label: "Needs a confidentiality agreement" }],
  },
  data: { ...contract.data, needsNda: true, confidentialMonths: 24, tasks, payroll },
};
