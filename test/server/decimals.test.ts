import { expect, test } from "vitest";
import { hostServer } from "../support/host-server.js";
import { readResult } from "../support/read-result.js";
import { docx } from "../support/word.js";

test("a Decimal's point is a decimal point in a variable of any size, whatever the locale", async () => {
  const server = await hostServer();
  await server.upload("sum", docx("${(total * 1 + lines?map(line -> line.price)?sum)?c}"));
  const call = `mutation ($data: SumData!) {
    generateSum(data: $data, options: { locale: "de", strict: true }) { base64 } }`;
  // The text of a large list goes to the worker as it came.
  for (const [count, sum] of [
    [1, "2.375"],
    [20_000, "22501.25"],
  ]) {
    const data = { total: "1.250", lines: Array(count).fill({ price: "1.125" }) };
    expect(readResult(Buffer.from((await server.ask(call, { data })).base64, "base64")).text).toBe(sum);
  }
});
