import { graphqlSync, buildSchema } from "graphql";
import { expect, it } from "vitest";
import { presentError } from "../../src/graphql/present-error.js";

const schema = buildSchema(`
  enum Engine { BUILT_IN }
  input Pdf { password: String  sign: Boolean  engine: Engine }
  input Options { pdf: Pdf  version: Int }
  type Query { make(options: Options): Int }
`);
const WHOLE = "query ($o: Options) { make(options: $o) }";

function messageOf(source, variableValues = {}) {
  const { errors } = graphqlSync({ schema, source, variableValues });
  expect(errors[0].message).toContain("4711");
  return presentError(errors[0], expect.unreachable, variableValues).message;
}

it.each([
  [{ pdf: { password: 4711 } }, ' at "o.pdf.password"; String cannot represent a non string value.'],
  [
    { pdf: { password: '4711"; a', sing: true } },
    ' at "o.pdf"; Field "sing" is not defined by type "Pdf". Did you mean "sign"?',
  ],
  [{ pdf: { pasword: "4711" } }, ' at "o.pdf"; Field "pasword" is not defined by type "Pdf". Did you mean "password"?'],
  [{ password: "4711" }, '; Field "password" is not defined by type "Options".'],
  [{ pdf: [{ password: "4711" }] }, ' at "o.pdf"; Expected type "Pdf" to be an object.'],
  [{ pdf: '{"password":"4711"}' }, ' at "o.pdf"; Expected type "Pdf" to be an object.'],
  [{ pdf: { engine: { password: "4711" } } }, ' at "o.pdf.engine"; Enum "Engine" cannot represent non-string value.'],
])("names the fault of a variable, and not the password: %j", (o, rest) => {
  expect(messageOf(WHOLE, { o })).toBe(`Variable "$o" got an invalid value${rest}`);
});

it.each([
  ["{ make(options: { pdf: { password: 4711 } }) }", "String cannot represent a non string value."],
  ["{ make(options: { pdf: { password: a4711 } }) }", "String cannot represent a non string value."],
  ['{ make(options: { pdf: [{ password: "4711" }] }) }', 'Expected value of type "Pdf", found another value.'],
  ['{ make(options: { pdf: { password "4711" } }) }', 'Syntax Error: Expected ":", found another value.'],
  ['{ make(options: { pdf: { password: "\\u4711\\u{4711" } }) }', "Syntax Error: Invalid Unicode escape sequence."],
])("names the fault of a literal, and not the password: %s", (source, message) => {
  expect(messageOf(source)).toBe(message);
});

it("hides a password that has a variable of its own", () => {
  const source = "query ($p: String) { make(options: { pdf: { password: $p } }) }";
  expect(messageOf(source, { p: 4711 })).not.toContain("4711");
});

it("quotes the value in a request without a password", () => {
  expect(messageOf(WHOLE, { o: { version: "4711" } })).toContain("4711");
});
