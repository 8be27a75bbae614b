"""What a family of problems adds to the generic generator.

Each module has `ADAPTERS`: by problem name, a function of dice and a draft that changes the draft
to meet conditions that the domains cannot state, or to aim at hard shapes.
"""
