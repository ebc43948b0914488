// One figure, on a page of its own size.
#set page(width: auto, height: auto, margin: 4pt)
#image(bytes(sys.inputs.svg), format: "svg", alt: sys.inputs.alt)
