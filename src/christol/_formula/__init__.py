"""From text to an expression tree.

`lexer` cuts the text into tokens, `words` decides what each word stands for, `grammar` builds the tree, and
`unknowns` turns an equation into a root. `parser` runs them in that order.
"""
