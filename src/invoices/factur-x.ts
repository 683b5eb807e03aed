// What makes a PDF/A-3 a Factur-X invoice, which in Germany is called ZUGFeRD.

const FILE_NAME = "factur-x.xml";
const NAMESPACE = "urn:factur-x:pdfa:CrossIndustryDocument:invoice:1p0#";

export const EN_16931 = "urn:cen.eu:en16931:2017";

/** The profiles by the id that an invoice's XML gives. The two smallest hold less than the pages do. */
export const PROFILES = new Map([
  ["urn:factur-x.eu:1p0:minimum", { level: "MINIMUM", isWhole: false }],
  ["urn:factur-x.eu:1p0:basicwl", { level: "BASIC WL", isWhole: false }],
  [`${EN_16931}#compliant#urn:factur-x.eu:1p0:basic`, { level: "BASIC", isWhole: true }],
  [EN_16931, { level: "EN 16931", isWhole: true }],
  [`${EN_16931}#conformant#urn:factur-x.eu:1p0:extended`, { level: "EXTENDED", isWhole: true }],
]);

export interface InvoiceXml {
  bytes: Uint8Array;
  /** A key of `PROFILES`. */
  profile: string;
}

export interface FacturXParts {
  attachment: {
    fileName: string;
    file: Uint8Array;
    contentType: string;
    description: string;
    relationship: "Alternative" | "Data";
  };
  /** `rdf:Description` elements for the PDF's XMP. */
  descriptions: string[];
}

const PROPERTIES = {
  DocumentFileName: "The name of the attached XML file",
  DocumentType: "The kind of document",
  Version: "The version of Factur-X",
  ConformanceLevel: "The profile of the attached XML",
};

const property = ([name, description]: [string, string]): string =>
  `<rdf:li rdf:parseType="Resource"><pdfaProperty:name>${name}</pdfaProperty:name>` +
  "<pdfaProperty:valueType>Text</pdfaProperty:valueType><pdfaProperty:category>external</pdfaProperty:category>" +
  `<pdfaProperty:description>${description}</pdfaProperty:description></rdf:li>`;

/** PDF/A allows only the properties that a file explains. */
const EXTENSION_SCHEMA = `<rdf:Description rdf:about="" xmlns:pdfaExtension="http://www.aiim.org/pdfa/ns/extension/"
 xmlns:pdfaSchema="http://www.aiim.org/pdfa/ns/schema#" xmlns:pdfaProperty="http://www.aiim.org/pdfa/ns/property#">
<pdfaExtension:schemas><rdf:Bag><rdf:li rdf:parseType="Resource">
<pdfaSchema:schema>Factur-X PDFA Extension Schema</pdfaSchema:schema>
<pdfaSchema:namespaceURI>${NAMESPACE}</pdfaSchema:namespaceURI><pdfaSchema:prefix>fx</pdfaSchema:prefix>
<pdfaSchema:property><rdf:Seq>${Object.entries(PROPERTIES).map(property).join("\n")}</rdf:Seq></pdfaSchema:property>
</rdf:li></rdf:Bag></pdfaExtension:schemas></rdf:Description>`;

export function facturXParts({ bytes, profile }: InvoiceXml): FacturXParts {
  const { level, isWhole } = PROFILES.get(profile)!;
  const declaration = `<rdf:Description rdf:about="" xmlns:fx="${NAMESPACE}">
<fx:DocumentType>INVOICE</fx:DocumentType><fx:DocumentFileName>${FILE_NAME}</fx:DocumentFileName>
<fx:Version>1.0</fx:Version><fx:ConformanceLevel>${level}</fx:ConformanceLevel></rdf:Description>`;
  return {
    attachment: {
      fileName: FILE_NAME,
      file: bytes,
      contentType: "text/xml",
      description: "Factur-X invoice",
      relationship: isWhole ? "Alternative" : "Data",
    },
    descriptions: [EXTENSION_SCHEMA, declaration],
  };
}
