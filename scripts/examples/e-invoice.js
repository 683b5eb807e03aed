import { cell, COLOURS, fact, p, placeholder, strong, table, tag } from "./markup.js";

const accent = "155E63";
const WIDTHS = [620, 3946, 1400, 1450, 900, 1550];
const LAST = WIDTHS.length - 1;
const heading = (style, text) => cell(p(style, text), { shade: accent });
const money = (expression) => `\${${expression}?currency(invoice.currency)}`;
const date = (name) => `\${invoice.${name}?string('dd.MM.yyyy')}`;
const percent = (name) => `\${${name}?string('0.##')} %`;
const tagRow = (text) => [cell(p("TableText", tag(text)), { span: WIDTHS.length })];
const sumRow = (name, amount) => [cell(p("Amount", name), { span: LAST }), p("Amount", amount)];
const total = (text, span) => cell(p("Total", text), { span, rule: accent, shade: COLOURS.tint });
const tagged = (open, ...paragraphs) => [p("Note", tag(open)), ...paragraphs, p("Note", tag("</#if>"))].join("");
const address = (party) => `\${invoice.${party}.street}\n\${invoice.${party}.postcode} \${invoice.${party}.city}`;

const TERMS = [
  [
    "Geltung",
    "Diese Bedingungen gelten für alle Lieferungen und Leistungen an Unternehmen. Abweichende Bedingungen des Kunden gelten nur, wenn wir ihnen in Textform zugestimmt haben.",
  ],
  [
    "Preise und Zahlung",
    "Unsere Preise verstehen sich zuzüglich der gesetzlichen Umsatzsteuer. Rechnungen sind bis zum genannten Tag ohne Abzug zu zahlen. Bei Verzug berechnen wir die gesetzlichen Zinsen.",
  ],
  [
    "Lieferung und Montage",
    "Termine sind verbindlich, sobald wir sie bestätigt haben. Der Kunde sorgt dafür, dass die Räume am vereinbarten Tag zugänglich sind. Teillieferungen sind zulässig, soweit sie zumutbar sind.",
  ],
  ["Eigentumsvorbehalt", "Die Ware bleibt unser Eigentum, bis sie vollständig bezahlt ist."],
  [
    "Mängel",
    "Bitte prüfen Sie die Ware nach Erhalt und melden Sie Mängel unverzüglich. Wir bessern nach unserer Wahl nach oder liefern Ersatz. Schlägt das fehl, gelten Ihre gesetzlichen Rechte.",
  ],
  [
    "Elektronische Rechnung",
    "Wir stellen Rechnungen im Format ZUGFeRD. Die PDF-Datei enthält dieselben Angaben als XML. Bitte bewahren Sie die Datei unverändert auf.",
  ],
  ["Recht und Gerichtsstand", "Es gilt deutsches Recht. Gerichtsstand für Kaufleute ist unser Sitz."],
];

const body = [
  p(
    "Note",
    tag(
      '<#assign art = {"INVOICE": "Rechnung", "CREDIT_NOTE": "Rechnungskorrektur", "CORRECTION": "Berichtigte Rechnung"}>',
    ),
  ),
  p("Note", tag('<#assign einheit = {"C62": "", "H87": "Stk.", "HUR": "Std.", "DAY": "Tg.", "LS": "psch."}>')),
  p("Title", "${art[invoice.kind]}"),
  p(
    "Subtitle",
    "Nr. ${invoice.number}",
    tag("<#if invoice.precedingNumber??>"),
    " zur Rechnung ${invoice.precedingNumber}",
    tag("</#if>"),
  ),
  table(
    "TableLayout",
    [4866, 2500, 2500],
    [
      [
        p("Label", "Rechnungsempfänger") + p("TableText", strong("${invoice.buyer.name}"), `\n${address("buyer")}`),
        fact("Rechnungsdatum", date("issued")) + fact("Ihre Bestellung", '${invoice.orderReference!"–"}'),
        fact("Leistungsdatum", date("delivered")) + fact("Ihre USt-IdNr.", '${invoice.buyer.vatId!"–"}'),
      ],
    ],
  ),
  p("Heading1", "Lieferungen und Leistungen"),
  table(
    "TableRuled",
    WIDTHS,
    [
      [
        ...["Pos.", "Bezeichnung"].map((text) => heading("TableHeading", text)),
        ...["Menge", "Einzelpreis", "USt.", "Netto"].map((text) => heading("AmountHeading", text)),
      ],
      tagRow("<#list invoice.lines as line>"),
      [
        p("TableText", "${line?counter}"),
        p(
          "TableText",
          strong("${line.name}"),
          tag("<#if line.description??>"),
          "\n${line.description}",
          tag("</#if><#if line.discount??>"),
          `\nabzüglich ${money("line.discount")} Rabatt`,
          tag("</#if>"),
        ),
        p("Amount", "${line.quantity?string('#,##0.####')} ${einheit[line.unit]!line.unit}"),
        p("Amount", "${line.price?string('#,##0.00####')} ${(invoice.currency == 'EUR')?then('€', invoice.currency)}"),
        p("Amount", percent("line.vatRate")),
        p("Amount", money("line.net")),
      ],
      tagRow("</#list><#list invoice.allowances as nachlass>"),
      sumRow(`\${nachlass.reason} (USt. ${percent("nachlass.vatRate")})`, money("(-nachlass.amount)")),
      tagRow("</#list><#list invoice.charges as zuschlag>"),
      sumRow(`\${zuschlag.reason} (USt. ${percent("zuschlag.vatRate")})`, money("zuschlag.amount")),
      tagRow("</#list>"),
      sumRow(strong("Summe netto"), strong(money("invoice.totals.net"))),
      tagRow("<#list invoice.vat as ust>"),
      sumRow(`Umsatzsteuer ${percent("ust.rate")} auf ${money("ust.base")}`, money("ust.amount")),
      tagRow("</#list><#if invoice.prepaid??>"),
      sumRow("Gesamtbetrag", money("invoice.totals.gross")),
      sumRow("Bereits gezahlt", money("(-invoice.prepaid)")),
      tagRow("</#if>"),
      [
        total("${(invoice.kind == 'CREDIT_NOTE')?then('Ihr Guthaben', 'Zu zahlen')}", LAST),
        total(money("invoice.totals.payable"), 1),
      ],
    ],
    { header: true },
  ),
  p("Note", tag("<#list invoice.vat as ust>")),
  tagged("<#if ust.category == 'AE'>", p("TableText", "Steuerschuldnerschaft des Leistungsempfängers.")),
  tagged("<#if ust.exemptionReason??>", p("TableText", "${ust.exemptionReason}")),
  p("Note", tag("</#list>")),
  tagged("<#if invoice.note??>", p("TableText", "${invoice.note}")),
  tagged(
    "<#if invoice.kind != 'CREDIT_NOTE' && invoice.totals.payable gt 0>",
    p("Heading1", "Zahlung"),
    table(
      "TableLayout",
      [7866, 2000],
      [
        [
          p(
            "Normal",
            "Bitte überweisen Sie ",
            strong(money("invoice.totals.payable")),
            ` bis zum ${date("due")}. \${invoice.payment.terms!}`,
          ) +
            p("Options", strong("Empfänger"), "\t${invoice.seller.name}") +
            p("Options", strong("IBAN"), "\t${invoice.payment.iban}") +
            p("Options", strong("Verwendungszweck"), "\t${invoice.payment.reference!invoice.number}"),
          tagged(
            "<#if invoice?epc_text?has_content>",
            p("Centred", placeholder(1, 1700, 1700, "Zahlungscode @{invoice?epc_qr}")),
            p("Centred", "Zum Zahlen scannen"),
          ),
        ],
      ],
    ),
  ),
  p("Note", "Es gelten unsere Geschäftsbedingungen auf der folgenden Seite."),
  p("Heading1", "Allgemeine Geschäftsbedingungen").replace("</w:pPr>", "<w:pageBreakBefore/></w:pPr>"),
  ...TERMS.map(([title, text], index) => p("Heading2", `§ ${index + 1} ${title}`) + p("Normal", text)),
].join("");

export const eInvoice = {
  accent,
  language: "de-DE",
  pageWords: ["Seite", "von"],
  company: "${invoice.seller.name}",
  reference: "${invoice.seller.street} · ${invoice.seller.postcode} ${invoice.seller.city} · ${invoice.seller.email}",
  footnote:
    "${invoice.seller.name} · <#if invoice.seller.vatId??>USt-IdNr. ${invoice.seller.vatId}<#else>Steuernummer ${invoice.seller.taxNumber}</#if> · ${invoice.number}",
  body,
  settings: {
    title: "E-invoice",
    description: "A German e-invoice (ZUGFeRD), with a payment code and the terms on its last page",
    locale: "de-DE",
    eInvoice: true,
  },
  data: {
    invoice: {
      number: "RE-2026-0142",
      issued: "2026-03-16",
      due: "2026-04-15",
      delivered: "2026-03-12",
      currency: "EUR",
      orderReference: "B-77310",
      note: "Vielen Dank für Ihren Auftrag.",
      prepaid: 2380,
      seller: {
        name: "Musterwerk Büromöbel GmbH",
        street: "Beispielstraße 12",
        postcode: "10115",
        city: "Berlin",
        country: "DE",
        vatId: "DE123456789",
        email: "rechnung@example.com",
      },
      buyer: {
        name: "Beispiel Handels AG",
        street: "Musterweg 48",
        postcode: "20095",
        city: "Hamburg",
        country: "DE",
        vatId: "DE987654321",
      },
      payment: { iban: "DE89 3704 0044 0532 0130 00", terms: "Zahlbar ohne Abzug." },
      lines: [
        {
          name: "Schreibtisch, höhenverstellbar",
          description: "160 × 80 cm, Eiche",
          quantity: 6,
          unit: "H87",
          price: 689,
          vatRate: 19,
        },
        { name: "Bürostuhl mit Armlehnen", quantity: 6, unit: "H87", price: 349.9, discount: 105, vatRate: 19 },
        { name: "Montage vor Ort", quantity: 7.5, unit: "HUR", price: 64.5, vatRate: 19 },
        { name: "Handbuch „Ergonomie im Büro“", quantity: 6, unit: "H87", price: 18.6, vatRate: 7 },
      ],
      charges: [{ reason: "Anlieferung", amount: 89, vatRate: 19 }],
    },
  },
};
