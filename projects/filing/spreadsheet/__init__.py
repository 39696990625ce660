"""A spreadsheet of hops becomes a draft project."""
