"""Programs that measure toltables and write the pages that report it."""
