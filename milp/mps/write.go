package mps

const negatedComment = "* The objective is negated: the model maximises."
