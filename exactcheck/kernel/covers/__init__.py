"""Region covers: 𝒟 > 0 on all real ratios, for one k and an interval of α."""
