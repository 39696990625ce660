// Lays out a projects.documents.blocks.Document.

#let data = json(bytes(sys.inputs.document))
#let issuer = data.issuer

#let (ink, muted, rule, brand) = ("#14262d", "#52646b", "#d9e1e4", "#0b5d6b").map(rgb)
#let tones = (
  good: ("#17663a", "#e2f4e8"),
  warn: ("#7a4a00", "#fff3d6"),
  bad: ("#b42318", "#fdeae7"),
)

// A word too long for its column may break anywhere, and control characters have no glyph.
#let words(string) = (
  string
    .replace(regex("[\p{Cc}--[\r\n]]"), " ")
    .replace(regex("\S{24,}"), found => found.text.clusters().join("\u{200b}"))
)
#let small(string) = text(8.5pt, fill: muted, words(string))

#set document(title: data.title + " " + data.reference, author: if issuer == none { "Visada" } else { issuer.name })
#set text(10.5pt, font: "Libertinus Serif", fill: ink, lang: data.language, number-width: "tabular")
#set par(leading: 0.55em, spacing: 0.9em)
#set page(
  "a4",
  margin: (x: 20mm, top: 24mm, bottom: 22mm),
  header: [#text(fill: brand, strong[Visada]) #h(1fr) #small(data.title + " · " + data.reference)],
  footer: context [
    #small(data.notice) #h(1fr)
    #text(8.5pt, fill: muted, counter(page).display("1 / 1", both: true))
  ],
)
#show heading.where(level: 1): set text(14pt, fill: brand)
#show heading.where(level: 2): set text(11.5pt)
#show heading: set block(above: 1.4em, below: 0.75em)

#let draw = (
  Heading: it => {
    if it.new_page { pagebreak(weak: true) }
    heading(level: it.level, words(it.text))
  },
  Paragraph: it => if it.tone == "plain" {
    par(words(it.text))
  } else if it.tone == "note" {
    par(leading: 0.45em, small(it.text))
  } else if it.tone == "quote" {
    block(stroke: (left: 2pt + rule), inset: (left: 9pt, y: 3pt), words(it.text))
  } else {
    let (colour, tint) = tones.at(it.tone).map(rgb)
    block(width: 100%, fill: tint, inset: 8pt, radius: 3pt, text(colour, strong(words(it.text))))
  },
  Facts: it => block(above: 1.1em, below: 1.1em, grid(
    columns: (1fr,) * it.columns,
    gutter: 10pt,
    ..it.pairs.filter(pair => pair.last() != "").map(((label, value)) => block(
      breakable: false,
      [#small(label) \ #words(value)],
    )),
  )),
  PrintedTable: it => {
    let layout = it.layout.clusters()
    set text(9.5pt)
    // A row stays whole unless it may be taller than a page.
    let cell(string) = table.cell(breakable: string.len() > 400 or string.split("\n").len() > 30, words(string))
    table(
      columns: layout.map(letter => if letter == "w" { 1fr } else { auto }),
      align: (x, y) => (
        (if layout.at(x) == "r" { right } else { left }) + (if y == 0 { bottom } else { top })
      ),
      stroke: (_, y) => (bottom: if y == 0 { 0.7pt + muted } else { 0.4pt + rule }),
      inset: (x, _) => (left: if x == 0 { 0pt } else { 9pt }, right: 0pt, y: 4pt),
      table.header(..it.head.map(small)),
      ..it.rows.flatten().map(cell),
    )
  },
  Picture: it => image(bytes(it.svg), format: "svg", width: 100%, alt: it.description),
  Signatures: it => block(breakable: false, {
    par(words(it.statement))
    v(14mm)
    grid(
      columns: (1fr, 1fr),
      gutter: 12mm,
      ..it.signers.map(((name, capacity)) => block(
        width: 100%,
        stroke: (top: 0.6pt + ink),
        inset: (top: 5pt),
        [#words(name) \ #small(capacity)],
      )),
    )
  }),
  Seal: it => block(breakable: false, above: 1.6em, stroke: 0.6pt + rule, radius: 3pt, inset: 6pt, grid(
    columns: (32mm, 1fr),
    gutter: 8pt,
    align: horizon,
    image(bytes(it.qr_svg), format: "svg", width: 100%, alt: it.url),
    [
      #it.invitation

      #text(14pt, font: "DejaVu Sans Mono", it.code)

      #link(it.url, text(9pt, fill: brand, it.url))
    ],
  )),
)

#if issuer != none {
  let lines = [#text(14pt, strong(words(issuer.name))) \ #small(issuer.contact)]
  block(below: 2em, if issuer.logo == () { lines } else {
    let logo(..size) = image(bytes(issuer.logo), format: "png", height: 18mm, alt: issuer.name, ..size)
    context grid(
      columns: (calc.min(measure(logo()).width, 54mm), 1fr),
      gutter: 12pt,
      align: horizon,
      logo(width: 100%, fit: "contain"),
      lines,
    )
  })
}
#block(width: 100%, stroke: (bottom: 1.5pt + brand), inset: (bottom: 10pt), below: 1.2em)[
  #text(24pt, strong(data.title))

  #text(13pt, words(data.subject))
]
#for it in data.blocks { draw.at(it.kind)(it) }
