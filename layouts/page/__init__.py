"""The page around the views: its document, bars, controls and dialogs."""
