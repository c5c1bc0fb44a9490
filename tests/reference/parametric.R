# Parametric fits by survreg, by glm for a piecewise constant hazard, and by a likelihood written
# with R's own laws where survreg has none (late entry, Gompertz). Needs numDeriv and MASS too.
source("tests/reference/cohorts.R")

csv <- function(name) read.csv(file.path("survlib", "data", paste0(name, ".csv")))
laws <- c(exponential = "exponential", weibull = "weibull", `log-normal` = "lognormal",
          `log-logistic` = "loglogistic")

# Simulated samples, stored with their fits: Python cannot redraw them.
simulate <- function(seed, n, censored) {
  set.seed(seed)
  data <- data.frame(u = round(rnorm(n), 2), v = rbinom(n, 1, 0.4), w = sample(1:3, n, TRUE))
  life <- exp(3 + 0.4 * data$u - 0.5 * data$v + 0.7 * log(rexp(n)))
  end <- quantile(life, 1 - censored) * runif(n, 0.7, 1.3)
  data$time <- signif(pmin(life, end), 4)
  data$event <- 1 * (life <= end)
  exact <- runif(n) < 0.2
  data$lower <- ifelse(data$event & !exact, 4 * floor(data$time / 4), data$time)
  data$upper <- ifelse(data$event, ifelse(exact, data$time, data$lower + 4), NA)
  data
}
samples <- list(small = simulate(1, 30, 0.2), half = simulate(2, 120, 0.5),
                rare = simulate(3, 400, 0.95))

between <- function(a, b) Surv(ifelse(a == 0, NA, a), ifelse(is.finite(b), b, NA), type = "interval2")
describe <- function(formula, data, weighted = FALSE) lapply(laws, function(dist) {
  data$count <- if (weighted) data$w else 1
  fit <- survreg(formula, data, weights = count, dist = dist,
                 control = survreg.control(rel.tolerance = 1e-13, maxiter = 100))
  q <- predict(fit, data[2, ], type = "uquantile", p = c(0.1, 0.5, 0.9), se.fit = TRUE)
  list(coef = I(unname(coef(fit))), scale = fit$scale, covariance = unname(vcov(fit)),
       log_likelihood = fit$loglik[2], aic = AIC(fit), quantile = exp(q$fit), log_error = q$se.fit)
})

values <- list(samples = samples, survreg = list(
  leucemie = describe(Surv(semaines, rechute) ~ 1, subset(csv("leucemie"), traitement == "6-MP")),
  larynx = describe(Surv(annees, mort) ~ stade + age, csv("larynx")),
  poumon = describe(Surv(jours, mort) ~ age + sexe + karnofsky, na.omit(csv("poumon"))),
  allaitement = describe(Surv(duree, delta) ~ ethnie + tabac + annee_naissance, csv("allaitement")),
  olmsted = describe(Surv(jours, mort) ~ age + sexe, subset(csv("olmsted"), jours > 0)),
  retraction = describe(between(apres, avant) ~ chimio, csv("retraction"))
))
for (name in names(samples)) {
  values$survreg[[name]] <- describe(Surv(time, event) ~ u + v, samples[[name]])
  values$survreg[[paste0(name, "_intervals")]] <-
    describe(between(lower, upper) ~ u + v, samples[[name]], weighted = TRUE)
}

# Newton's method with numerical derivatives, from optim's point.
direct <- function(loglik, start) {
  p <- optim(start, loglik, method = "BFGS", control = list(fnscale = -1, maxit = 1000))$par
  curvature <- function(p) numDeriv::hessian(loglik, p, method.args = list(d = 0.01))
  for (i in 1:6) p <- p - solve(curvature(p), numDeriv::grad(loglik, p))
  list(parameters = p, covariance = solve(-curvature(p)), log_likelihood = loglik(p))
}
home <- transform(subset(csv("retraite"), age_sortie > age_entree), man = sexe == "homme")
values$late <- lapply(laws[-1], function(dist) direct(function(p) with(home, {
  eta <- p[1] + p[2] * man
  s <- function(t) 1 - psurvreg(t, eta, exp(p[3]), dist)
  sum(log(ifelse(mort, dsurvreg(age_sortie, eta, exp(p[3]), dist), s(age_sortie)) / s(age_entree)))
}), c(7, 0, -2)))

# Times are in hundreds of units, so that both parameters have a size that suits optim.
cumulative <- function(t, p) exp(p[1]) * expm1(p[2] * t) / p[2]
gompertz <- function(t, d, entry, start) direct(function(p)
  sum(d * (p[1] + p[2] * t) - cumulative(t, p) + cumulative(entry, p)), start)
values$gompertz <- list(
  retraite = with(home, gompertz(age_sortie / 100, mort, age_entree / 100, c(-8, 0.8))),
  allaitement = with(csv("allaitement"), gompertz(duree / 100, delta, 0, c(2, -0.5))),
  retraction = with(csv("retraction"), direct(function(p) {
    s <- function(t) exp(-cumulative(t / 100, p))
    sum(log(ifelse(apres == avant, s(apres) * exp(p[1] + p[2] * apres / 100), s(apres) - s(avant))))
  }, c(0.5, 2)))
)

pieces <- function(data, cuts, terms) {
  if (is.null(data$entry)) data$entry <- 0
  split <- survSplit(Surv(entry, time, event) ~ ., data, cut = cuts, episode = "k")
  fit <- glm(reformulate(c("0", "factor(k)", terms, "offset(log(time - entry))"), "event"), poisson,
             split, control = glm.control(1e-14, 100))
  list(cuts = cuts, coef = unname(coef(fit)), std_error = unname(sqrt(diag(vcov(fit)))),
       log_likelihood = logLik(fit)[1] - with(split, sum(event * log(time - entry))))
}
values$pieces <- list(
  allaitement = pieces(transform(csv("allaitement"), time = duree, event = delta), c(4, 12, 24, 48),
                       c("ethnie", "tabac", "scolarite")),
  larynx = pieces(transform(csv("larynx"), time = annees, event = mort), c(2, 4), c("stade", "age")),
  poumon = pieces(transform(na.omit(csv("poumon")), time = jours, event = mort), c(100, 365),
                  c("age", "sexe", "karnofsky")),
  retraite = pieces(transform(home, entry = age_entree, time = age_sortie, event = mort),
                    c(900, 960, 1020, 1080), "sexe"),
  half = pieces(samples$half, c(3, 6), c("u", "v")),
  rare = pieces(samples$rare, c(0.7, 1.2), c("u", "v"))
)
save_reference("parametric", values)
