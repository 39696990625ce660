from channels.admin import audits, imports, rule_sets, visitors

__all__ = ["audits", "imports", "rule_sets", "visitors"]
