-- AlterTable
ALTER TABLE "TemplateVersion" ADD COLUMN "eInvoice" BOOLEAN NOT NULL DEFAULT false;
