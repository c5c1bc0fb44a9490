# Cox's model with both treatments of ties: fit, tests, baseline, predictions and residuals.
source("tests/reference/cohorts.R")

spread <- function(size) unique(round(seq(1, size, length.out = 15)))

model <- function(y, x, ties) {
  data <- data.frame(x)
  formula <- reformulate(names(data), "y")
  fit <- coxph(formula, data, ties = ties, model = TRUE,
               control = coxph.control(eps = 1e-12, toler.chol = 1e-13, iter.max = 50))
  # ctype = 1 is Breslow's formula, whatever the treatment of ties.
  curve <- function(row) survfit(fit, newdata = row, ctype = 1, stype = 2, se.fit = FALSE)
  profile <- data[2, , drop = FALSE]
  predicted <- curve(profile)
  rows <- which(predicted$n.event > 0)
  rows <- rows[spread(length(rows))]
  # Tied deaths come in no agreed order: their residuals are summed, as are their squares.
  residuals <- as.matrix(residuals(fit, "schoenfeld"))
  exit <- fit$y[, ncol(fit$y) - 1]
  time <- sort(exit[fit$y[, "status"] == 1])
  by_time <- function(values) unname(rowsum(values, time)[spread(length(unique(time))), , drop = FALSE])
  list(
    coef = unname(coef(fit)), covariance = fit$var, log_likelihood = fit$loglik[2],
    wald = unname(fit$wald.test), score = fit$score, ratio = 2 * diff(fit$loglik),
    time = predicted$time[rows], baseline = curve(0 * profile)$cumhaz[rows],
    profile = as.list(profile), survival = predicted$surv[rows],
    residual_sums = by_time(residuals), residual_squares = by_time(residuals^2)
  )
}

covariates <- list(
  cancersein = with(btrial, list(repimmuno = im - 1)),
  allaitement = with(bfeed, list(tabac = smoke, pauvrete = poverty, scolarite = yschool)),
  greffe = with(jasa, list(pontage = surgery)),
  olmsted = with(flchain, list(age = age, homme = 1 * (sex == "M"), groupe_flc = flc.grp)),
  retraite = with(residents, list(homme = 1 * (gender == 1))),
  olmsted_by_age = with(olmsted, list(homme = 1 * (sex == "M"), groupe_flc = flc.grp))
)

values <- list()
for (name in names(covariates)) {
  for (ties in c("efron", "breslow")) {
    values[[name]][[ties]] <- model(cohorts[[name]], covariates[[name]], ties)
  }
}

# Factors, against their first level.
factors <- coxph(Surv(futime, death) ~ age + sex + factor(flc.grp), flchain, model = TRUE,
                 control = coxph.control(eps = 1e-12, toler.chol = 1e-13, iter.max = 50))
subject <- survfit(factors, data.frame(age = 70, sex = "M", flc.grp = 4), ctype = 1, stype = 2)
values$factors <- list(coef = unname(coef(factors)), covariance = factors$var,
                       survival = summary(subject, times = c(1000, 4000))$surv)
save_reference("cox", values)
