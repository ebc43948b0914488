// The marker's table: each paper's answers, with the range that is accepted.
#import "working.typ": grey, typeface
#let data = json(bytes(sys.inputs.page))
#set document(title: data.title, date: none)
#show: typeface.with(9pt)
#set page(paper: data.paper, margin: 16mm, numbering: "1")
#counter(page).update(data.first_page)
#if data.first_page == 1 [= #data.title: answers]
#for paper in data.papers {
  block(breakable: paper.parts.len() > 120, above: 14pt, width: 100%, {
    block(below: 5pt)[*#paper.code* #h(1em) #paper.student #h(1em) #paper.name]
    table(
      columns: (auto, 1fr) * 3,
      stroke: (x, y) => (top: 0.3pt + luma(170), bottom: 0.3pt + luma(170)),
      inset: (x: 3pt, y: 3pt),
      ..paper.parts.map(((label, answer, range)) => (strong(label), [#answer #text(size: 7.5pt, fill: grey, range)])).flatten(),
    )
  })
}
