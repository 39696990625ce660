from channels.admin import audits, imports, rule_sets

__all__ = ["audits", "imports", "rule_sets"]
