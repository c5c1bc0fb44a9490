# TD 5: R's own printout for the breast cancer data (td_5.txt), and its fits of the sheet's small
# samples (td_5.json).
source("tests/reference/cohorts.R")

cancersein <- with(btrial, data.frame(temps = time, mort = death, repimmuno = im - 1))
fit <- survreg(Surv(temps, mort) ~ repimmuno, cancersein)
capture.output(summary(fit), round(vcov(fit), 5), file = "tests/reference/td_5.txt")

values <- function(fit) {
  list(coef = unname(coef(fit)), scale = fit$scale, std_error = unname(sqrt(diag(vcov(fit)))),
       log_likelihood = fit$loglik[2])
}
medians <- predict(fit, data.frame(repimmuno = 0:1), type = "uquantile", p = 0.5, se.fit = TRUE)

staff <- data.frame(
  entry = c(0, 0, 0, 0, 0, 0, 2, 5, 8, 13), exit = c(1, 2, 6, 4, 9, 24, 18, 24, 21, 24),
  left = c(1, 1, 1, 0, 1, 0, 1, 0, 0, 0)
)
pieces <- survSplit(Surv(entry, exit, left) ~ 1, staff, cut = c(6, 12), episode = "piece")
rates <- glm(left ~ 0 + factor(piece) + offset(log(exit - entry)), poisson, pieces, epsilon = 1e-13)
constant <- update(rates, . ~ 1 + offset(log(exit - entry)))

seals <- Surv(c(NA, 1, 2, 3), c(1, 2, 3, NA), type = "interval2")
bearings <- Surv(c(3, 5, 6, 7, 9, 10, 10, 10), rep(1:0, c(6, 2)))

save_reference("td_5", list(
  weibull = values(fit),
  exponential = values(update(fit, dist = "exponential")),
  log_median = unname(medians$fit), log_median_error = unname(medians$se.fit),
  pieces = list(rates = unname(exp(coef(rates))), covariance = unname(vcov(rates)),
                test = deviance(constant) - deviance(rates)),
  seals = values(survreg(seals ~ 1, weights = c(30, 20, 14, 36), dist = "exponential")),
  bearings = values(survreg(bearings ~ 1))
))
