"""Every check that statements.toml and findings.toml can name."""

from . import greedy_checks, limit_checks, market_checks, rounding_checks

LISTED = (
    market_checks.program_gives_second_best,
    market_checks.extension_is_feasible,
    market_checks.duality,
    market_checks.shift_loses_nothing,
    market_checks.pointwise_suffices,
    market_checks.ironing_is_the_envelope,
    market_checks.repaired_ironing_loses_little,
    market_checks.buyerwise_decomposition,
    market_checks.each_buyer_value_decides,
    market_checks.greedy_is_maximin,
    market_checks.half_is_guaranteed,
    greedy_checks.algorithms_agree,
    greedy_checks.normalised_discriminant,
    greedy_checks.state_is_sufficient,
    greedy_checks.order_is_preserved,
    greedy_checks.stationary_recursion,
    greedy_checks.limit_is_approached,
    greedy_checks.expansions,
    greedy_checks.undominated_states,
    limit_checks.endpoint_budget,
    limit_checks.ratio_approaches_half,
    limit_checks.other_order_gives_one,
    limit_checks.appendix_c_is_rescaled,
    rounding_checks.closed_forms_are_enclosed,
)
CHECKS = {check.run.__name__: check for check in LISTED}
