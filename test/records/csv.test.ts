import fc from "fast-check";
import iconv from "iconv-lite";
import { describe, expect, it } from "vitest";
import { placeProblem } from "../../src/records/place.js";
import { decodeText } from "../../src/records/text/open-text.js";
import { collect, open, read } from "./read.js";

const USES = ["full_name", "zip", "Größe?"];
const CLEAN = 'full_name,zip\n"Bolt, Ltd",01067\nNut,00501\n';
const RECORDS = [
  { full_name: "Bolt, Ltd", zip: "01067" },
  { full_name: "Nut", zip: "00501" },
];

describe("a CSV file as people save it gives the same records", () => {
  it.each([
    ["clean", CLEAN],
    ["byte-order mark and CRLF", `\ufeff${CLEAN.replaceAll("\n", "\r\n")}`],
    ["CR, and DOS's end mark", `${CLEAN.replaceAll("\n", "\r")}\x1a`],
    ["UTF-16 with tabs", iconv.encode("full_name\tzip\nBolt, Ltd\t01067\nNut\t00501", "utf-16le", { addBOM: true })],
    ["UTF-16 without a mark", iconv.encode(CLEAN, "utf-16be")],
    ["semicolons, also at the ends", "full_name;zip;\nBolt, Ltd;01067;\nNut;00501;\n"],
    ["a sep= line", "sep=~\nfull_name~zip\nBolt, Ltd~01067\nNut~00501"],
    ["a title and empty rows", 'Zip\nExported today, 9:00\n\nFULL NAME,Zip*\n,\n"Bolt, Ltd",01067\n\nNut,00501\n,\n'],
    ["padding", 'zip , FullName\n01067 , "Bolt, Ltd" \n 00501, Nut \n'],
    ["an empty first cell before a tab", "Grosse\tfull_name\tzip\n\tBolt, Ltd\t01067\n\tNut\t00501"],
    ["guarded zeros", 'full_name,zip\n"Bolt, Ltd",="01067"\nNut,\'00501\n'],
    ["numbered rows", ',full_name,zip\n0,"Bolt, Ltd",01067\n1,Nut,00501\n'],
    ["a repeated header", CLEAN.replace("Nut", "\ufefffull_name,zip\nNut")],
  ])("%s", async (_, file) => {
    expect(await read(file, USES)).toEqual(RECORDS);
  });

  it("does not split a file of one column", async () => {
    expect(await read('name\nBolt, Ltd; Nut\n5" nails', ["name"])).toEqual([
      { name: "Bolt, Ltd; Nut" },
      { name: '5" nails' },
    ]);
  });

  it("keeps any quoted text", async () => {
    const text = fc
      .string({ unit: fc.constantFrom(...'a;,"\n\r\t|é😀 ') })
      .map((each) => each.trim())
      .filter(Boolean);
    const property = fc.asyncProperty(
      fc.array(fc.tuple(text, text), { minLength: 1 }),
      fc.constantFrom(...",;\t|"),
      async (rows, separator) => {
        const lines = [["x", "y"], ...rows].map((row) =>
          row.map((cell) => `"${cell.replaceAll('"', '""')}"`).join(separator),
        );
        expect(await read(lines.join("\r\n"), ["x", "y"])).toEqual(rows.map(([x, y]) => ({ x, y })));
      },
    );
    await fc.assert(property, { seed: 3, numRuns: 100 });
  });
});

describe("code pages", () => {
  it.each([
    ["windows-1252", "Müller Straße 5 €"],
    ["windows-1252", "Søren García São Paulo l’été"],
    ["windows-1252", "Café"],
    ["windows-1252", "50 m² à 20 °C"],
    ["iso-8859-15", "Zoë 5 €"],
    ["macintosh", "Müller Köln Café"],
    ["cp850", "Müller Köln"],
    ["windows-1250", "Łódź Kraków"],
    ["windows-1250", "Dvořák Plzeň"],
    ["windows-1254", "Işık Şahin Çağlar"],
    ["windows-1251", "Иван Петров Москва"],
    ["koi8-r", "Иван Петров Москва"],
    ["windows-1253", "Γιώργος Αθήνα Ελλάδα"],
    ["windows-1255", "שלום ירושלים חיפה"],
    ["windows-1256", "محمد القاهرة دبي"],
    ["gbk", "张三"],
    ["gbk", "张三 女 北京市朝阳区"],
    ["big5", "台北市 陳小姐"],
    ["shift_jis", "東京都 やまだ"],
    ["shift_jis", "イタリア"],
    ["euc-kr", "서울특별시 김민수 대한민국"],
  ])("%s is recognised in %s", async (encoding, name) => {
    expect(await read(iconv.encode(`name,n\r\n${name},1\r\n`, encoding), ["name", "n"])).toEqual([{ name, n: "1" }]);
  });

  it("lets the locale or the field names settle a tie", async () => {
    expect(await read(iconv.encode("name\nKateřina", "cp1250"), ["name"], { locale: "cs" })).toEqual([
      { name: "Kateřina" },
    ]);
    expect(await read(iconv.encode("이름\n김", "euc-kr"), ["이름"])).toEqual([{ 이름: "김" }]);
  });

  it("refuses to guess between Turkish and Icelandic", async () => {
    expect(await read(iconv.encode("name\nAydın", "cp1254"), ["name"])).toBe(
      'line 2: "Ayd�n" may be in several code pages. Save the file as UTF-8, or give its encoding or the locale of its language.',
    );
  });

  it.each([
    ["windows-1254", "Aydın"],
    ["Latin1", "Ã©"],
    ["cp850", "Müller"],
    ["shift_jis", "表".repeat(40_000)],
    ["utf-16be", "Ada"],
    ["utf-32le", "Ada"],
  ])("reads the encoding %s when it is named", async (encoding, name) => {
    for (const text of [`name\n${name}`, JSON.stringify({ name }), `<r><name>${name}</name></r>`])
      expect(await read(iconv.encode(text, encoding), ["name"], { encoding })).toEqual([{ name }]);
  });

  it.each(["utf-8", "utf-16be", "utf-32le"])("lets a byte-order mark of %s overrule the name", async (actual) => {
    const file = iconv.encode("name\nKöln", actual, { addBOM: true });
    expect(await read(file, ["name"], { encoding: "cp850" })).toEqual([{ name: "Köln" }]);
  });

  it("refuses an unknown encoding, and bytes that do not fit the named one", async () => {
    const file = iconv.encode(`name\n${"plain text\n".repeat(10_000)}Köln`, "cp1252");
    expect(await read(file, ["name"], { encoding: "utf-8" })).toBe(
      "line 10002: The text is not valid utf-8. Give the encoding that the file was saved in.",
    );
    for (const encoding of ["ansi", "constructor"])
      expect(await read(file, ["name"], { encoding })).toContain(`"${encoding}" is not an encoding`);
  });

  it("looks at the whole file", async () => {
    const records = await read(iconv.encode(`name\n${"plain text\n".repeat(10_000)}Köln`, "cp1252"), ["name"]);
    expect(records.at(-1)).toEqual({ name: "Köln" });
  });

  it("keeps a character that straddles two chunks", async () => {
    const name = "😀".repeat(40_000);
    expect(await read(`name\n${name}`, ["name"])).toEqual([{ name }]);
    expect(await read(iconv.encode(`name\n${name}`, "utf-16le"), ["name"])).toEqual([{ name }]);
  });

  it("refuses a mix of encodings", async () => {
    const file = Buffer.concat([Buffer.from("name\nKöln\n"), iconv.encode("Café", "cp1252")]);
    expect(await read(file, ["name"])).toBe(
      'line 3: "Caf�" is not UTF-8, unlike the rest of the file. Save the file as UTF-8.',
    );
  });

  it("decodes a small file at once", () => {
    expect(decodeText(iconv.encode('{"label": "Größe"}', "cp1252"))).toBe('{"label": "Größe"}');
  });
});

describe("cells", () => {
  const cell = async (uses, text, options) => {
    const result = await read(`x,y\n"${text.replaceAll('"', '""')}",1`, [...uses, "y"], options);
    return typeof result === "string" ? result : result[0].x;
  };

  it.each([
    [["x:BOOLEAN"], "Yes", true],
    [["x:BOOLEAN"], "x", true],
    [["x:BOOLEAN"], "FALSCH", false],
    [["x:BOOLEAN"], "", false],
    [["x?:BOOLEAN"], "", undefined],
    [["x:NUMBER"], "12.5 %", 0.125],
    [["x:NUMBER"], "-$1,234.50", -1234.5],
    [["x:NUMBER"], "1.234,50 €", 1234.5],
    [["x:NUMBER"], "(7.25)", -7.25],
    [["x:NUMBER"], "CHF 1'200", 1200],
    [["x:NUMBER"], "12345678901234567890", "12345678901234567890"],
    [["x:CHOICE(Open|Done)"], "OPEN", "Open"],
    [["x:CHOICES(Fire|Gas, toxic)"], "fire; gas, toxic", ["Fire", "Gas, toxic"]],
    [["x:CHOICES(Fire|Gas, toxic)"], "Gas, toxic", ["Gas, toxic"]],
    [["x:CHOICES(Fire|Gas)"], "Fire, Flood", ["Fire", "Flood"]],
    [["x:LIST", "x[]"], "a, b\nc", ["a, b", "c"]],
    [["x:LIST", "x[]"], "", []],
    [["x:LIST", "x[]:NUMBER"], "1,5; 2", [1.5, 2]],
    [["x:LIST", "x[].a"], '[{"a": 1}]', [{ a: 1 }]],
  ])("%j reads %j", async (uses, text, expected) => {
    expect(await cell(uses, text)).toEqual(expected);
  });

  it.each([
    [["x:NUMBER"], "$1,234", '"1,234" may mean 1234 or 1.234. Give a locale that says which.'],
    [["x"], "#N/A", "The cell shows the error #N/A."],
    [
      ["x"],
      "4.00638E+12",
      '"4.00638E+12" is a long number that a spreadsheet has rounded. Format the column as text and enter it again.',
    ],
    [
      ["x:DATE"],
      "46082",
      `"46082" looks like a spreadsheet's count of days. Format the column as a date and save it again.`,
    ],
    [
      ["x:LIST", "x[]:NUMBER"],
      "1,5",
      'The commas in "1,5" may part numbers or belong to them. Put a semicolon after each number.',
    ],
  ])("%j doubts %j", async (uses, text, message) => {
    expect(await cell(uses, text)).toBe(`row 2, column A (x): x: ${message}`);
  });

  it("doubts 1.234 where the file suggests decimal commas, unless a locale is given", async () => {
    const doubt = '"1.234" may mean 1234 or 1.234. Give a locale that says which.';
    expect(await read("n;t\n1.234;a", ["n:NUMBER", "t"])).toBe(`row 2, column A (n): n: ${doubt}`);
    expect(await read("n\tm\n1.234\t1\n1\t2,5", ["n:NUMBER", "m:NUMBER"])).toBe(`row 2, column A (n): n: ${doubt}`);
    expect(await read("n\n1.234\n2,5", ["n:NUMBER"], { locale: "de" })).toEqual([{ n: 1234 }, { n: 2.5 }]);
  });
});

describe("headings", () => {
  const uses = [
    "customer:OBJECT",
    "customer.name",
    "customer.city?",
    "items:LIST",
    "items[].sku",
    "items[].qty?:NUMBER",
    "tags?:LIST",
    "tags[]",
  ];

  it("name nested fields by path, label or last step", async () => {
    const file = 'Customer name,Town,items[1].sku,items.1.qty,items[2].sku,tags[0],tags[1]\nA,B,s,2,t,,"u, v"\nC,,,,,,';
    expect(await read(file, uses, { settings: [{ path: "customer.city", label: "Town" }] })).toEqual([
      { customer: { name: "A", city: "B" }, items: [{ sku: "s", qty: 2 }, { sku: "t" }], tags: ["u, v"] },
      { customer: { name: "C" }, items: [] },
    ]);
  });

  it("place a later problem in its row and column, also when items are left out", async () => {
    const file = await open("Report\nname,items[0].sku,items[1].sku,tags\nA,s,t,\nB,,t,x", uses);
    const [first, second] = JSON.parse(JSON.stringify(await collect(file)));
    const place = (path, record) => placeProblem({ code: "X", message: "", path }, record.place, file.layout).location;
    expect([
      place("items[0].sku", first),
      place("items[0].sku", second),
      place("tags[0]", second),
      place("items", first),
    ]).toEqual(["row 3, column B (items[0].sku)", "row 4, column C (items[1].sku)", "row 4, column D (tags)", "row 3"]);
  });

  it("may be those of Object.prototype", async () => {
    const [data] = await read("__proto__.a,constructor\n1,2", ["__proto__:OBJECT", "__proto__.a", "constructor"]);
    expect(JSON.stringify(data)).toBe('{"__proto__":{"a":"1"},"constructor":"2"}');
  });

  it("are passed over on request when unknown", async () => {
    expect(await read("zip,other\n1,2", ["zip"], { ignoreUnknown: true })).toEqual([{ zip: "1" }]);
  });
});

it.each([
  [
    "full_name,zpi\na,1",
    USES,
    'row 1, column B (zpi): The template has no such field. Did you mean "zip"?\nrow 1: zip: No column holds this required field.',
  ],
  [
    "zip,Remarks\n1,a",
    ["zip"],
    "row 1, column B (Remarks): The template has no such field. Remove the column, or ask to ignore unknown fields.",
  ],
  ["zip,ZIP\n1,2", ["zip"], "row 1, column B (ZIP): The field zip already has column A (zip)."],
  [
    "name\nx",
    ["a?:OBJECT", "a.name", "b?:OBJECT", "b.name"],
    "row 1, column A (name): The heading may mean a.name or b.name. Write one of these.",
  ],
  [
    "Bolt,1\nNut,2",
    USES,
    `row 1: No row names the template's fields (full_name, zip, Größe). The first row is "Bolt, 1"; add a header above the records.`,
  ],
  [
    "full_name,zip\nBolt, Ltd,1",
    USES,
    'row 2, column C: "1" stands in a column that has no heading. Put quotes around a value that holds ",".',
  ],
  [
    'full_name,zip\na,1\nb,"2\nc,3',
    USES,
    'row 3, column B: The quote that opens this value is never closed. Write a quote inside a value as "".',
  ],
  [
    'full_name,zip\n"a,1\n"b",2',
    USES,
    'row 2, column A (full_name): full_name: The quotes in "\\"a,1\\n\\"b\\"" do not pair up. Write a quote inside a value as "".',
  ],
  ["full_name,zip\n", USES, "The file holds no records."],
  ["", USES, "The file holds no records."],
])("refuses %j with the place and the cause", async (file, uses, message) => {
  expect(await read(file, uses)).toBe(message);
});
