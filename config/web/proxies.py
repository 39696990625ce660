import logging

from django.conf import settings
from django.http import HttpRequest
from django.utils.deprecation import MiddlewareMixin

logger = logging.getLogger(__name__)


class ProxyCountMiddleware(MiddlewareMixin):
    """Where a request passed fewer proxies than VISADA_PROXY_COUNT, its first address is the
    visitor's. allauth would answer 500, so the list is lengthened to what it expects.
    """

    has_warned = False

    def process_request(self, request: HttpRequest) -> None:
        forwarded_for = request.META.get("HTTP_X_FORWARDED_FOR")
        if not forwarded_for:
            return
        addresses = forwarded_for.split(",")
        missing = settings.ALLAUTH_TRUSTED_PROXY_COUNT - len(addresses)
        if missing <= 0:
            return
        request.META["HTTP_X_FORWARDED_FOR"] = ",".join([addresses[0]] * missing + addresses)
        if not self.has_warned:
            self.has_warned = True
            logger.warning(
                "VISADA_PROXY_COUNT is %s, but a request passed only %s. While it is too high, a "
                "visitor can choose the address by which it is limited.",
                settings.ALLAUTH_TRUSTED_PROXY_COUNT,
                len(addresses),
            )
