-- RedefineTables
PRAGMA defer_foreign_keys=ON;
PRAGMA foreign_keys=OFF;
CREATE TABLE "new_Batch" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "owner" TEXT,
    "state" TEXT NOT NULL,
    "templateName" TEXT NOT NULL,
    "templateVersion" INTEGER NOT NULL,
    "versionId" TEXT NOT NULL,
    "options" TEXT NOT NULL,
    "total" INTEGER NOT NULL,
    "checked" INTEGER NOT NULL DEFAULT 0,
    "done" INTEGER NOT NULL DEFAULT 0,
    "size" BIGINT NOT NULL DEFAULT 0,
    "problems" TEXT NOT NULL DEFAULT '[]',
    "warnings" TEXT NOT NULL DEFAULT '[]',
    "lease" TEXT,
    "leaseUntil" DATETIME NOT NULL,
    "attempts" INTEGER NOT NULL DEFAULT 0,
    "createdAt" DATETIME NOT NULL,
    "expiresAt" DATETIME
);
INSERT INTO "new_Batch" ("attempts", "checked", "createdAt", "done", "expiresAt", "id", "lease", "leaseUntil", "options", "owner", "problems", "size", "state", "templateName", "templateVersion", "total", "versionId") SELECT "attempts", "checked", "createdAt", "done", "expiresAt", "id", "lease", "leaseUntil", "options", "owner", "problems", "size", "state", "templateName", "templateVersion", "total", "versionId" FROM "Batch";
DROP TABLE "Batch";
ALTER TABLE "new_Batch" RENAME TO "Batch";
CREATE INDEX "Batch_state_leaseUntil_idx" ON "Batch"("state", "leaseUntil");
CREATE INDEX "Batch_expiresAt_idx" ON "Batch"("expiresAt");
CREATE TABLE "new_TemplateVersion" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "name" TEXT NOT NULL,
    "version" INTEGER NOT NULL,
    "revision" INTEGER NOT NULL,
    "locale" TEXT,
    "description" TEXT,
    "defaultFormat" TEXT NOT NULL,
    "asFreeMarker" BOOLEAN NOT NULL DEFAULT false,
    "fileSha256" TEXT NOT NULL,
    "fileSize" INTEGER NOT NULL,
    "fields" TEXT NOT NULL,
    "sharedFields" TEXT,
    "typeNames" TEXT NOT NULL,
    "settings" TEXT NOT NULL,
    "warnings" TEXT NOT NULL,
    "sampleData" TEXT NOT NULL,
    "createdAt" DATETIME NOT NULL,
    CONSTRAINT "TemplateVersion_name_fkey" FOREIGN KEY ("name") REFERENCES "Template" ("name") ON DELETE CASCADE ON UPDATE CASCADE,
    CONSTRAINT "TemplateVersion_fileSha256_fkey" FOREIGN KEY ("fileSha256") REFERENCES "TemplateFile" ("sha256") ON DELETE RESTRICT ON UPDATE CASCADE
);
INSERT INTO "new_TemplateVersion" ("createdAt", "defaultFormat", "description", "fields", "fileSha256", "fileSize", "id", "locale", "name", "revision", "sampleData", "settings", "sharedFields", "typeNames", "version", "warnings") SELECT "createdAt", "defaultFormat", "description", "fields", "fileSha256", "fileSize", "id", "locale", "name", "revision", "sampleData", "settings", "sharedFields", "typeNames", "version", "warnings" FROM "TemplateVersion";
DROP TABLE "TemplateVersion";
ALTER TABLE "new_TemplateVersion" RENAME TO "TemplateVersion";
CREATE INDEX "TemplateVersion_fileSha256_idx" ON "TemplateVersion"("fileSha256");
CREATE UNIQUE INDEX "TemplateVersion_name_version_key" ON "TemplateVersion"("name", "version");
PRAGMA foreign_keys=ON;
PRAGMA defer_foreign_keys=OFF;

UPDATE "CatalogState" SET "formatVersion" = 2;
