# Graduation, positioning and closing, by R's general tools: glm, optim, solve and lm.
source("tests/reference/cohorts.R")

denmark <- read.csv("survlib/data/danemark.csv")
france <- read.csv("survlib/data/tables_france.csv")

danish <- function(sex, year, from, table) {
  rows <- subset(denmark, sexe == sex & annee == year & age >= from & age <= 98)
  list(age = rows$age, deaths = rows$deces, exposure = rows$exposition, reference = table)
}
# Small portfolios have ages without a death, and one age without exposure.
portfolio <- function(seed, size, a) {
  set.seed(seed)
  age <- 40:90
  exposure <- replace(round(size * runif(51, 0.5, 1.5), 1), 20, 0)
  deaths <- rpois(51, exposure * (a + 3e-5 * 1.1^(age + 0.5)))
  list(age = age, deaths = deaths, exposure = exposure, reference = "td_88_90")
}
cases <- list(
  men = danish("homme", 2012, 30, "th_00_02"), women = danish("femme", 2012, 30, "tf_00_02"),
  men_1985 = danish("homme", 1985, 50, "td_88_90"),
  small_1 = portfolio(1, 60, 0.004), small_2 = portfolio(2, 200, 0.002),
  small_3 = portfolio(3, 25, 0.01), small_4 = portfolio(4, 100, 0), small_5 = portfolio(5, 100, 0)
)

# The tests of a fit, from glm's own residuals with the expected deaths as an offset.
summarised <- function(data, mu, df, parameters = NULL, std_error = NULL) {
  seen <- data$exposure > 0
  D <- data$deaths[seen]
  A <- (data$exposure * mu)[seen]
  fixed <- glm(D ~ 0 + offset(log(A)), poisson)
  statistics <- c(sum(residuals(fixed, "pearson")^2), deviance(fixed))
  list(mu = unname(mu), df = df, parameters = I(as.numeric(parameters)),
       std_error = I(as.numeric(std_error)),
       tests = c(statistics, pchisq(statistics, sum(seen) - df, lower.tail = FALSE),
                 sum(D) / sum(A), sum(D > A), binom.test(sum(D > A), sum(seen))$p.value,
                 length(rle(D > A)$lengths)))
}

gompertz <- function(data) {
  fit <- glm(deaths ~ I(age + 0.5) + offset(log(exposure)), poisson, data,
             subset = exposure > 0, control = list(epsilon = 1e-13))
  bc <- exp(coef(fit))
  summarised(data, bc[1] * bc[2]^(data$age + 0.5), 2, bc, bc * sqrt(diag(vcov(fit))))
}

# optim works on 1000 a, ln(b c^70) and 10 ln c, which have like scales.
makeham <- function(data) {
  t <- (data$age + 0.5 - 70) / 10
  mu <- function(p) p[1] / 1000 + exp(p[2] + p[3] * t)
  loss <- function(p) -sum(dpois(data$deaths, data$exposure * mu(p), log = TRUE))
  gradient <- function(p) {
    rising <- exp(p[2] + p[3] * t)
    -colSums((data$deaths / mu(p) - data$exposure) * cbind(1 / 1000, rising, rising * t))
  }
  p <- optim(c(1, -4, 1), loss, gradient, method = "L-BFGS-B", lower = c(0, -10, 0),
             upper = c(100, 0, 5), control = list(factr = 1, maxit = 1000))$par
  free <- c(p[1] > 0, TRUE, TRUE)
  hessian <- optimHess(p, loss, gradient, control = list(ndeps = rep(1e-6, 3)))
  abc <- c(p[1] / 1000, exp(p[2] - 7 * p[3]), exp(p[3] / 10))
  jacobian <- rbind(c(1 / 1000, 0, 0), abc[2] * c(0, 1, -7), abc[3] * c(0, 0, 0.1))[, free]
  errors <- sqrt(diag(jacobian %*% solve(hessian[free, free]) %*% t(jacobian)))
  summarised(data, mu(p), sum(free), abc, replace(errors, !free, NA))
}

whittaker <- function(data, h, order) {
  y <- with(data, ifelse(deaths > 0, log(deaths / exposure), 0))
  K <- diff(diag(length(y)), differences = order)
  hat <- solve(diag(data$deaths) + h * crossprod(K), diag(data$deaths))
  summarised(data, exp(drop(hat %*% y)), sum(diag(hat)))
}

smr <- function(data) {
  mu <- -log(1 - data$q)
  expected <- data$exposure * mu
  fit <- glm(data$deaths ~ offset(log(expected)), poisson, subset = expected > 0,
             control = list(epsilon = 1e-13))
  ratio <- exp(coef(fit))
  bounds <- poisson.test(sum(data$deaths), sum(expected), conf.level = 0.9)$conf.int
  c(summarised(data, ratio * mu, 1, ratio, ratio * sqrt(vcov(fit)[1])), list(bounds = c(bounds)))
}

brass <- function(data) {
  fit <- lm(qlogis(1 - exp(-deaths / exposure)) ~ qlogis(q), data, deaths > 0, weights = deaths)
  summarised(data, -log(1 - plogis(predict(fit, data))), 2, coef(fit), sqrt(diag(vcov(fit))))
}

save_reference("graduation", lapply(cases, function(case) {
  l <- france[[case$reference]]
  data <- data.frame(case[1:3], q = 1 - l[case$age + 2] / l[case$age + 1])
  fits <- list(gompertz = gompertz(data), makeham = makeham(data),
               whittaker_2 = whittaker(data, 1000, 2), whittaker_3 = whittaker(data, 1e5, 3),
               smr = smr(data), brass = brass(data))
  closing <- lm(log(1 - exp(-deaths / exposure)) ~ 0 + I((125 - age)^2), data, age >= 86)
  # Keep three rates: the others enter the test statistics.
  fits <- lapply(fits, function(fit) replace(fit, "mu", list(fit$mu[c(1, 20, nrow(data))])))
  c(case, fits, closing = unname(coef(closing)))
}))
