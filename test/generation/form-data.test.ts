import { describe, expect, test } from "vitest";
import { fieldTree } from "../../src/fields/field-tree.js";
import { editableValues, withAnswers } from "../../src/generation/forms/form-data.js";
import { compile } from "../../src/index.js";
import { readResult } from "../support/read-result.js";
import { docx } from "../support/word.js";

const CONTRACT = docx(
  "${employee.name}/${employee.grade}/${employee.phone!}/${employeeBonus!}/${salary}/${Salary!}",
  "<#list children as child>${child.name}</#list><#if car??>car ${car.color!} ${car.model!}</#if>",
);
const PRESET = {
  employee: { grade: "G7", phone: "555" },
  salary: "40",
  children: [{ name: "Old" }, { name: "Older" }],
};
const EDITABLE = ["employee.name", "employee.phone", "children", "car.color"];

describe("the answers to a form", async () => {
  const tree = fieldTree((await compile(CONTRACT)).fields);
  const merged = (answers) => withAnswers(PRESET, answers, tree, EDITABLE);
  function problemsOf(answers) {
    try {
      return merged(answers);
    } catch (error) {
      return error.problems;
    }
  }

  test("replace values and whole lists, and leave the rest", () => {
    expect(merged({ employee: { name: "Ada", __typename: "Person" }, children: [{ name: "New" }] })).toEqual({
      employee: { name: "Ada", grade: "G7", phone: "555" },
      salary: "40",
      children: [{ name: "New" }],
    });
  });

  test("clear with null only what is editable", () => {
    expect(merged({ employee: null, children: null })).toEqual({ employee: { grade: "G7" }, salary: "40" });
  });

  test("do not bring an optional object into being without a value", () => {
    expect(merged({ car: {} })).toEqual(PRESET);
    expect(merged({ car: { color: "red" } }).car).toEqual({ color: "red" });
  });

  test.each([
    ['{"salary": "150"}', "salary"],
    ['{"salary": "40"}', "salary"],
    ['{"salary": null}', "salary"],
    ['{"Salary": "150"}', "Salary"],
    ['{"SALARY": "150"}', "SALARY"],
    ['{"salery": "150"}', "salery"],
    ['{"employeeBonus": "150"}', "employeeBonus"],
    ['{"employee": {"grade": "G1"}}', "employee.grade"],
    ['{"employee": {"Name": "Ada"}}', "employee.Name"],
    ['{"employee.grade": "G1"}', "employee.grade"],
    ['{"employee.name": "Ada"}', "employee.name"],
    ['{"children[0]": {}}', "children[0]"],
    ['{"car": {"model": "fast"}}', "car.model"],
    ['{"__proto__": {"salary": "150"}}', "__proto__"],
    ['{"employee": {"constructor": {}}}', "employee.constructor"],
  ])("%s are refused in the same words", (json, path) => {
    const message = "This is not a field of the form.";
    expect(problemsOf(JSON.parse(json))).toEqual([{ code: "NOT_EDITABLE", path, message }]);
  });

  test.each([[{ employee: [{ grade: "G1" }] }], [{ employee: "Ada" }], [[{ salary: "150" }]], ["text"]])(
    "%j are no object",
    (answers) => expect(problemsOf(answers)).toMatchObject([{ code: "WRONG_TYPE" }]),
  );

  test("start from the editable values alone, without keys that are no fields", () => {
    const data = { ...PRESET, pin: "1", children: [{ name: "Kim", cost: "9" }] };
    expect(editableValues(data, tree, EDITABLE)).toEqual({ employee: { phone: "555" }, children: [{ name: "Kim" }] });
    expect(editableValues({ employee: { grade: "G7", pin: "1" } }, tree, ["employee"])).toEqual({
      employee: { grade: "G7" },
    });
  });

  test("cannot reach a locked field through its GraphQL name", async () => {
    const template = await compile(docx("locked ${net-pay!}, open ${net_pay!}"));
    // As when net_pay came in a later version.
    const names = { "net-pay": "net_pay", net_pay: "net_pay_2" };
    const fields = template.fields.map((field) => ({ ...field, graphqlName: names[field.path] }));
    const data = withAnswers({}, { net_pay: "150" }, fieldTree(fields), ["net_pay"]);
    expect(readResult(await template.render(data, { sharedFields: fields })).text).toBe("locked , open 150");
    expect(() => withAnswers({}, { net_pay: "1" }, fieldTree(fields), ["net-pay"])).toThrow("not a field of the form");
  });

  test("keep the locked members of an object's default", async () => {
    const settings = [{ path: "pay", default: { rate: "40" } }];
    const { fields } = await compile(docx("${pay.rate!} ${pay.iban!}"), { fields: settings });
    expect(withAnswers({}, { pay: { iban: "CH1" } }, fieldTree(fields), ["pay.iban"])).toEqual({
      pay: { rate: "40", iban: "CH1" },
    });
  });
});
