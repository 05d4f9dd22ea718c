from decimal import Decimal

from mohea.study.table import ResultColumn, ResultTable, Significant

COLUMNS = [ResultColumn("name"), ResultColumn("p", "test"), ResultColumn("change", "test")]
ROWS = [["=A_1 & \\input{x} 5%", Significant("2.5e-9"), Decimal("-3.0")], ["[b]\n$c$", Decimal("0.5000"), ""]]
TABLE = ResultTable("kind", "Title #1", "A note.", COLUMNS, ROWS)


def test_csv_keeps_names_from_being_formulas_and_numbers_as_numbers():
    assert TABLE.csv().splitlines()[:2] == ["name,test p,test change", "'=A_1 & \\input{x} 5%,0.0000000025,-3.0"]


def test_latex_keeps_names_from_being_commands():
    lines = TABLE.latex().splitlines()
    assert r"\caption{Title \#1. A note.}" in lines
    assert r"\multicolumn{1}{c}{} & \multicolumn{2}{c}{test} \\" in lines
    assert r"=A\_1 \& \textbackslash{}input\{x\} 5\% & \textbf{2.5e-9} & -3.0 \\" in lines
    assert r"{[}b] \$c\$ & 0.5000 &  \\" in lines


def test_text_lines_up_and_stars_what_is_significant():
    assert TABLE.text().splitlines()[1:] == [
        "                       test",
        "  name                 p        change",
        "  =A_1 & \\input{x} 5%  2.5e-9*  -3.0",
        "  [b] $c$              0.5000   -",
    ]
