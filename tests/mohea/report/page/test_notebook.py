from fjsp.model.routings import build_instance
from mohea import read
from mohea.report.page.notebook import shop_html


def test_a_shop_shows_its_sizes_and_its_options_as_text():
    shop = build_instance("<b>", {"J": {"Cut": {"Saw & Co": (2, 0)}}}, has_costs=False, time_unit="h")
    assert shop_html(shop) == (
        '<p class="tex2jax_ignore"><b>&lt;b&gt;</b> 1 jobs, 1 machines, 1 operations</p>'
        '<table class="tex2jax_ignore">'
        "<thead><tr><th>job</th><th>operation</th><th>machine</th><th>time (h)</th></tr></thead>"
        "<tbody><tr><td>J</td><td>Cut</td><td>Saw &amp; Co</td><td>2</td></tr></tbody></table>"
    )


def test_a_real_shop_names_its_constraints_and_counts_the_options_that_are_left_out():
    shop = read("factory")
    html = shop_html(shop)
    assert "operations; with due dates, releases" in html
    assert "<th>cost (€)</th>" in html
    assert f"and {len(shop.option_time) - 12} more" in html
