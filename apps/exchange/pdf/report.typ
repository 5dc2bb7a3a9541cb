// Lays out what `typesetting.read_document` gives. Its texts are strings, which Typst never reads as markup.
#let report = json(bytes(sys.inputs.document))

// The light theme of riskroom.css.
#let ink = rgb("#1a2029")
#let soft = rgb("#555f6d")
#let rule = 0.5pt + rgb("#c9cfd8")
#let tones = (
  plain: (ink: soft, wash: rgb("#f0f2f5")),
  accent: (ink: rgb("#3350c9"), wash: rgb("#edf0fd")),
  high: (ink: rgb("#a93208"), wash: rgb("#fde9e0")),
  medium: (ink: rgb("#775300"), wash: rgb("#fdf2cf")),
  low: (ink: rgb("#0b6661"), wash: rgb("#def3f0")),
)
#let tones = tones + (error: tones.high, warning: tones.medium, success: tones.low)

#let styled(words, look) = if look.badge != "" {
  let tone = tones.at(look.badge)
  box(fill: tone.wash, radius: 4pt, inset: (x: 3pt), outset: (y: 1pt), text(words, 7pt, tone.ink, weight: 600))
} else {
  set text(fill: soft) if look.soft
  set text(size: 0.9em) if look.small
  text(words, weight: if look.bold { 600 } else { 400 })
}

#let words(runs) = for run in runs { if run.look == none { [#run.text] } else { styled(run.text, run.look) } }

#let cell(given, ..more) = table.cell(
  if given.is_ltr { text(dir: ltr, words(given.runs)) } else { words(given.runs) },
  x: given.column,
  rowspan: given.rows,
  colspan: given.columns,
  align: if given.is_number == report.rtl { left } else { right },
  breakable: given.breakable,
  ..more,
)

#let show-table(given) = block(breakable: given.breakable, {
  set text(8pt)
  let rows = for row in given.rows {
    if row.is_title {
      let cells = row.cells.map(cell.with(fill: tones.accent.wash))
      if given.repeats_titles { (table.header(level: 2, ..cells),) } else { cells }
    } else { row.cells.map(cell) }
  }
  table(
    columns: given.widths.map(width => width * 1fr),
    inset: (x: 4pt, y: 3pt),
    stroke: (x: none, y: rule),
    table.header(repeat: given.repeats_head, ..given.head.map(cell.with(fill: tones.plain.wash))),
    ..rows,
  )
})

// A label hangs from a point on its baseline, as in SVG.
#let show-label(given, unit) = {
  let room = 2000pt
  let (side, shift) = (start: (left, 0), middle: (center, 0.5), end: (right, 1)).at(given.anchor)
  let weight = if given.bold { 600 } else { 400 }
  let line = text(given.text, given.size * unit, rgb(given.colour), weight: weight, top-edge: "baseline")
  let hung = box(width: 0pt, height: 0pt, place(left + top, dx: -shift * room, box(width: room, align(side, line))))
  place(left + top, dx: given.x * unit, dy: given.y * unit, rotate(given.angle * 1deg, hung))
}

#let show-chart(given) = align(center, {
  let unit = given.scale * 1pt
  set text(dir: ltr)
  block(width: given.width * unit, height: given.height * unit, {
    image(bytes(given.svg), format: "svg", width: 100%)
    for each in given.labels { show-label(each, unit) }
  })
})

#let show-blocks(blocks) = for given in blocks {
  if given.kind == "paragraph" {
    set text(dir: if given.rtl { rtl } else { ltr }) if given.rtl != none
    block(width: 100%, sticky: given.sticky, par(words(given.runs)))
  } else if given.kind == "heading" {
    show heading: set text(given.size * 1pt, weight: 600)
    show heading: set block(above: if given.level == 1 { 6pt } else { given.size * 1.4pt }, below: 7pt)
    heading(level: given.level, [#words(given.runs)#metadata(given.runs.map(run => run.text).join()) <title>])
  } else if given.kind == "notice" {
    let tone = tones.at(if given.tone == "plain" { "accent" } else { given.tone })
    let edge = if report.rtl { (right: 2pt + tone.ink) } else { (left: 2pt + tone.ink) }
    block(width: 100%, fill: tone.wash, stroke: edge, inset: (x: 9pt, y: 6pt), show-blocks(given.blocks))
  } else if given.kind == "facts" {
    set text(0.9em) if given.small
    let cells = for pair in given.pairs { (text(soft, words(pair.term)), show-blocks(pair.blocks)) }
    grid(columns: (auto, 1fr), column-gutter: 12pt, row-gutter: 5pt, ..cells)
  } else if given.kind == "fields" {
    let field(pair) = {
      block(below: 3pt, sticky: true, text(8pt, soft, words(pair.term)))
      set text(15pt, weight: 600) if given.large
      show-blocks(pair.blocks)
    }
    let fields = grid(columns: (1fr,) * given.columns, gutter: 8pt, ..given.pairs.map(field))
    if given.large { block(above: 12pt, fields) } else { block(stroke: rule, radius: 3pt, inset: 8pt, fields) }
  } else if given.kind == "list" {
    (if given.numbered { enum } else { list })(spacing: 4pt, ..given.items.map(show-blocks))
  } else if given.kind == "figure" {
    block(breakable: false, width: 100%, show-blocks(given.blocks))
  } else if given.kind == "chart" {
    show-chart(given)
  } else {
    show-table(given)
  }
}

#let footer = context {
  let (page, pages) = (counter(page).get().first(), counter(page).final().first())
  let place = report.page_number.replace("%(page)s", str(page)).replace("%(pages)s", str(pages))
  grid(columns: (1fr, auto), column-gutter: 12pt, report.codes_note, place)
}
#let header = grid(
  columns: (1fr, 1fr),
  column-gutter: 12pt,
  align: (start + bottom, end + bottom),
  report.short_title, text(ink, words(report.stamp)),
)

// What `show-volume` needs to know of a volume.
#let volume-outline = context {
  let headings = query(heading).map(each => (
    page: each.location().page(),
    level: each.level,
    text: query(selector(<title>).after(each.location())).first().value,
  ))
  [#metadata((pages: counter(page).final().first(), headings: headings)) <outline>]
}

#let show-volume(part) = for number in range(1, part.pages + 1) {
  page(flipped: part.landscape, background: image(part.file, page: number), {
    for each in part.headings.filter(each => each.page == number) { place(hide(heading(level: each.level, each.text))) }
  })
}

// The report states its own date, so the same report gives the same bytes.
#set document(title: report.title, date: none)
#set text(9.5pt, ink, font: report.fonts, lang: report.language, dir: if report.rtl { rtl } else { ltr })
// Persian and Chinese reach higher and lower than Latin letters.
#set text(top-edge: 0.85em, bottom-edge: -0.25em, hyphenate: false, overhang: false)
#set par(leading: 0.25em, spacing: 7pt)
#set block(spacing: 7pt)
#set page("a4", margin: (x: 15mm, top: 21mm, bottom: 18mm))
#set page(header: text(7.5pt, soft, header), footer: text(7.5pt, soft, footer)) if not report.is_volume

#for part in report.parts {
  if "file" in part { show-volume(part) } else {
    page(flipped: part.landscape, show-blocks(part.blocks) + if report.is_volume { volume-outline })
  }
}
