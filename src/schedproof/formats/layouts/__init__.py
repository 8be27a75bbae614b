"""The file layouts that hold instances, one a module, each recognised by its content.

A module has `NAME`; `ORDER`, its turn to be asked; `recognises(source, options)`, which must be
cheap and import nothing heavy; and `read(source, options)`, which yields each instance with its
label in the file ("" for a lone one) and raises `InputError` with the line and the cause.
`OPTIONS` names the fields of `ReadOptions` that it honours besides the problem, the machines and
the encoding; any other is refused.
"""
