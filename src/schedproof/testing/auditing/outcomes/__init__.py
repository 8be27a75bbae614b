"""The outcomes that an audit aims at: what they are, and how cases are steered to them."""
