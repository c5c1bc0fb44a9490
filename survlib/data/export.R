# Writes the CSV files that come from R packages. Run from the project's root:
#   Rscript survlib/data/export.R
# Columns are selected, renamed and recoded. Rows stay whole and in order, except in danemark.
library(survival)
data(btrial, bfeed, channing, bcdeter, larynx, package = "KMsurv")
data(M.dk, package = "Epi")

save_csv <- function(name, frame) {
  path <- file.path("survlib", "data", paste0(name, ".csv"))
  write.csv(frame, path, row.names = FALSE, quote = FALSE, na = "")
}

save_csv("cancersein", with(btrial, data.frame(temps = time, mort = death, repimmuno = im - 1)))
save_csv("allaitement", with(bfeed, data.frame(
  duree = duration, delta = delta, ethnie = c("blanche", "noire", "autre")[race],
  pauvrete = poverty, tabac = smoke, alcool = alcohol, age_mere = agemth,
  annee_naissance = 1900 + ybirth, scolarite = yschool, suivi_tardif = pc3mth
)))
save_csv("retraite", with(channing, data.frame(
  age_entree = ageentry, age_sortie = age, mort = death, sexe = c("homme", "femme")[gender]
)))
save_csv("olmsted", with(flchain, data.frame(
  age = age, sexe = ifelse(sex == "F", "femme", "homme"), annee = sample.yr,
  groupe_flc = flc.grp, jours = futime, mort = death
)))
save_csv("greffe", with(jasa, data.frame(
  date_naissance = birth.dt, date_origine = accept.dt, date_greffe = tx.date,
  date_nouvelles = fu.date, jours = futime, mort = fustat, pontage = surgery
)))
save_csv("colon", with(colon, data.frame(
  patient = id, bras = c("observation", "levamisole", "association")[as.integer(rx)],
  age = age, sexe = c("femme", "homme")[sex + 1], occlusion = obstruct, extension = extent,
  differenciation = differ, ganglions = nodes, plus_de_4 = node4,
  critere = c("recidive", "deces")[etype], jours = time, evenement = status
)))
save_csv("leucemie", with(MASS::gehan, data.frame(
  traitement = ifelse(treat == "6-MP", "6-MP", "placebo"), semaines = time, rechute = cens
)))
save_csv("retraction", with(bcdeter, data.frame(
  apres = lower, avant = ifelse(is.na(upper), Inf, upper), chimio = treat - 1
)))
save_csv("larynx", with(larynx, data.frame(
  stade = c("I", "II", "III", "IV")[stage], age = age, annees = time, mort = delta
)))
save_csv("poumon", with(lung, data.frame(
  age = age, sexe = c("homme", "femme")[sex], karnofsky = ph.karno, jours = time, mort = status - 1
)))
kept <- subset(M.dk, P == 2012 | (sex == 1 & A >= 50))
save_csv("danemark", with(kept[order(kept$sex, kept$P, kept$A), ], data.frame(
  sexe = c("homme", "femme")[sex], annee = P, age = A, deces = D, exposition = Y
)))
