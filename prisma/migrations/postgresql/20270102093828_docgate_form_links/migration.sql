-- CreateTable
CREATE TABLE "FormLink" (
    "id" TEXT NOT NULL,
    "hash" TEXT NOT NULL,
    "ownerId" TEXT NOT NULL,
    "templateName" TEXT NOT NULL,
    "versionId" TEXT NOT NULL,
    "reference" TEXT,
    "editable" TEXT NOT NULL,
    "preset" TEXT,
    "showDocument" BOOLEAN NOT NULL,
    "uses" INTEGER NOT NULL,
    "usesLeft" INTEGER NOT NULL,
    "isRevoked" BOOLEAN NOT NULL DEFAULT false,
    "expiresAt" TIMESTAMP(3) NOT NULL,

    CONSTRAINT "FormLink_pkey" PRIMARY KEY ("id")
);

-- CreateIndex
CREATE UNIQUE INDEX "FormLink_hash_key" ON "FormLink"("hash");

-- CreateIndex
CREATE INDEX "FormLink_ownerId_id_idx" ON "FormLink"("ownerId", "id");

-- CreateIndex
CREATE INDEX "FormLink_versionId_idx" ON "FormLink"("versionId");

-- CreateIndex
CREATE INDEX "FormLink_reference_idx" ON "FormLink"("reference");

-- CreateIndex
CREATE INDEX "FormLink_expiresAt_idx" ON "FormLink"("expiresAt");

-- AddForeignKey
ALTER TABLE "FormLink" ADD CONSTRAINT "FormLink_versionId_fkey" FOREIGN KEY ("versionId") REFERENCES "TemplateVersion"("id") ON DELETE CASCADE ON UPDATE CASCADE;
