from fjsp.model import features
from fjsp.model.features import Feature
from mohea import read
from mohea.report.text.feature_lines import feature_lines


def test_only_the_features_that_a_shop_has_get_lines():
    assert list(feature_lines(read("mf01"))) == []
    labels = {label for label, _ in feature_lines(read("factory"))}
    assert {"start", "releases", "due dates", "changeovers", "calendars"} <= labels
    assert "also has" not in labels


def test_a_feature_without_a_description_is_named(monkeypatch):
    operators = Feature("operators", is_in=lambda shop: True, fields=())
    monkeypatch.setattr(features, "FEATURES", (*features.FEATURES, operators))
    assert list(feature_lines(read("mf01"))) == [("also has", "operators")]
