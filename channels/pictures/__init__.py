"""Pictures of channels and links, for pages and PDFs."""
