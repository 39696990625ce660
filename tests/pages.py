from html.parser import HTMLParser


class Fields(HTMLParser):
    """What a page's hidden inputs and text areas hold."""

    def __init__(self, html):
        super().__init__()
        self.values, self.textarea = {}, None
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        attributes = dict(attributes)
        self.textarea = attributes.get("name") if tag == "textarea" else None
        if attributes.get("type") == "hidden":
            self.values[attributes["name"]] = attributes.get("value", "")

    def handle_data(self, data):
        if self.textarea:
            self.values[self.textarea], self.textarea = data.strip(), None
