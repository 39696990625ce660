"""Finds figures that a box cuts off sideways, so that 8.19 reads as 8.1."""

WIDTHS_PX = (1280, 390)

# Maps are meant to be panned, and code to be scrolled. A box of 1 px hides text on purpose.
_FIND = """() => {
  const clipped = [];
  const texts = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
  while (texts.nextNode()) {
    const text = texts.currentNode, parent = text.parentElement;
    if (!/[0-9]/.test(text.data) || !parent.checkVisibility()) continue;
    if (parent.closest(".leaflet-container, pre, select, textarea")) continue;
    const range = new Range();
    range.selectNodeContents(text);
    const { left, right, width } = range.getBoundingClientRect();
    for (let box = parent; width && box !== document.body; box = box.parentElement) {
      if (getComputedStyle(box).overflowX === "visible") continue;
      const edges = box.getBoundingClientRect();
      if (edges.width <= 1) break;
      if (left < edges.left - 1 || right > edges.right + 1) {
        clipped.push(`“${text.data.trim()}” in <${box.localName}> ${box.classList}`);
        break;
      }
    }
  }
  return clipped;
}"""


def clipped_figures(page):
    """At a laptop's width and at a phone's. The window is left as it was."""
    size = page.viewport_size
    clipped = []
    for width in WIDTHS_PX:
        page.set_viewport_size(size | {"width": width})
        clipped += [f"{width} px: {each}" for each in page.evaluate(_FIND)[:5]]
    page.set_viewport_size(size)
    return clipped
