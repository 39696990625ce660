"""Uses a page's form as a browser without JavaScript would."""

from html.parser import HTMLParser

from django.urls import reverse

from projects.filing.steps import HOP_STEPS


def url(project, step, key=1):
    return reverse(
        f"projects:filing_{step}", args=[project.pk, *([key] if step in HOP_STEPS else [])]
    )


class Page(HTMLParser):
    def __init__(self, client, response):
        super().__init__()
        self.client, self.response = client, response
        self.address = response.wsgi_request.get_full_path()
        self.html = response.content.decode()
        self.fields, self.buttons, self._open, self._words = {}, [], None, []
        self._in_main = False
        self.feed(self.html)
        self.text = " ".join("".join(self._words).split())

    @classmethod
    def at(cls, client, address):
        return cls(client, client.get(address, follow=True))

    def press(self, label="", *, number=0, live=False, **typed):
        """Send the form by the button with these words. `None` unticks a box."""
        data = {name: text for name, text in (self.fields | typed).items() if text is not None}
        if label:
            button = [each for each in self.buttons if label in each["text"]][number]
            data |= {button["name"]: button["value"]} if "name" in button else {}
        headers = {"X-Live": ""} if live else {}
        return Page(self.client, self.client.post(self.address, data, follow=True, headers=headers))

    def type(self, **typed):
        return self.press(live=True, **typed)

    def handle_starttag(self, tag, attributes):
        attributes = dict(attributes)
        self._in_main |= tag == "main"
        name, kind = attributes.get("name"), attributes.get("type")
        if not self._in_main or "form" in attributes:
            self._open = None
        elif tag == "input" and name and kind != "file":
            if kind not in ("radio", "checkbox"):
                self.fields[name] = attributes.get("value", "")
            elif "checked" in attributes:
                self.fields[name] = attributes.get("value", "on")
        elif tag == "option" and self._open and "selected" in attributes:
            self.fields[self._open["name"]] = attributes["value"]
        elif tag in ("button", "select", "textarea"):
            self._open = attributes | {"text": ""}

    def handle_data(self, data):
        self._words.append(data)
        if self._open:
            self._open["text"] += data

    def handle_endtag(self, tag):
        self._in_main &= tag != "main"
        if self._open and tag == "button":
            self.buttons.append(self._open)
        elif self._open and tag == "textarea":
            self.fields[self._open["name"]] = self._open["text"].removeprefix("\n")
        if tag in ("button", "select", "textarea"):
            self._open = None
