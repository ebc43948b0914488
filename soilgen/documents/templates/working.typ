// How a step of working is set. Only maths is evaluated, and that is printed from soilgen's own
// symbols and numbers.
#let grey = luma(95)
#let maths(source) = eval(source, mode: "math")
#let by-turns(pieces, odd) = for (place, piece) in pieces.enumerate() {
  if calc.odd(place) { odd(piece) } else { piece }
}

#let typeface(size, body) = {
  set text(font: "Libertinus Serif", size: size, lang: "en")
  show math.equation: set text(font: "New Computer Modern Math", size: 0.96em)
  body
}

// On one line if it fits, else an equals sign to a line, and smaller only if that is too wide.
#let equation(subject, chain) = layout(area => {
  show math.equation.where(block: true): set align(left)
  show math.equation.where(block: true): set block(spacing: 0pt)
  let set-out(source) = box(math.equation(block: true, maths(source).body))
  let line = set-out((subject, ..chain).join(" = "))
  if measure(line).width > area.width and chain.len() > 1 {
    line = set-out(subject + " &= " + chain.join(" \\ &= "))
  }
  let width = measure(line).width
  if width > area.width { scale(area.width / width * 100%, reflow: true, line) } else { line }
})

#let step(it) = block(breakable: false, inset: (left: 18pt), spacing: 9pt, {
  emph(it.title + ". ")
  by-turns(it.reason, maths)
  block(above: 7pt, inset: (left: 14pt), stack(
    spacing: 7pt,
    ..it.before.map(source => equation(source, ())),
    equation(it.subject, it.chain),
  ))
})
