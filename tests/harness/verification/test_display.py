"""A verification at a prompt, in a notebook, and between processes."""

import pickle
from dataclasses import replace

import pytest

import golden
from harness import verify


def test_it_prints_as_its_command_does(cli):
    assert f"{verify()}\n" == cli("verify").out


def test_a_repr_is_one_short_line():
    result = verify()
    assert repr(result) == "<Verification: OK; 79 exact, 22 close, 4 misprints>"
    said = "Table I, nrc, first-stage volume: printed 16,250, computed 16,250, exact"
    assert (repr(result.cells[0]), str(result.cells[0])) == (f"<Cell: {said}>", f"{said}.")


def test_a_notebook_shows_a_row_for_each_cell_and_whose_inputs_they_are():
    html = verify()._repr_html_()
    assert html.count("<tr>") == 1 + 105
    assert "<td>109</td><td>360,100</td><td>360,800</td><td>MISPRINT</td>" in html
    assert "with inferred inputs" in html


def test_a_failure_shows_and_markup_stays_text():
    result = replace(verify(), failures=["<script>"])
    assert "FAILED" in repr(result)
    for shown in result, replace(result.cells[0], note="<script>"):
        assert "&lt;script&gt;" in shown._repr_html_()
        assert "<script>" not in shown._repr_html_()


@pytest.mark.parametrize("options", [{}, {"everything": True}, {"own_inputs": ["II:Q=25"]}])
def test_it_survives_pickling(options):
    result = verify(**options)
    assert pickle.loads(pickle.dumps(result)) == result


def test_so_do_a_failure_and_the_error_for_a_damaged_file(alter_golden):
    alter_golden("printed/tables.toml", '"16,250"', '"16,251"')
    result = verify()
    assert pickle.loads(pickle.dumps(result)) == result
    alter_golden("printed/tables.toml", '"16,251"', "16251")
    with pytest.raises(golden.DamagedError) as caught:
        verify()
    copy = pickle.loads(pickle.dumps(caught.value))
    assert (type(copy), str(copy)) == (golden.DamagedError, str(caught.value))
