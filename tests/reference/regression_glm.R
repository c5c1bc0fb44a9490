# Chapter 17: the Poisson and binomial fits that the page codes in NumPy, and survreg's printout.
source("tests/reference/cohorts.R")
tight <- glm.control(epsilon = 1e-14, maxit = 100)
results <- function(fit) list(
  coef = unname(coef(fit)), std_error = unname(sqrt(diag(vcov(fit)))),
  log_likelihood = as.numeric(logLik(fit))
)

rows <- survSplit(Surv(duration, delta) ~ smoke, bfeed, cut = c(4, 12, 24, 48), episode = "j")
rows$e <- rows$duration - rows$tstart
cells <- aggregate(cbind(delta, e) ~ j + smoke, rows, sum)
rates <- delta ~ 0 + factor(j) + smoke + offset(log(e))

# Yamaguchi's counts are in no R package: these are the first three years, men then women.
students <- data.frame(
  year = factor(rep(1:3, 2)), woman = rep(0:1, each = 3),
  d = c(22, 10, 8, 37, 13, 10), n = c(114, 92, 82, 151, 114, 101)
)
grouped <- function(link) {
  glm(cbind(d, n - d) ~ 0 + year + woman, binomial(link), students, control = tight)
}

lungs <- survreg(Surv(time, status) ~ age + sex + ph.karno, lung)
man <- data.frame(age = 60, sex = 1, ph.karno = 80)
save_reference("regression_glm", list(
  rows = results(glm(rates, poisson, rows, control = tight)),
  cells = results(glm(rates, poisson, cells, control = tight)),
  no_offset = results(glm(delta ~ 0 + factor(j) + smoke, poisson, cells, control = tight)),
  cloglog = results(grouped("cloglog")),
  logit = results(grouped("logit")),
  printout = capture.output(summary(lungs)),
  predict = unname(predict(lungs, man)),
  median = unname(predict(lungs, man, type = "quantile", p = 0.5))
))
