"""Small models written from each problem's definition, using none of the lemmas that they test.

A table `ORACLES` names the opinions on some problems, the preferred one first. An oracle raises
`OutOfScopeError` past its size, and `UndecidedError` when its solver gives up. It returns a
schedule for the checker, and no certificate.
"""
