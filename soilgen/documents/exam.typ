// A student's paper, or its worked solutions. All text arrives as data and is shown as it is.
#import "working.typ": by-turns, grey, maths, step, typeface
#let data = json(bytes(sys.inputs.page))
#let marks(count) = [#count #if count == 1 [mark] else [marks]]

#set document(title: data.title)
#show: typeface.with(if data.solved { 10.5pt } else { 11pt })
#set page(
  paper: "a4",
  margin: (x: 22mm, top: 20mm, bottom: 22mm),
  footer: context {
    set text(size: 9pt, fill: grey)
    [#if data.solved [Worked solutions for paper] else [Paper] #data.code · #data.student]
    h(1fr)
    [Page #counter(page).display("1 of 1", both: true)]
  },
)
#show heading.where(level: 1): set text(size: 17pt)
#show heading.where(level: 2): set text(size: 12pt)

#let field(name, value) = stack(
  spacing: 5pt,
  text(size: 8.5pt, fill: grey, name),
  box(width: 100%, inset: (top: 4pt, bottom: 4pt), stroke: (bottom: 0.5pt), value + hide[X]),
)

#let statement(question) = {
  heading(level: 2)[
    Question #question.number#if question.title != "" [. #question.title]
    #h(1fr) #text(size: 10pt, weight: "regular", marks(question.marks))
  ]
  for paragraph in question.text { par(justify: true, by-turns(paragraph, box)) }
}

#let answer-boxes(question) = grid(
  columns: (auto, 1fr, auto, 34mm, 17mm, auto),
  column-gutter: 6pt,
  row-gutter: 6pt,
  align: (left + horizon, left + horizon, right + horizon, horizon, left + horizon, right + horizon),
  ..question.parts.map(part => (
    [(#part.letter)],
    by-turns(part.text, box),
    pad(left: 6pt, maths(part.symbol + " =")),
    rect(width: 100%, height: 9mm, stroke: 0.6pt),
    text(size: 10pt, part.unit),
    text(size: 10pt, fill: grey)[\[#part.marks\]],
  )).flatten(),
)

#let worked(part) = {
  block(sticky: true, above: 12pt, below: 8pt, grid(
    columns: (18pt, 1fr, auto),
    strong[(#part.letter)], strong(by-turns(part.text, box)), text(fill: grey)[ \[#part.marks\]],
  ))
  if part.steps.len() == 0 { block(sticky: true, inset: (left: 18pt))[This was found on the way, above.] }
  for (place, it) in part.steps.enumerate() { block(sticky: place == part.steps.len() - 1, spacing: 9pt, step(it)) }
  block(above: 8pt, inset: (left: 32pt), box(stroke: 0.6pt, inset: 5pt, maths(part.symbol + " = " + part.answer)))
}

#heading(level: 1, data.title)
#if data.solved [Worked solutions]
#v(4pt)

#grid(
  columns: (1fr, 38mm, 24mm),
  column-gutter: 12pt,
  field("Name", data.name), field("Student", data.student), field("Paper code", strong(data.code)),
)

#if not data.solved {
  par(justify: true)[#data.instructions The paper carries #marks(data.questions.map(q => q.marks).sum()).]
}

#for question in data.questions {
  if data.solved {
    block(sticky: true, breakable: false, above: 22pt, width: 100%, statement(question))
    for part in question.parts { worked(part) }
  } else {
    block(breakable: question.parts.len() > 12, above: 20pt, width: 100%, statement(question) + answer-boxes(question))
  }
}
