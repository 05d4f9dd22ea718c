import pytest

from mohea.report.page.bundle import BundleError, bundle


@pytest.fixture
def bundle_of(tmp_path):
    def joined(**modules):
        for name, text in modules.items():
            (tmp_path / f"{name}.js").write_text(text)
        return bundle(tmp_path / "main.js")

    return joined


def test_each_module_comes_once_and_after_those_that_it_imports(bundle_of):
    script = bundle_of(
        main='import { a } from "./a.js";\nimport {\n  b,\n} from "./b.js";\nalert(a + b);\n',
        a='import { b } from "./b.js";\nexport const a = b;\n',
        b="export const b = 1;\n",
        unused="export const a = 2;\n",
    )
    assert script.split("\n\n") == ["export const b = 1;", "export const a = b;", "alert(a + b);\n"]


@pytest.mark.parametrize(
    "declaration",
    [
        "const size = 1;",
        "let size;",
        "export async function size() {}",
        "class size {}",
        "const [first, ...size] = [];",
        "const {\n  width: size,\n} = {};",
    ],
)
def test_a_top_level_name_in_two_modules_is_refused(bundle_of, declaration):
    with pytest.raises(BundleError, match=r"main\.js and a\.js both declare size"):
        bundle_of(main=f'import {{ a }} from "./a.js";\n{declaration}\n', a="export const a = 1;\nconst size = 2;\n")


def test_local_names_and_keys_collide_with_nothing(bundle_of):
    main = 'import { a } from "./a.js";\nconst { size: width } = a;\nfunction f() {\n  const size = 1;\n}\n'
    assert "function f" in bundle_of(main=main, a="export const a = {};\nconst size = 2;\n")


def test_a_circle_is_refused(bundle_of):
    with pytest.raises(BundleError, match="in a circle"):
        bundle_of(main='import { a } from "./a.js";\n', a='import { b } from "./main.js";\n')


@pytest.mark.parametrize(
    "statement", ['import { a as b } from "./a.js";', 'import a from "./a.js";', "export default 1;"]
)
def test_a_statement_that_one_scope_cannot_serve_is_refused(bundle_of, statement):
    with pytest.raises(BundleError, match=r"main\.js"):
        bundle_of(main=f"{statement}\n", a="export const a = 1;\n")
