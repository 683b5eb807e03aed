// What other programs make of joined and finished PDFs.
import { execFileSync, spawnSync } from "node:child_process";
import { expect, it } from "vitest";
import { DEFAULT_LIMITS } from "../../src/errors/limits.js";
import { finishPdf } from "../../src/finishing/finish-pdf.js";
import { joinPdfs } from "../../src/finishing/join-pdfs.js";
import { describeUnless } from "../support/needs-program.js";
import { failure } from "../support/render.js";
import { drawn, needs, saved, signatureOf, signingKey, structureOf, textIn, written } from "./pdfs.js";

const withReaders = describeUnless(needs("qpdf", "pdftotext", "pdfsig", "openssl"));
const finish = (bytes, options) => finishPdf(bytes, options, DEFAULT_LIMITS);
const link = (rest) => `<</Type/Annot/Subtype/Link/Rect[0 0 9 9]${rest}>>`;
const ROWS = { fileName: "Zoë (1).csv", file: Buffer.from("a,b"), contentType: "text/csv; charset=utf-8" };

async function appended(...append) {
  const warnings = [];
  const bytes = await finish(written({ text: "Own" }), { append, onWarning: (warning) => warnings.push(warning) });
  return { bytes, warnings, ...structureOf(bytes) };
}

withReaders("joining", () => {
  it("keeps each part's links and bookmarks, though the parts name their places alike", async () => {
    const part = (text) =>
      written({
        text,
        catalog: "/Outlines 6 0 R/Names<</Dests<</Names[(end)[4 0 R/Fit]]>>>>",
        page: `/Annots[${link("/A<</S/GoTo/D(end)>>")}]`,
        objects: ["<</First 7 0 R/Last 7 0 R/Count 1>>", `<</Title(End of ${text})/Parent 6 0 R/Dest(end)>>`],
      });
    const parts = [{ bytes: part("A"), bookmark: "č (1)" }, { bytes: part("B") }, { bytes: part("C"), bookmark: "3" }];
    const bytes = await joinPdfs(parts, DEFAULT_LIMITS);
    const { pages, outlines, object } = structureOf(bytes);
    const listed = (items) => items.map(({ title, destpageposfrom1: page, kids }) => [title, page, ...listed(kids)]);
    expect(textIn(bytes)).toBe("A B C");
    expect(listed(outlines)).toEqual([
      ["č (1)", 1, ["End of A", 2]],
      ["End of B", 4],
      ["3", 5, ["End of C", 6]],
    ]);
    for (const at of [0, 2, 4]) expect(object(pages[at].object)["/Annots"][0]["/Dest"][0]).toBe(pages[at + 1].object);
    expect((await joinPdfs(parts, DEFAULT_LIMITS)).equals(bytes)).toBe(true);
  });

  it("leaves out scripts, launch actions and attached files, and says so", async () => {
    const script = "<</S/JavaScript/JS(unwanted)>>";
    const annotations = [
      link(`/A<</S/URI/URI(https://example.org/)/Next${script}>>`),
      link("/A<</S/Launch/F(unwanted)>>"),
      link("/A<</S/URI/URI(javascript:unwanted)>>"),
      "<</Subtype/FileAttachment/Rect[0 0 9 9]/FS(unwanted)>>",
      "6 0 R",
    ];
    const { bytes, warnings } = await appended(
      written({
        catalog: `/AcroForm<</Fields[7 0 R]>>/OpenAction${script}/Names<</JavaScript<</Names[(a)${script}]>>>>/Outlines<</First 8 0 R>>`,
        page: `/AA<</O${script}>>/Annots[${annotations.join(" ")}]`,
        objects: [
          `<</Subtype/Widget/Rect[0 0 9 9]/Parent 7 0 R/A${script}>>`,
          `<</FT/Tx/T(a)/Kids[6 0 R]/AA<</K${script}>>>>`,
          `<</Title(a)/Dest[3 0 R/Fit]/A${script}>>`,
        ],
      }),
    );
    expect([bytes.includes("unwanted"), bytes.includes("https://example.org/")]).toEqual([false, true]);
    expect(warnings.map(({ location, message }) => `${location}: ${message}`)).toEqual([
      "pdf.append[0]: The PDF has media or attached files, which the result leaves out.",
      "pdf.append[0]: The PDF has scripts or actions, which the result leaves out.",
    ]);
  });

  it("keeps the fields of two forms apart", async () => {
    const form = (value) =>
      written({
        catalog: "/AcroForm<</Fields[6 0 R]/DA(/F 9 Tf)>>",
        page: "/Annots[6 0 R]",
        objects: [`<</Type/Annot/Subtype/Widget/Rect[0 0 99 20]/FT/Tx/T(name)/V(${value})>>`],
      });
    const { acroform } = await appended(form("Ada"), form("Bo"));
    expect(acroform.fields.map(({ fullname, value }) => `${fullname} ${value}`)).toEqual([
      "part2.name u:Ada",
      "part3.name u:Bo",
    ]);
  });

  it("keeps a hidden layer hidden", async () => {
    const font = "/Font<</F<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>>>";
    const { bytes } = await appended(
      written({
        catalog: "/OCProperties<</OCGs[6 0 R]/D<</BaseState/OFF>>>>",
        page: `/Resources<<${font}/Properties<</L 6 0 R>>>>`,
        contents: "[5 0 R 7 0 R]",
        objects: ["<</Type/OCG/Name(Draft)>>", ["", Buffer.from("/OC /L BDC BT /F 9 Tf 9 9 Td (Draft) Tj ET EMC")]],
      }),
    );
    expect(textIn(bytes)).toBe("Own Terms");
  });

  it("changes no number and no text", async () => {
    const page = `/Annots[${link("/Contents(a\\rb)/Border[0 0 0.00048828125]")}]`;
    const { pages, object } = await appended(written({ page }));
    expect(object(pages[2].object)["/Annots"][0]).toMatchObject({ "/Contents": "u:a\rb", "/Border": [0, 0, 1 / 2048] });
  });

  it("takes streams of objects, within the limit on what they unpack to", async () => {
    const bytes = execFileSync("qpdf", [
      "--object-streams=generate",
      "--compress-streams=y",
      saved(written({ page: `/Note(${"a".repeat(50_000)})` })),
      "-",
    ]);
    expect(textIn((await appended(bytes)).bytes)).toBe("Own Terms");
    const error = await failure(
      finishPdf(written(), { append: [bytes] }, { ...DEFAULT_LIMITS, documentBytes: 40_000 }),
    );
    expect(error.message).toBe("pdf.append[0]: The PDF is too large when unpacked: MAX_DOCUMENT_BYTES is 40000.");
  });
});

withReaders("finishing", () => {
  it("appends, attaches, protects and signs at once", async () => {
    const options = { append: [written()], attachments: [ROWS], password: "sésame", signWith: signingKey() };
    const bytes = await finish(await drawn("Payslip"), options);
    expect(() => textIn(bytes)).toThrow("Incorrect password");
    expect(textIn(bytes, "sésame")).toBe("Payslip Terms");
    expect(structureOf(bytes, "sésame").encrypt.parameters).toMatchObject({ method: "AESv3", bits: 256 });
    const shown = execFileSync("qpdf", ["--password=sésame", `--show-attachment=${ROWS.fileName}`, saved(bytes)]);
    expect(String(shown)).toBe("a,b");
    expect(signatureOf(bytes, "sésame")).toMatch(
      /Sample Works.*ETSI.CAdES.detached.*Total document signed.*Signature is Valid/s,
    );
  });

  it.each([
    ["an EC key", { kind: ["ec", "-pkeyopt", "ec_paramgen_curve:P-384"] }],
    ["a file with the old ciphers", { exported: ["-legacy"] }],
    ["a password beyond ASCII", { password: "sésame" }],
  ])("signs with %s", async (_, options) => {
    expect(signatureOf(await finish(written(), { signWith: signingKey(options) }))).toContain("Signature is Valid");
  });

  it("names what is wrong with a key", async () => {
    const refused = async (signWith) => (await failure(finish(written(), { signWith }))).message;
    expect(await refused({ ...signingKey(), password: "other" })).toContain("its password is wrong");
    expect(await refused({ file: Buffer.from("a"), password: "" })).toContain("it is not a PKCS #12 file");
  });

  it("claims PDF/A only if each appended PDF does", async () => {
    const warnings = [];
    const archive = await drawn("Invoice", { archive: true });
    const bytes = await finish(archive, { append: [written()], onWarning: (warning) => warnings.push(warning) });
    expect(String(bytes)).not.toMatch(/pdfaid:part|GTS_PDFA1/);
    expect(warnings).toMatchObject([{ code: "NOT_PDF_A", location: "pdf.append[0]" }]);
    expect((await failure(finish(archive, { password: "a" }))).message).toContain("PDF/A allows no password");
  });
});

describeUnless(needs("verapdf", "openssl"))("veraPDF", () => {
  it("finds PDF/A-2b after appending and signing, and 3b with an attachment", async () => {
    const archive = await drawn("Invoice", { archive: true });
    const xmpDescriptions = [
      '<rdf:Description rdf:about="" xmlns:pdf="http://ns.adobe.com/pdf/1.3/"><pdf:Keywords>Sample</pdf:Keywords></rdf:Description>',
    ];
    const files = [
      await finish(archive, { append: [archive], signWith: signingKey() }),
      await finish(archive, { attachments: [ROWS] }),
      await finish(archive, {
        append: [archive],
        invoice: { attachment: { ...ROWS, relationship: "Data" }, descriptions: xmpDescriptions },
        now: new Date(0),
      }),
    ];
    expect(files[2].includes(xmpDescriptions[0])).toBe(true);
    const { stdout } = spawnSync("verapdf", ["--format", "text", "-v", ...files.map(saved)], { encoding: "utf8" });
    expect(
      stdout
        .replace(/ \S+\.pdf/g, "")
        .trim()
        .split("\n"),
    ).toEqual(["PASS 2b", "PASS 3b", "PASS 3b"]);
  });
});
