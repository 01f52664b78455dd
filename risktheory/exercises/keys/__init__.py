"""One key for each exercise. A module is named for its part: `ch02`, `ch03_sizes`, `appendix_g`, `seal`."""
