-- AlterTable
ALTER TABLE "Document" ADD COLUMN     "pdfEngine" TEXT;

-- AlterTable
ALTER TABLE "TemplateVersion" ADD COLUMN     "pdfLimits" TEXT,
ADD COLUMN     "pinnedEngine" TEXT;
