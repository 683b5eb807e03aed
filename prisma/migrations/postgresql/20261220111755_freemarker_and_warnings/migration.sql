-- AlterTable
ALTER TABLE "Batch" ADD COLUMN     "warnings" TEXT NOT NULL DEFAULT '[]';

-- AlterTable
ALTER TABLE "Document" ADD COLUMN     "warnings" TEXT NOT NULL DEFAULT '[]';

-- AlterTable
ALTER TABLE "TemplateVersion" ADD COLUMN     "asFreeMarker" BOOLEAN NOT NULL DEFAULT false;

UPDATE "CatalogState" SET "formatVersion" = 2;
