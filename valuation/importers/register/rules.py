"""The ordered rules that decide each column of a register. The first that applies holds."""

from valuation.base.messages import Text
from valuation.importers.columns.rules import Rule
from valuation.importers.register import by_cells, by_header, unread, unread_money
from valuation.importers.register.unread import each

_SETTING, _HEADER = Text("setting", context="rule"), Text("header", context="rule")
_BOOKS = Text("book values", context="rule")

# Which column holds each field. These see a sample of the rows.
CHOOSING = (
    Rule(_SETTING, by_header.named_in_settings),
    Rule(Text("a column per year"), by_header.made_from_years),
    Rule(Text("name before code"), by_cells.category),
    Rule(_HEADER, by_header.known_names),
    Rule(Text("movements add up"), by_header.opening_and_closing),
    Rule(_BOOKS, by_cells.proven),
    Rule(Text("likeliest cells"), by_cells.likeliest),
    Rule(Text("fits the amount"), by_cells.beside_the_amount),
    Rule(Text("fits the rows"), by_cells.beside_the_rows),
)

# Why each other column cannot change the value, or else what to ask. These see every row.
EXPLAINING = (
    Rule(Text("no cells"), each(unread.empty)),
    Rule(_SETTING, each(unread.switched_off)),
    Rule(Text("unit or currency"), each(unread.another_unit)),
    Rule(Text("another start"), each(unread.another_start, "dates")),
    Rule(Text("end of life"), each(unread.end_of_life, "dates")),
    Rule(Text("another life"), each(unread.another_life, "numbers")),
    Rule(Text("quantity", context="rule"), each(unread_money.quantity, "numbers")),
    Rule(Text("percentage", context="rule"), each(unread_money.percentage, "numbers")),
    Rule(Text("whole header"), each(unread_money.whole_header, "numbers")),
    Rule(Text("depreciation", context="rule"), each(unread_money.depreciation, "numbers")),
    Rule(_BOOKS, each(unread_money.balance, "numbers")),
    Rule(Text("schedule", context="rule"), each(unread_money.schedule, "numbers")),
    Rule(Text("sum of others"), each(unread_money.total, "numbers")),
    Rule(Text("unexplained money"), each(unread_money.unexplained, "numbers")),
    Rule(Text("telling words"), each(unread.telling_words, "text")),
    Rule(Text("kind or category"), each(unread.kind_or_category, "text")),
    Rule(Text("groups of rows"), each(unread.groups)),
)
