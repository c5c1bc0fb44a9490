# Clopper and Pearson's interval and the exact Poisson interval, edges included.
source("tests/reference/cohorts.R")

binomial <- subset(expand.grid(k = c(0, 1, 2, 42, 45, 999), n = c(1, 2, 45, 1000),
                               level = c(0.8, 0.95, 0.999)), k <= n)
poisson <- expand.grid(d = c(0, 1, 5, 176, 10000), exposure = c(0.25, 35, 1e6),
                       level = c(0.8, 0.95, 0.999))
with_bounds <- function(cases, test) {
  bounds <- mapply(function(x, size, level) test(x, size, conf.level = level)$conf.int,
                   cases[[1]], cases[[2]], cases$level)
  c(cases, list(lower = bounds[1, ], upper = bounds[2, ]))
}

save_reference("exact", list(
  binomial = with_bounds(binomial, binom.test), poisson = with_bounds(poisson, poisson.test)
))
