-- AlterTable
ALTER TABLE "Document" ADD COLUMN "pdfEngine" TEXT;

-- AlterTable
ALTER TABLE "TemplateVersion" ADD COLUMN "pdfLimits" TEXT;
ALTER TABLE "TemplateVersion" ADD COLUMN "pinnedEngine" TEXT;
