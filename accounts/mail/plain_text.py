"""A message's plain-text part, made from its HTML."""

import inscriptis
from inscriptis.css_profiles import STRICT_CSS_PROFILE
from inscriptis.html_properties import Display
from inscriptis.model.config import ParserConfig
from inscriptis.model.html_document_state import HtmlDocumentState
from inscriptis.model.html_element import HtmlElement
from inscriptis.model.tag import CustomHtmlTagHandlerMapping

_PARAGRAPH = HtmlElement(display=Display.block, margin_before=1, margin_after=1)
_STYLES = STRICT_CSS_PROFILE | {
    "blockquote": _PARAGRAPH,
    "dl": _PARAGRAPH,
    "dt": HtmlElement(suffix=": "),
}


def plain_text(html: str) -> str:
    """Paragraphs a blank line apart, and each fact of a definition list as "Term: value"."""
    handlers = CustomHtmlTagHandlerMapping({}, end_tag_mapping={"dd": _end_line})
    config = ParserConfig(css=_STYLES, custom_html_tag_handler_mapping=handlers)
    return inscriptis.get_text(html, config).strip() + "\n"


def _end_line(state: HtmlDocumentState) -> None:
    state.canvas.flush_inline()
