"""The audit's pages against the product."""

from harness.audit import tracing


def test_the_limit_of_a_trace(prose):
    assert f"limited to {tracing.MAX_STEPS:,} statements" in prose("docs/audit.md")
