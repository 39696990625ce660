from channels.admin import audits, catalogue_changes, imports, rule_sets, visitors

__all__ = ["audits", "catalogue_changes", "imports", "rule_sets", "visitors"]
