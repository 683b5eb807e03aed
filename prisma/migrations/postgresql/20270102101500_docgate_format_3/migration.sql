-- Older releases would misread PDF forms, packs and e-invoices, and would not erase kept data.
UPDATE "CatalogState" SET "formatVersion" = 3;
