-- AlterTable
ALTER TABLE "BatchPiece" ADD COLUMN     "objectKey" TEXT,
ADD COLUMN     "size" INTEGER;

-- AlterTable
ALTER TABLE "Document" ADD COLUMN     "templateName" TEXT;

-- CreateTable
CREATE TABLE "BucketObject" (
    "key" TEXT NOT NULL,
    "holderId" TEXT NOT NULL,
    "expiresAt" TIMESTAMP(3),

    CONSTRAINT "BucketObject_pkey" PRIMARY KEY ("key")
);

-- CreateTable
CREATE TABLE "KeyedRequest" (
    "id" TEXT NOT NULL,
    "fingerprint" TEXT NOT NULL,
    "answerId" TEXT NOT NULL,
    "isAnswered" BOOLEAN NOT NULL DEFAULT false,
    "expiresAt" TIMESTAMP(3) NOT NULL,

    CONSTRAINT "KeyedRequest_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "WebhookEvent" (
    "id" TEXT NOT NULL,
    "payload" TEXT NOT NULL,
    "attempts" INTEGER NOT NULL DEFAULT 0,
    "dueAt" TIMESTAMP(3) NOT NULL,

    CONSTRAINT "WebhookEvent_pkey" PRIMARY KEY ("id")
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
