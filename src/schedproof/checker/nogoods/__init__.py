"""The certificate `nogoods`, which serves every problem without preemption.

`certificate` reads it, `constraints` holds what it declares against the instance, and `replay`
decides. docs/reference/nogoods.md has the format.
"""
