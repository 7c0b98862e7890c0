-- The generation of readers and defaults that a version is read with. All that earlier formats hold was read by the first.
ALTER TABLE version ADD generation INTEGER NOT NULL DEFAULT 1;
