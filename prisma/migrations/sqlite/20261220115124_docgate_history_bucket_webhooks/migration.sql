-- AlterTable
ALTER TABLE "BatchPiece" ADD COLUMN "objectKey" TEXT;
ALTER TABLE "BatchPiece" ADD COLUMN "size" INTEGER;

-- AlterTable
ALTER TABLE "Document" ADD COLUMN "templateName" TEXT;

-- CreateTable
CREATE TABLE "BucketObject" (
    "key" TEXT NOT NULL PRIMARY KEY,
    "holderId" TEXT NOT NULL,
    "expiresAt" DATETIME
);

-- CreateTable
CREATE TABLE "KeyedRequest" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "fingerprint" TEXT NOT NULL,
    "answerId" TEXT NOT NULL,
    "isAnswered" BOOLEAN NOT NULL DEFAULT false,
    "expiresAt" DATETIME NOT NULL
);

-- CreateTable
CREATE TABLE "WebhookEvent" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "payload" TEXT NOT NULL,
    "attempts" INTEGER NOT NULL DEFAULT 0,
    "dueAt" DATETIME NOT NULL
);

-- CreateIndex
CREATE INDEX "BucketObject_holderId_idx" ON "BucketObject"("holderId");

-- CreateIndex
CREATE INDEX "BucketObject_expiresAt_idx" ON "BucketObject"("expiresAt");

-- CreateIndex
CREATE INDEX "KeyedRequest_expiresAt_idx" ON "KeyedRequest"("expiresAt");

-- CreateIndex
CREATE INDEX "WebhookEvent_dueAt_idx" ON "WebhookEvent"("dueAt");

-- CreateIndex
CREATE INDEX "Document_ownerId_id_idx" ON "Document"("ownerId", "id");

-- Documents that are stored already
UPDATE "Document" SET "templateName" = (SELECT "name" FROM "TemplateVersion" WHERE "TemplateVersion"."id" = "Document"."versionId");
