-- AlterTable
ALTER TABLE "Batch" ADD COLUMN     "reference" TEXT;

-- AlterTable
ALTER TABLE "Document" ADD COLUMN     "reference" TEXT,
ADD COLUMN     "requestId" TEXT;

-- AlterTable
ALTER TABLE "TemplateVersion" ADD COLUMN     "label" TEXT;

-- AlterTable
ALTER TABLE "WebhookEvent" ADD COLUMN     "ownerId" TEXT,
ADD COLUMN     "reference" TEXT;

-- CreateTable
CREATE TABLE "AnswerReference" (
    "answerId" TEXT NOT NULL,
    "ownerId" TEXT NOT NULL,
    "reference" TEXT NOT NULL,
    "requestId" TEXT NOT NULL,
    "expiresAt" TIMESTAMP(3) NOT NULL,

    CONSTRAINT "AnswerReference_pkey" PRIMARY KEY ("reference","ownerId","answerId")
);

-- CreateIndex
CREATE INDEX "AnswerReference_expiresAt_idx" ON "AnswerReference"("expiresAt");

-- CreateIndex
CREATE INDEX "Batch_reference_idx" ON "Batch"("reference");

-- CreateIndex
CREATE INDEX "Document_reference_idx" ON "Document"("reference");
