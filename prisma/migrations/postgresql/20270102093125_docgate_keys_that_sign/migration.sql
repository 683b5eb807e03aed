-- AlterTable
ALTER TABLE "ApiKey" ADD COLUMN     "maySign" BOOLEAN NOT NULL DEFAULT false;
