"""The method's equations, one function each. They work on numbers, or on arrays of any one shape.

Amounts are nominal euros before tax, rates are fractions, and times are in years. "Method" refers
to a section of docs/method.md, and "report" to Fakton's advice of 2023.
"""
