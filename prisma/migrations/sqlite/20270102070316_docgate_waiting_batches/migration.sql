-- AlterTable
ALTER TABLE "Batch" ADD COLUMN "waiting" TEXT;
