"""Mail: `writing` puts a message in the outbox, and `outbox` sends it."""

from accounts.mail.writing import absolute_url, queue_mail

__all__ = ["absolute_url", "queue_mail"]
